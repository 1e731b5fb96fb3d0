import { existsSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect } from "chai";
import { inspectLock } from "../../src/stack/lock";
import { claimPort, LOOPBACK, listen } from "../../src/stack/ports";
import { startAnvil } from "../support/anvil";
import { eventually, runCli, startCli, tempFolder } from "../support/process";
import { TestProvider } from "../support/provider";
import { attachStack, FREE_PORTS, SERVING, type Stack, startStack } from "../support/stack";

const NAMES = ["--names", "names.csv", "--encoding", "windows-1250"];

describe("namestead up", () => {
  const cwd = tempFolder();
  let stack: Stack;
  const cli = (...args: string[]) => runCli(args, { cwd });
  const indexedNames = async () =>
    (
      await stack.query('{ domains(where: { parent_: { name: "test" } }, orderBy: name) { name } }')
    ).domains.map(({ name }: { name: string }) => name);
  const childrenAreGone = async () => {
    await claimPort(Number(new URL(stack.rpcUrl).port), "");
    expect(await inspectLock(join(cwd, ".namestead/index/writer"))).not.to.equal("held");
  };

  /** What the chain, the console and the index said as soon as `up` had named the first two. */
  let early: { stdout: string; chainId: unknown; page: string; config: unknown; status: unknown };

  before(async () => {
    const names = "name,text.url,text.name\nseeded.test,https://example.com,Pawe\xb3\n";
    writeFileSync(join(cwd, "names.csv"), names, "latin1");
    const up = startCli(["up", ...FREE_PORTS, ...NAMES], { cwd });
    const [, rpcUrl, url] = await up.printed(SERVING);
    const { stdout } = up.output;
    const [chainId, page, config, status] = await Promise.all([
      new TestProvider(rpcUrl!).send("eth_chainId", []),
      fetch(url!).then((response) => response.text()),
      fetch(`${url}/api/config`).then((response) => response.json()),
      fetch(`${url}/ready`).then((response) => response.json()),
    ]);
    early = { stdout, chainId, page, config, status };
    stack = await attachStack(up, cwd);
  });
  after(() => stack.stop());

  it("serves the chain and the console before the index, and keeps its result until that is ready", async () => {
    expect(early.stdout).to.equal("");
    expect(early.status).to.include({ ready: false, state: "starting" });
    expect(early.chainId).to.equal("0x7a69");
    expect(early.page).to.equal(await (await fetch(stack.url)).text());
    expect(early.config).to.deep.include({ manifest: stack.manifest });
  });

  it("prints where things are, and has indexed the name file by then", async () => {
    expect(stack.output.stdout)
      .to.include("Chain id  31337")
      .and.to.include(stack.address(9))
      .and.to.include("must never hold value");
    expect(await indexedNames()).to.deep.equal(["seeded.test"]);
    expect(await stack.client(1).getRecord("seeded.test", "text.name")).to.equal("Paweł");
    for (const path of [
      "/",
      "/ready",
      "/health",
      "/metrics",
      "/.well-known/jwks.json",
      `/login/${stack.address(1)}`,
    ]) {
      expect((await fetch(stack.url + path)).status, path).to.equal(200);
    }
  });

  it("has ENS at its public addresses", () => {
    expect(stack.manifest.contracts.ENSRegistry.address).to.equal(
      "0x00000000000C2E074eC69A0dFb2997BA6C7d2e1e",
    );
  });

  it("is what commands talk to when they have no settings", async () => {
    expect((await cli("register", "alice.test")).stdout).to.equal(
      `Registered alice.test to ${stack.address(0)}.\n`,
    );
    expect((await cli("kv", "set", "theme", "dark")).code).to.equal(0);
  });

  it("refuses a second run on the same home, and a busy port", async () => {
    expect((await cli("up", ...FREE_PORTS)).stderr).to.include(
      `already running on .namestead (process ${stack.child.pid})`,
    );

    const busy = createServer();
    const port = String(await listen(busy, 0, LOOPBACK, ""));
    for (const flag of ["--port", "--chain-port"]) {
      const { code, stderr } = await runCli(["up", ...FREE_PORTS, flag, port]);
      expect(code).to.equal(1);
      expect(stderr).to.include(`Port ${port} is in use`).and.to.include(`another with ${flag}.`);
    }
    busy.close();
  });

  it("stops cleanly on Ctrl-C, and keeps names and values", async () => {
    await stack.client(0).transfer("seeded.test", stack.address(2));
    await stack.client(2).setRecords("seeded.test", { "text.url": "https://changed.example" });
    await stack.provider.send("evm_increaseTime", [86_400]);
    await stack.client(1).register("last-moment.test");
    await stack.provider.send("anvil_setBalance", [stack.address(9), "0x7"]);
    expect((await stack.stop("SIGINT")).code).to.equal(0);
    await childrenAreGone();
    expect((await cli("resolve", "alice.test")).stderr).to.include("is not running");

    // Another node on the same port is not taken for the embedded chain, and a bad file resets nothing.
    const other = await startAnvil("--port", new URL(stack.rpcUrl).port);
    expect((await cli("deploy", "--rpc", other.url).finally(other.stop)).stderr).to.include(
      "PRIVATE_KEY is not set",
    );
    expect((await cli("up", ...FREE_PORTS, "--reset", "--names", "typo.csv")).code).to.equal(1);

    const { manifest } = stack;
    // The file's name has another owner and another record by now.
    stack = await startStack(NAMES, cwd);
    expect(stack.output.stderr).to.include("Passing over line 2 of names.csv: seeded.test is owned by");
    expect(stack.manifest).to.deep.equal(manifest);
    expect(await indexedNames()).to.deep.equal(["alice.test", "last-moment.test", "seeded.test"]);
    expect((await cli("kv", "get", "theme")).stdout).to.equal("dark\n");
    expect(await stack.provider.getBalance(stack.address(9))).to.equal(7n);

    const before = (await stack.provider.getBlock("latest"))!;
    await stack.provider.send("evm_mine", []);
    expect((await stack.provider.getBlock("latest"))!.timestamp).to.be.at.least(before.timestamp);
  });

  it("leaves no child after kill -9, and starts again with an index that matches the chain", async () => {
    await stack.client(1).register("maybe-lost.test");
    await stack.stop("SIGKILL");
    await eventually(childrenAreGone);

    stack = await startStack([], cwd);
    const survived = (await stack.client(1).getOwner("maybe-lost.test")) !== null;
    expect(await indexedNames()).to.deep.equal([
      "alice.test",
      "last-moment.test",
      ...(survived ? ["maybe-lost.test"] : []),
      "seeded.test",
    ]);
  });

  it("says when the chain's state is unreadable, and starts afresh with --reset", async () => {
    await stack.stop();
    writeFileSync(join(cwd, ".namestead/chain.json"), "{");
    expect((await cli("up", ...FREE_PORTS)).stderr)
      .to.include("cannot be read")
      .and.to.include("--reset");

    stack = await startStack(["--reset"], cwd);
    expect(await indexedNames()).to.deep.equal([]);
    expect(existsSync(join(cwd, ".namestead/login-key.json"))).to.equal(true);
  });
});
