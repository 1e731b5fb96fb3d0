import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { readManifest } from "../../src";
import { devKey, startAnvil } from "../support/anvil";
import { ROOT, start, tempFolder } from "../support/process";
import { attachStack, FREE_PORTS } from "../support/stack";
import { run } from "./run";

function write(folder: string, files: Record<string, string>) {
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), content);
  }
}

async function install(...packages: string[]) {
  const project = tempFolder();
  write(project, { "package.json": "{}" });
  await run(project, "npm", ["install", "--prefer-offline", ...packages]);
  return project;
}

async function expectCommandsToWork(project: string) {
  // npx does not pass a signal on, so the link that it would run is run directly.
  const stack = await attachStack(
    start(join(project, "node_modules/.bin/namestead"), ["up", ...FREE_PORTS], { cwd: project }),
    project,
  );
  await run(project, "npx", ["namestead", "register", "alice.test"]);
  await stack.caughtUp({ anvil: { provider: stack.provider }, manifest: stack.manifest });
  expect(await stack.query('{ domains(where: { name: "alice.test" }) { labelName } }')).to.deep.equal({
    domains: [{ labelName: "alice" }],
  });
  const [, script] = (await (await fetch(stack.url)).text()).match(/src="(.+?)"/)!;
  expect((await fetch(stack.url + script)).status).to.equal(200);
  expect((await stack.stop()).code).to.equal(0);

  const anvil = await startAnvil();
  await run(project, "npx", ["namestead", "deploy"], { RPC_URL: anvil.url, PRIVATE_KEY: devKey(0) }).finally(
    anvil.stop,
  );
  expect(await readManifest(join(project, "deployments/private.json"))).to.include({ chainId: 31337 });
}

describe("the package", function () {
  this.timeout(900_000);
  let tarball: string;
  let project: string;

  before(async () => {
    const folder = tempFolder();
    await run(ROOT, "npm", ["pack", "--pack-destination", folder]);
    tarball = join(folder, readdirSync(folder)[0]!);
    // Another version of graphql takes the top of node_modules, as it may in any project.
    project = await install(tarball, "graphql@16.11.0");
  });

  it("passes publint, and holds no mock", async () => {
    await run(ROOT, "npx", ["publint", "--strict", tarball]);
    const files = readdirSync(join(project, "node_modules/namestead"), {
      recursive: true,
      encoding: "utf8",
    }).filter((file) => !file.startsWith("node_modules"));
    expect(files).to.include.members([
      "contracts/registry/ENS.sol",
      "dist/abi/ENSRegistry.json",
      "dist/web/index.html",
    ]);
    expect(files.filter((file) => /(^|\/)test\b|mock/i.test(file))).to.deep.equal([]);
  });

  it("imports each of its dependencies", () => {
    const folder = join(project, "node_modules/namestead");
    const code = readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((file) => /^(contracts|dist).*\.(sol|[cm]?js)$/.test(file))
      .map((file) => readFileSync(join(folder, file), "utf8"))
      .join("\n");
    const { dependencies } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const isImported = (name: string) =>
      new RegExp(`(from |(import|require|resolve)\\()"${name}["/]`).test(code);
    expect(Object.keys(dependencies).filter((name) => !isImported(name))).to.deep.equal([]);
  });

  it("runs from npm pack, without Hardhat or a compiler", async () => {
    expect(readdirSync(join(project, "node_modules"))).not.to.include.oneOf(["hardhat", "solc"]);
    await expectCommandsToWork(project);
  });

  it("loads by import and by require, without the indexer or the server", async () => {
    const names = (loaded: string) => `console.log(Object.keys(${loaded}).sort().join())`;
    const imported = await run(project, "node", [
      "--input-type=module",
      "-e",
      names('await import("namestead")'),
    ]);
    expect(imported).to.include("deployNamestead").and.to.include("verifyToken");
    expect(
      await run(project, "node", ["--no-experimental-require-module", "-e", names('require("namestead")')]),
    ).to.equal(imported);

    const loaded = await run(project, "node", [
      "-e",
      'require("namestead"); console.log(Object.keys(require.cache).join())',
    ]);
    expect(loaded).not.to.match(/node_modules\/(ponder|hono|graphql|pg|viem)\b/);
  });

  it("serves a Hardhat project, with types for both kinds of module", async () => {
    await run(project, "npm", [
      "install",
      "--prefer-offline",
      "hardhat@2",
      "@nomicfoundation/hardhat-ethers@3",
      "solc@0.8.30",
      "typescript@5",
      "@types/node@20",
      "@ensdomains/ensjs@4.3.1",
    ]);
    const typed = `import { JsonRpcProvider, Wallet } from "ethers";
      import { abis, createClient, deployNamestead, type ENSRegistry, connectContracts, viemChain } from "namestead";
      import { createPublicClient, http } from "viem";
      export async function use(): Promise<[string | null, string]> {
        const signer = new Wallet("", new JsonRpcProvider());
        const manifest = await deployNamestead(signer);
        const registry: ENSRegistry = connectContracts(manifest, signer).registry;
        // @ts-expect-error: there is no such record
        await createClient(manifest, signer).getRecord("a.test", "colour");
        const client = createPublicClient({ chain: viemChain(manifest), transport: http() });
        return [await client.getEnsAddress({ name: await registry.owner("") }), await client.readContract({ abi: abis.ENSRegistry, address: "0x", functionName: "owner", args: ["0x"] })];
      }`;
    write(project, {
      "typed.cts": typed,
      "typed.mts": `${typed}
        import { getSubnames } from "@ensdomains/ensjs/subgraph";
        import { ensjsChain, type Manifest } from "namestead";
        export const subnames = (manifest: Manifest) => getSubnames(createPublicClient({ chain: ensjsChain(manifest), transport: http() }), { name: "test" });`,
      "hardhat.config.js": `require("@nomicfoundation/hardhat-ethers");
        subtask("compile:solidity:solc:get-build", async () => ({ compilerPath: require.resolve("solc/soljson.js"), isSolcJs: true, version: "0.8.30", longVersion: "0.8.30" }));
        module.exports = { solidity: "0.8.30" };`,
      "contracts/Owners.sol": `// SPDX-License-Identifier: MIT
        pragma solidity ^0.8.20;
        import {ENS} from "namestead/contracts/registry/ENS.sol";
        import {FIFSRegistrar} from "namestead/contracts/registrars/FIFSRegistrar.sol";
        contract Owners { function ownerOf(ENS ens, bytes32 node) external view returns (address) { return ens.owner(node); } }`,
      "test/owners.js": `const assert = require("node:assert");
        const { createClient, deployNamestead, withEns } = require("namestead");
        it("has ENS", async () => {
          const [deployer] = await ethers.getSigners();
          const manifest = await deployNamestead(deployer);
          await createClient(manifest, deployer).register("alice.test");
          const owners = await ethers.deployContract("Owners");
          assert.equal(await owners.ownerOf(manifest.contracts.ENSRegistry.address, ethers.namehash("alice.test")), deployer.address);
          assert.equal(await withEns(manifest, ethers.provider).resolveName("alice.test"), deployer.address);
        });`,
    });

    expect(await run(project, "npx", ["hardhat", "test"])).to.include("1 passing");
    await run(project, "npx", [
      "tsc",
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "typed.cts",
      "typed.mts",
    ]);
  });

  it("runs from a git URL", async () => {
    const commit = execFileSync("git", ["rev-parse", "HEAD"], { cwd: ROOT, encoding: "utf8" }).trim();
    await expectCommandsToWork(await install(`git+${pathToFileURL(ROOT)}#${commit}`));
  });
});
