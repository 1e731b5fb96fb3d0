import { join } from "node:path";
import { expect } from "chai";
import { namehash } from "../../src/names/hash";
import { devKey } from "../support/anvil";
import { reopenIdleChain } from "../support/idle-chain";
import { ROOT } from "../support/process";
import { type Stack, startStack } from "../support/stack";
import { runCast, runGoEns, runJs, runPython, runWeb3j } from "./run";

const URL_RECORD = "https://example.com";
const WEB3_PY = join(__dirname, "web3py/client.py");

describe("real clients, on the chain of namestead up", () => {
  let stack: Stack;
  before(async () => {
    stack = await startStack();
  });
  after(() => stack.stop());

  /** Gives `account` a primary name with records, and returns what each client program takes and must print. */
  async function nameFor(account: number) {
    const [name, address] = [`user${account}.test`, stack.address(account)];
    await stack.client(account).register(name, { records: { "text.url": URL_RECORD }, primary: true });
    return {
      name,
      args: [stack.rpcUrl, devKey(account), name, address],
      found: { address, url: URL_RECORD, name },
    };
  }
  const noticeOf = (name: string) => stack.client(0).getRecord(name, "text.notice");

  const programs: Record<string, (...args: string[]) => Promise<string>> = {
    "web3.py, with no settings,": (...args) => runPython(WEB3_PY, ...args),
    "go-ens, with no settings,": runGoEns,
    "web3j, told that the network's id is 1,": runWeb3j,
    "wagmi, with viemChain,": (...args) =>
      runJs(
        "wagmi.js",
        ...args,
        join(ROOT, "dist/lib/index.cjs"),
        join(stack.cwd, ".namestead/deployment.json"),
      ),
  };
  for (const [index, [title, program]] of Object.entries(programs).entries()) {
    it(`${title} reads an address, a text and a primary name, and writes a text`, async () => {
      const { name, args, found } = await nameFor(1 + index);
      expect(JSON.parse(await program(...args, "written"))).to.deep.equal(found);
      expect(await noticeOf(name)).to.equal("written");
    });
  }

  it("web3.js, with no settings, reads an address, a text and a primary name, and writes an address", async () => {
    const { name, args, found } = await nameFor(7);
    expect(JSON.parse(await runJs("web3.js", ...args, stack.address(0)))).to.deep.equal(found);
    expect(await stack.client(0).getAddress(name)).to.equal(stack.address(0));
  });

  it("cast, with no settings, reads an address, a text and a primary name, and writes a text", async () => {
    const { name, found } = await nameFor(8);
    const cast = (...args: string[]) => runCast(...args, "--rpc-url", stack.rpcUrl);
    expect(await cast("resolve-name", name, "--verify")).to.equal(found.address);
    expect(await cast("lookup-address", found.address, "--verify")).to.equal(name);

    // cast has no command for texts, so it calls the resolver where Ethereum has it.
    const [resolver, node] = ["0xF29100983E058B709F3D539b0c765937B804AC15", namehash(name)];
    expect(JSON.parse(await cast("call", resolver, "text(bytes32,string)(string)", node, "url"))).to.equal(
      found.url,
    );
    await cast(
      "send",
      resolver,
      "setText(bytes32,string,string)",
      node,
      "notice",
      "written",
      "--private-key",
      devKey(8),
    );
    expect(await noticeOf(name)).to.equal("written");
  });

  it("web3.py resolves on a home that is opened again after days without a block", async () => {
    const records = { "text.url": URL_RECORD };
    const chain = await reopenIdleChain(({ client }) =>
      client(1).register("old.test", { records, primary: true }),
    );
    const address = stack.address(1);
    const printed = await runPython(WEB3_PY, chain.url, devKey(1), "old.test", address, "written").finally(
      chain.stop,
    );
    expect(JSON.parse(printed)).to.deep.equal({ address, url: URL_RECORD, name: "old.test" });
  });
});
