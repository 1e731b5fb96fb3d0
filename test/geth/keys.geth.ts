import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { getAddress, ZeroHash } from "ethers";
import { connectContracts, readManifest } from "../../src";
import { type Geth, runGeth, startGeth } from "../support/geth";
import { ROOT, runCli, start, tempFolder } from "../support/process";
import { nameFile, outputOf } from "./fixture";

describe("signing on geth", () => {
  let geth: Geth;
  before(async () => {
    geth = await startGeth();
  });
  after(() => geth?.stop());

  async function rootOwnerOf(deployment: string) {
    return connectContracts(await readManifest(deployment), geth.provider).registry.owner(ZeroHash);
  }

  it("deploys and imports with --from, for the account that geth holds", async () => {
    const from = getAddress((await geth.provider.send("eth_accounts", []))[0]);
    const deployment = join(tempFolder(), "private.json");
    const cli = (...args: string[]) =>
      outputOf(runCli([...args, "--from", from, "--rpc", geth.url, "--deployment", deployment]));

    await cli("deploy");
    expect(await rootOwnerOf(deployment)).to.equal(from);
    const { path } = nameFile("user", 50);
    expect(await cli("apply", path)).to.include("Created 50 names");
    expect(await cli("apply", path)).to.include("Nothing was sent");
  });

  it("runs npx hardhat deploy with a keystore that geth wrote", async () => {
    const [keys, passwordFile, password] = [tempFolder(), join(tempFolder(), "password"), "pässword 1"];
    writeFileSync(passwordFile, password);
    const printed = await runGeth(
      "account",
      "new",
      `--datadir=${tempFolder()}`,
      `--keystore=${keys}`,
      `--password=${passwordFile}`,
    );
    const [address] = printed.match(/0x[0-9a-f]{40}/i)!;
    await geth.fund(address);

    const deployment = join(tempFolder(), "private.json");
    const flags = ["--deployment", deployment, "--keystore", join(keys, readdirSync(keys)[0]!)];
    await outputOf(
      start("npx", ["hardhat", "deploy", "--network", "private", ...flags], {
        cwd: ROOT,
        env: { RPC_URL: geth.url, KEYSTORE_PASSWORD: password },
      }).finished,
    );
    expect(await rootOwnerOf(deployment)).to.equal(address);
  });
});
