import { join } from "node:path";
import { expect } from "chai";
import { readManifest } from "../../src";
import { claimPort } from "../../src/stack/ports";
import { type Anvil, devKey, startAnvil } from "../support/anvil";
import { ROOT, start, tempFolder } from "../support/process";

describe("npx hardhat deploy", () => {
  let anvil: Anvil;
  const deployment = join(tempFolder(), "private.json");
  const deploy = (env: Record<string, string>, ...args: string[]) =>
    start(
      process.execPath,
      [
        require.resolve("hardhat/internal/cli/cli"),
        "deploy",
        "--network",
        "private",
        "--deployment",
        deployment,
        ...args,
      ],
      {
        cwd: ROOT,
        env: { RPC_URL: anvil.url, PRIVATE_KEY: devKey(0), ...env },
      },
    ).finished;

  before(async () => {
    anvil = await startAnvil();
  });
  after(() => anvil.stop());

  it("deploys to the network private, and prints the addresses and the next steps", async () => {
    const { code, stdout } = await deploy({}, "--tld", "test, corp");
    const manifest = await readManifest(deployment);

    expect(code).to.equal(0);
    expect(manifest.registrars).to.have.keys("test", "corp");
    expect(stdout).to.include(manifest.contracts.ENSRegistry.address).and.to.include("Next");
    expect(JSON.stringify(manifest)).not.to.include(anvil.url);
  });

  const refuses = async (message: RegExp, env: Record<string, string>, ...args: string[]) => {
    const { code, stderr } = await deploy(env, ...args);
    expect(code).to.be.oneOf([1, 2]);
    expect(stderr).to.match(message).and.not.to.include("secret");
    expect(stderr.trim().split("\n")).to.have.length(1);
  };

  it("names an unreachable node without the secret in its URL", async () =>
    refuses(/Cannot reach the node at http:\/\/127.0.0.1:\d+ /, {
      RPC_URL: `http://127.0.0.1:${await claimPort(0, "")}/secret`,
    }));

  it("asks for a missing key", () => refuses(/PRIVATE_KEY is not set/, { PRIVATE_KEY: "" }));

  it("refuses a malformed key without repeating it", () =>
    refuses(/PRIVATE_KEY is not a valid/, { PRIVATE_KEY: "0xsecret" }));

  it("refuses a bad TLD", () => refuses(/Bad TLD: "a_b" is not a valid name/, {}, "--tld", "a_b"));

  it("refuses another chain's manifest", async () => {
    const other = await startAnvil("--chain-id", "5");
    await refuses(/is for chain 31337, but the node is on chain 5/, { RPC_URL: other.url }).finally(
      other.stop,
    );
  });
});
