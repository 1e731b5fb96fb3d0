import { expect } from "chai";
import { useChain } from "../bulk/fixture";
import { abandon, registerAcme } from "../client/take-back-fixture";
import { devKey } from "../support/anvil";
import { startDeployment } from "../support/deployment";
import { CLI, start } from "../support/process";

describe("questions before deleting, on a real terminal", () => {
  const chain = useChain(async () => {
    const deployment = await startDeployment();
    await registerAcme(deployment);
    return deployment;
  });
  const subnames = async () => (await chain.client(0).listSubnames("acme.test")).length;

  /** Runs a command of account 1 under util-linux's `script`, and types `answer` at its question. */
  async function answering(command: string, answer: string) {
    const env = { ...chain.env, PRIVATE_KEY: devKey(1), SHELL: "/bin/sh", NODE: process.execPath, CLI };
    const terminal = start("script", ["-qec", `"$NODE" "$CLI" ${command}`, "/dev/null"], { env });
    await terminal.printed(/eu\.pay\.acme\.test.*\[y\/N\]/s);
    terminal.child.stdin.write(answer);
    return (await terminal.finished).code;
  }

  it("deletes after a yes, and not after Enter alone", async () => {
    expect([await answering("delete acme.test", "\r"), await subnames()]).to.deep.equal([1, 2]);
    expect([await answering("delete acme.test", "y\r"), await subnames()]).to.deep.equal([0, 0]);
  });

  it("transfers after a no, and not after Ctrl-C", async () => {
    const transfer = `transfer acme.test ${chain.address(4)}`;
    expect(await answering(transfer, "\x03")).to.equal(1);
    expect(await chain.client(0).getOwner("acme.test")).to.equal(chain.address(1));
    expect([await answering(transfer, "n\r"), await subnames()]).to.deep.equal([0, 2]);
    expect(await chain.client(0).getOwner("acme.test")).to.equal(chain.address(4));
  });

  it("offers to remove what an earlier owner left", async () => {
    await abandon(chain, 1, "acme.test");
    expect([await answering("register acme.test", "yes\r"), await subnames()]).to.deep.equal([0, 0]);
  });
});
