// Usage: node web3.js RPC_URL KEY NAME ADDRESS NEW_ADDRESS
import { Web3 } from "web3";

const [url, , name, address, value] = process.argv.slice(2);
const { eth, utils } = new Web3(url);

const found = {
  address: utils.toChecksumAddress(await eth.ens.getAddress(name)),
  url: await eth.ens.getText(name, "url"),
  name: await eth.ens.getName(address),
};
// The address is the only record that web3.js can write.
await eth.ens.setAddress(name, value, { from: address });
console.log(JSON.stringify(found));
