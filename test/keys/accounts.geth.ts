import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { devKey } from "../support/anvil";
import { type Deployment, deployOn } from "../support/deployment";
import { runGeth, startGeth } from "../support/geth";
import { runCli, tempFolder } from "../support/process";
import { fileWith } from "./keystores";

describe("geth's accounts", () => {
  let deployment: Deployment;
  const register = (args: string[], env = {}) =>
    runCli(["register", ...args], { env: { ...deployment.env, ...env } });

  before(async () => {
    deployment = await deployOn(await startGeth());
  });
  after(() => deployment.stop());

  it("sign from a keystore that geth wrote, under a password that is not in normal form", async () => {
    const [folder, KEYSTORE_PASSWORD] = [tempFolder(), "cafe\u0301²"];
    const flags = [`--keystore=${folder}`, `--password=${fileWith(KEYSTORE_PASSWORD)}`];
    await runGeth("account", "import", ...flags, fileWith(devKey(0).slice(2)));

    const KEYSTORE = join(folder, readdirSync(folder)[0]!);
    const { stdout, stderr } = await register(["a.test"], { KEYSTORE, KEYSTORE_PASSWORD });
    expect(stdout, stderr).to.include(`Registered a.test to ${deployment.address(0)}`);
  });

  it("sign in geth with --from, if geth holds them", async () => {
    const { stdout, stderr } = await register(["b.test", "--from", deployment.address(0)]);
    expect(stdout, stderr).to.include(`Registered b.test to ${deployment.address(0)}`);
    expect((await register(["c.test", "--from", deployment.address(1)])).stderr).to.include(
      `does not hold the account ${deployment.address(1)}: it lists ${deployment.address(0)}.`,
    );
  });
});
