import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { id, ZeroHash } from "ethers";
import { connectContracts } from "../../src";
import { devKey } from "../support/anvil";
import { type Deployment, startDeployment } from "../support/deployment";
import { mined } from "../support/old-ens";
import { ROOT, runCli, tempFolder } from "../support/process";

describe("namestead", () => {
  let deployment: Deployment;
  const json = async (account: number, ...args: string[]) => {
    const { code, stdout, stderr } = await deployment.cli(account, ...args, "--json");
    expect(code, stderr).to.equal(0);
    return JSON.parse(stdout);
  };

  before(async () => {
    deployment = await startDeployment();
  });
  after(() => deployment.stop());

  it("has help with an example for every command", async () => {
    const { stdout: overview } = await runCli(["--help"]);
    for (const file of readdirSync(join(ROOT, "src/cli/commands"))) {
      const command = file.replace(".ts", "");
      const { code, stdout } = await runCli([command, "--help"]);
      expect(overview).to.include(`\n  ${command} `);
      expect(code).to.equal(0);
      expect(stdout)
        .to.match(/Examples?:\n {2}.*namestead /)
        .and.to.include("--json");
    }
  });

  it("registers, sets, resolves and transfers a name", async () => {
    const [alice, bob] = [deployment.address(1), deployment.address(2)];
    expect(
      await json(1, "register", "Alice.test", "text.url=https://example.com/?a=b", "text.old=x", "--primary"),
    ).to.include({ name: "alice.test", owner: alice });
    await json(1, "set", "alice.test", "text.old=");
    expect(await json(1, "resolve", "alice.test")).to.deep.include({
      owner: alice,
      address: alice,
      records: { "text.url": "https://example.com/?a=b" },
    });
    expect((await deployment.cli(1, "resolve", "alice.test", "address")).stdout).to.equal(`${alice}\n`);
    expect(await json(2, "reverse", alice)).to.deep.equal({ address: alice, name: "alice.test" });
    expect(await json(1, "transfer", "alice.test", bob)).to.include({ owner: bob });
  });

  it("exits with 1 for a failure or a miss, and with 2 for wrong usage", async () => {
    const outcomes: Array<[args: string[], code: number, message: string]> = [
      [["resolve", "nobody.test"], 1, "nobody.test is not registered"],
      [["reverse", deployment.address(9)], 1, "has no primary name"],
      [["kv", "get", "nothing"], 1, "has no value"],
      [["transfer", "resolver", deployment.address(9)], 1, `resolver is owned by ${deployment.address(0)}`],
      [["register"], 2, "missing required argument"],
      [["set", "alice.test", "url"], 2, "Write key=value"],
      [["frobnicate"], 2, "unknown command"],
    ];
    for (const [args, code, message] of outcomes) {
      const result = await deployment.cli(3, ...args);
      expect(result, args.join(" ")).to.include({ code, stdout: "" });
      expect(result.stderr).to.include(message).and.not.to.include("    at ");
    }
  });

  it("never prints on-chain control characters raw", async () => {
    const hostile = "\u001b[2J\u009b31m\u202e\nowner  0xfake";
    await deployment.client(4).register("hostile.test", { records: { [`text.${hostile}`]: hostile } });
    await deployment.client(4).kv.set(hostile, hostile);

    for (const args of [
      ["resolve", "hostile.test"],
      ["kv", "list"],
      ["kv", "get", hostile],
      ["kv", "list", "--json"],
    ]) {
      const { stdout } = await deployment.cli(4, ...args);
      expect(stdout)
        .to.include("\\u009b")
        .and.not.to.match(/[^\P{Cc}\n]|\u202e|^owner {2}0xfake/mu);
    }
    expect((await json(4, "kv", "get", hostile)).value).to.equal(hostile);
  });

  it("keeps values, access and votes", async () => {
    await json(5, "kv", "set", "seed", "0x00ff", "--hex");
    expect(await json(0, "kv", "get", "seed", "--account", deployment.address(5))).to.include({
      value: null,
      hex: "0x00ff",
    });
    expect(await json(5, "kv", "access", "--allow", "write")).to.include({
      canWrite: true,
      canDelete: false,
    });
    expect(
      (await deployment.cli(0, "kv", "delete", "seed", "--account", deployment.address(5))).stderr,
    ).to.include("does not let the mint");

    expect(await json(0, "mint", "add", deployment.address(5))).to.include({ decided: true });
    expect(await json(5, "mint", "faucet", "--sender-cap", "0.5")).to.include({ decided: false });
    const [vote] = await json(5, "mint", "votes");
    await json(0, "mint", "vote", vote.id.slice(0, 14));
    expect(await json(5, "mint", "faucet")).to.include({ senderCap: "500000000000000000" });
  });

  it("takes a setting from a flag, then the environment, then .env", async () => {
    const cwd = tempFolder();
    const [good, bad] = [deployment.anvil.url, "not a url"];
    const reverse = (fromFile: string, env: Record<string, string>, ...args: string[]) => {
      writeFileSync(
        join(cwd, ".env"),
        `RPC_URL=${fromFile}\nNAMESTEAD_DEPLOYMENT=${deployment.path}\nPRIVATE_KEY=${devKey(8)}\n`,
      );
      return runCli(["reverse", ...args], { cwd, env });
    };
    for (const { stderr } of [
      await reverse(good, {}),
      await reverse(bad, { RPC_URL: good }),
      await reverse(bad, { RPC_URL: bad }, "--rpc", good),
    ]) {
      expect(stderr).to.equal(`${deployment.address(8)} has no primary name.\n`);
    }
    expect((await runCli(["resolve", "a.test"])).stderr).to.include("There is no node to talk to");
    expect((await runCli(["register", "a.test"], { env: deployment.env })).stderr).to.include(
      "PRIVATE_KEY is not set",
    );
  });

  describe("doctor", () => {
    const problems = async (...args: string[]) => {
      const { code, stdout } = await deployment.cli(0, "doctor", "--json", ...args);
      const found = JSON.parse(stdout).findings.filter(({ status }: { status: string }) => status !== "ok");
      return { code, text: found.map(({ message }: { message: string }) => message).join("\n") };
    };
    const withManifest = (edit: (text: string) => string) => {
      const path = join(tempFolder(), "edited.json");
      writeFileSync(path, edit(readFileSync(deployment.path, "utf8")));
      return problems("--deployment", path);
    };

    it("finds a fresh deployment healthy, and names who holds each right", async () => {
      const { code, stdout } = await deployment.cli(0, "doctor");
      expect(code).to.equal(0);
      expect(stdout)
        .to.include(`${deployment.address(0)} holds the root`)
        .and.to.include("healthy");
    });

    it("finds another chain, missing code and swapped contracts", async () => {
      const { Multicall3, BatchRegistrar } = deployment.manifest.contracts;
      expect((await withManifest((text) => text.replace("31337", "5"))).text).to.include(
        "the manifest is for chain 5",
      );
      expect(
        (await withManifest((text) => text.replace(Multicall3.address, deployment.address(9)))).text,
      ).to.include("Multicall3 has no code");
      expect(
        (await withManifest((text) => text.replace(BatchRegistrar.address, Multicall3.address))).text,
      ).to.include("BatchRegistrar is unreadable");
    });

    it("finds broken wiring, which deploy mends, and warns of a foreign controller", async () => {
      const { registry, reverseRegistrar } = connectContracts(
        deployment.manifest,
        deployment.anvil.wallet(0),
      );
      await mined(registry.setSubnodeOwner(ZeroHash, id("test"), deployment.address(9)));
      await mined(reverseRegistrar.setController(deployment.address(9), true));
      expect(await problems())
        .to.include({ code: 1 })
        .and.to.have.property("text")
        .that.includes(`The owner of .test is ${deployment.address(9)}`);

      await json(0, "deploy");
      expect(await problems()).to.deep.equal({
        code: 0,
        text: `${deployment.address(9)} can write any account's reverse record`,
      });
    });
  });
});
