// Usage: node wagmi.js RPC_URL KEY NAME ADDRESS VALUE LIBRARY MANIFEST
import { createRequire } from "node:module";
import {
  createConfig,
  getEnsAddress,
  getEnsName,
  getEnsResolver,
  getEnsText,
  http,
  waitForTransactionReceipt,
  writeContract,
} from "@wagmi/core";
import { namehash } from "viem";
import { privateKeyToAccount } from "viem/accounts";

const [url, key, name, address, value, library, manifest] = process.argv.slice(2);
const { abis, readManifest, viemChain } = createRequire(import.meta.url)(library);

const chain = viemChain(await readManifest(manifest), url);
const config = createConfig({ chains: [chain], transports: { [chain.id]: http() }, pollingInterval: 100 });

const found = {
  address: await getEnsAddress(config, { name }),
  url: await getEnsText(config, { name, key: "url" }),
  name: await getEnsName(config, { address }),
};
const hash = await writeContract(config, {
  account: privateKeyToAccount(key),
  address: await getEnsResolver(config, { name }),
  abi: abis.PublicResolver,
  functionName: "setText",
  args: [namehash(name), "notice", value],
});
await waitForTransactionReceipt(config, { hash });
console.log(JSON.stringify(found));
