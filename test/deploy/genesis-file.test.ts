import { expect } from "chai";
import { GenesisFile } from "../../deploy/genesis/file";

const ADDRESS = "0x00000000000C2E074eC69A0dFb2997BA6C7d2e1e";
const ADDED = { [ADDRESS]: { balance: "0x0", nonce: "0x1", code: "0x00" } };
const FUNDED = '"fe3b557e8fb62b89f4916b721be55ceb828dbd73"';

const open = (text: string | Buffer) => new GenesisFile(Buffer.from(text), "genesis.json");

describe("editing a genesis file", () => {
  const files: Record<string, [content: string | Buffer, chainId: number]> = {
    "geth's, with numbers that a double cannot hold": [
      `{\n  "config": { "chainId": 15, "terminalTotalDifficulty": 58750000000000000000001 },\n  "x": 1.0e2,\n  "alloc": {\n    ${FUNDED}: { "balance": 90000000000000000000001 }\n  }\n}\n`,
      15,
    ],
    "Besu's, with comments, tabs, CRLF and a byte-order mark": [
      `\ufeff{\r\n\t"config": { "chainid": 1337 }, // "alloc": {}\r\n\t"alloc": {\r\n\t\t${FUNDED}: { "comment": "Zoë }" } // last\r\n\t}\r\n}`,
      1337,
    ],
    "the input of Besu's key generator": [
      '{"genesis":{"config":{"chainId":7},"alloc":{}},"blockchain":{}}',
      7,
    ],
    "Nethermind's chainspec": [
      '{\n "params": { "networkID": "0x2a" },\n "genesis": {},\n "accounts": {\n  "0x1": { "builtin": {} }\n }\n}',
      42,
    ],
    "one on a single line, without accounts": ['{"config":{"chainId":1}}', 1],
    "one that is not UTF-8": [Buffer.from('{"config":{"chainId":1},"by":"Zoë","alloc":{ }}', "latin1"), 1],
  };
  for (const [title, [content, chainId]] of Object.entries(files)) {
    it(`makes one insertion, and changes no byte, in ${title}`, () => {
      const [before, file] = [Buffer.from(content), open(content)];
      const after = file.with(ADDED);
      const at = before.findIndex((byte, index) => byte !== after[index]);

      expect(after.subarray(at + after.length - before.length).equals(before.subarray(at))).to.equal(true);
      const accounts = { ...file.accounts, [ADDRESS.toLowerCase()]: ADDED[ADDRESS] };
      expect(JSON.stringify(open(after).accounts)).to.equal(JSON.stringify(accounts));
      expect(file.chainId).to.equal(chainId);
      if (before.includes("\r\n")) expect(String(after)).not.to.match(/[^\r]\n/);
    });
  }

  it("indents as the file does", () => {
    for (const alloc of [{}, { "0x1": { balance: "1" } }]) {
      const text = (accounts: object) => JSON.stringify({ config: {}, alloc: accounts }, null, 4);
      expect(String(open(text(alloc)).with(ADDED))).to.equal(text({ ...alloc, ...ADDED }));
    }
  });

  it("refuses an address that is taken, however it is spelt", () => {
    for (const spelling of [ADDRESS, ADDRESS.slice(2).toUpperCase(), `0x${BigInt(ADDRESS).toString(16)}`]) {
      const file = open(`{"config":{},"alloc":{"${spelling}":{"balance":"1"}}}`);
      expect(() => file.with(ADDED)).to.throw(`already has an account at ${ADDRESS}`);
    }
  });

  it("says what is wrong with another kind of file", () => {
    expect(() => open("")).to.throw("not valid JSON");
    expect(() => open('{\n"config": {},\n"alloc": {,}}')).to.throw("see line 3");
    expect(() => open("[]")).to.throw("neither a genesis file");
    expect(() => open('{"config":{},"alloc":null}')).to.throw('"alloc" is not an object');
    expect(() => open('{"config":{}}').chainId).to.throw("has no chain id");
  });
});
