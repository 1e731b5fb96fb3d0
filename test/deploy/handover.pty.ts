import { expect } from "chai";
import { ZeroHash } from "ethers";
import { connectContracts } from "../../src";
import { devKey } from "../support/anvil";
import { type Deployment, startDeployment } from "../support/deployment";
import { CLI, start } from "../support/process";

describe("deploy --owner, on a real terminal", () => {
  let chain: Deployment;
  const rootOwner = () => connectContracts(chain.manifest, chain.anvil.provider).registry.owner(ZeroHash);

  function handOver(from: number, to: number, flag = "") {
    const env = { ...chain.env, PRIVATE_KEY: devKey(from), SHELL: "/bin/sh", NODE: process.execPath, CLI };
    const command = `"$NODE" "$CLI" deploy --owner ${chain.address(to)} ${flag}`;
    return start("script", ["-qec", command, "/dev/null"], { env });
  }

  before(async () => {
    chain = await startDeployment();
  });
  after(() => chain.stop());

  it("asks, and goes on only after a yes or with --yes", async () => {
    for (const [answer, code, owner] of [
      ["\r", 1, 0],
      ["y\r", 0, 1],
    ] as const) {
      const terminal = handOver(0, 1);
      await terminal.printed(new RegExp(`will go to ${chain.address(1)}[^]*\\[y/N\\]`));
      terminal.child.stdin.write(answer);
      expect((await terminal.finished).code).to.equal(code);
      expect(await rootOwner()).to.equal(chain.address(owner));
    }
    await handOver(1, 2, "--yes").finished;
    expect(await rootOwner()).to.equal(chain.address(2));
  });
});
