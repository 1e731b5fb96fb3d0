import { readFileSync } from "node:fs";
import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id } from "ethers";
import { ModuleKind, ScriptTarget, transpile } from "typescript";
import * as typechain from "../../../typechain-types";
import { deployed } from "./fixture";

const AsyncFunction = (async () => {}).constructor as new (
  ...source: string[]
) => (...args: unknown[]) => Promise<void>;

function example(language: string) {
  const manual = readFileSync("docs/ansible.md", "utf8");
  return manual.split(`\`\`\`${language}\n`)[1]!.split("```")[0]!;
}

describe("Ansible: the manual's examples", () => {
  it("copies a value from Solidity", async () => {
    const compiled = readFileSync("contracts/test/ansible/PriceFeed.sol", "utf8");
    const contractIn = (source: string) =>
      source.slice(source.indexOf("contract PriceFeed")).replace(/^ +/gm, "");
    expect(contractIn(example("solidity"))).to.equal(contractIn(compiled));

    const { ansible, owner, alice } = await loadFixture(deployed);
    const feed = await new typechain.PriceFeed__factory(owner).deploy(ansible, alice);
    await ansible.connect(alice).set(alice, id("price"), "0x2a");
    await feed.snapshot();
    expect(await ansible.get(feed, id("last-price"))).to.equal("0x2a");
  });

  it("writes, reads and restricts mints from TypeScript", async () => {
    const { ansible, alice } = await loadFixture(deployed);
    const script = transpile(example("ts"), { module: ModuleKind.CommonJS, target: ScriptTarget.ES2022 });
    const printed: unknown[] = [];
    const scope = {
      exports: {},
      require: (name: string) => (name === "namestead" ? typechain : require(name)),
      console: { log: (line: unknown) => printed.push(line) },
      manifest: { contracts: { Ansible: { address: ansible.target } } },
      signer: alice,
    };
    await new AsyncFunction(...Object.keys(scope), script)(...Object.values(scope));

    expect(printed).to.eql(["https://alice.example", "0xc0ffee"]);
    expect(await ansible.defaultMintAccess(alice)).to.eql([false, false]);
  });
});
