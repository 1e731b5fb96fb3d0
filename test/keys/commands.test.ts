import { join } from "node:path";
import { expect } from "chai";
import { parseUnits, Wallet, ZeroHash } from "ethers";
import { connectContracts, readManifest } from "../../src";
import { devAccount } from "../../src/stack/dev-accounts";
import { devKey } from "../support/anvil";
import { type Deployment, startDeployment } from "../support/deployment";
import { ROOT, runCli, start, startCli, tempFolder } from "../support/process";
import { fileWith, keystoreOf, PASSWORD } from "./keystores";

describe("commands that sign", () => {
  let deployment: Deployment;
  const run = (args: string[], env = {}) => runCli(args, { env: { ...deployment.env, ...env } });
  const json = async (args: string[], env = {}) => {
    const { code, stdout, stderr } = await run([...args, "--json"], env);
    expect(code, stderr).to.equal(0);
    return JSON.parse(stdout);
  };
  const hardhatDeploy = async (args: string[], env = {}) => {
    const path = join(tempFolder(), "manifest.json");
    const task = [require.resolve("hardhat/internal/cli/cli"), "deploy", "--deployment", path, ...args];
    const { code, stderr } = await start(process.execPath, task, {
      cwd: ROOT,
      env: { RPC_URL: deployment.anvil.url, PRIVATE_KEY: devKey(0), ...env },
    }).finished;
    expect(code, stderr).to.equal(0);
    return { manifest: await readManifest(path), stderr };
  };

  before(async () => {
    deployment = await startDeployment();
  });
  after(() => deployment.stop());

  it("register with a keystore, a phrase or an account of the node", async () => {
    const KEYSTORE_PASSWORD = PASSWORD;
    const registered = await Promise.all([
      json(["register", "a.test"], { MNEMONIC: devAccount(0).mnemonic?.phrase }),
      json(["register", "b.test"], { KEYSTORE: keystoreOf(1), KEYSTORE_PASSWORD }),
      json(["register", "c.test", "--keystore", keystoreOf(2)], {
        KEYSTORE_PASSWORD,
        PRIVATE_KEY: devKey(9),
      }),
      json(["register", "d.test", "--from", deployment.address(3)], { PRIVATE_KEY: devKey(9) }),
    ]);
    expect(registered.map(({ owner }) => owner)).to.deep.equal([0, 1, 2, 3].map(deployment.address));
  });

  it("plan a file for an address that nobody holds, and apply it only as one that the node does", async () => {
    const file = fileWith("name\nplanned.test\n", "names.csv");
    const stranger = Wallet.createRandom().address;
    expect((await json(["apply", file, "--dry-run", "--from", stranger])).rows[0].owner).to.equal(stranger);
    expect((await run(["apply", file, "--from", stranger])).stderr).to.include("does not hold the account");
    expect((await json(["apply", file, "--from", deployment.address(4)])).counts).to.include({ create: 1 });
  });

  it("exit with 2 for a wrong password, and show it not even in a stack trace", async () => {
    const env = { KEYSTORE: keystoreOf(1), KEYSTORE_PASSWORD: "hunter2", NAMESTEAD_DEBUG: "1" };
    const { code, stdout, stderr } = await run(["kv", "set", "a", "b"], env);
    expect(code).to.equal(2);
    expect(stdout + stderr)
      .to.include("Wrong password")
      .and.not.to.include("hunter2");
  });

  it("offer no more than --max-fee", async () => {
    const { baseFeePerGas } = (await deployment.anvil.provider.getBlock("latest"))!;
    expect(baseFeePerGas).to.be.below(parseUnits("1", "gwei"));
    const args = ["kv", "set", "a", "b", "--from", deployment.address(5), "--max-fee", "1.000000007"];
    const sent = await deployment.anvil.provider.getTransaction((await json(args)).transaction);
    expect(sent?.maxFeePerGas).to.be.at.most(1_000_000_007n);
  });

  it("say on standard error what they wait for", async () => {
    const { provider } = deployment.anvil;
    await provider.send("evm_setAutomine", [false]);
    const args = ["register", "slow.test", "--json", "--from", deployment.address(8)];
    const command = startCli(args, { env: deployment.env });
    await command.printed(/Waiting for/).finally(() => provider.send("evm_setAutomine", [true]));
    await provider.send("evm_mine", []);

    const { stdout, stderr } = await command.finished;
    expect(stderr).to.include("Waiting for");
    expect(JSON.parse(stdout)).to.include({ name: "slow.test" });
  });

  it("deploy through Hardhat with --keystore or --from, over PRIVATE_KEY", async () => {
    const ways = {
      6: ["--keystore", keystoreOf(6)],
      7: ["--from", deployment.address(7), "--max-fee", "50"],
    };
    for (const [account, args] of Object.entries(ways)) {
      const { manifest } = await hardhatDeploy(["--network", "private", ...args], {
        KEYSTORE_PASSWORD: PASSWORD,
      });
      const { registry } = connectContracts(manifest, deployment.anvil.provider);
      expect(await registry.owner(ZeroHash)).to.equal(deployment.address(Number(account)));
    }
  });

  it("keep the account of another Hardhat network, unless a flag names one", async () => {
    const env = { KEYSTORE: keystoreOf(1), KEYSTORE_PASSWORD: PASSWORD };
    const own = await hardhatDeploy([], env);
    expect(own.stderr).to.include(`Signing as ${deployment.address(0)}`);

    // An address follows from its deployer.
    const others = [
      ["--keystore", env.KEYSTORE],
      ["--from", deployment.address(1)],
    ];
    const [byKey, byNode] = await Promise.all(others.map((args) => hardhatDeploy(args, env)));
    expect(byKey?.manifest.contracts.ENSRegistry.address)
      .to.equal(byNode?.manifest.contracts.ENSRegistry.address)
      .and.not.to.equal(own.manifest.contracts.ENSRegistry.address);
  });
});
