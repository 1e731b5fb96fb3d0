import { expect } from "chai";
import { type Deployment, startDeployment } from "../support/deployment";
import { CLI, start } from "../support/process";
import { keystoreOf, PASSWORD } from "./keystores";

describe("the password prompt, on a real terminal", () => {
  let deployment: Deployment;

  /** Runs a write under util-linux's `script`, which gives it a terminal, and types at each prompt. */
  async function typing(...answers: string[]) {
    // Without an address in the file, each use of the account could ask again.
    const KEYSTORE = keystoreOf(1, PASSWORD, { address: undefined });
    const env = { ...deployment.env, KEYSTORE, SHELL: "/bin/sh", NODE: process.execPath, CLI };
    const terminal = start("script", ["-qec", '"$NODE" "$CLI" kv set theme dark', "/dev/null"], { env });
    for (const [index, answer] of answers.entries()) {
      await terminal.printed(new RegExp(`Password for .*: (\\s+Wrong password. Try again: ){${index}}`));
      terminal.child.stdin.write(answer);
    }
    return terminal.finished;
  }

  before(async () => {
    deployment = await startDeployment();
  });
  after(() => deployment.stop());

  it("hides what is typed, takes corrections, and asks again after a wrong password", async () => {
    const { code, stdout } = await typing("hunter2\r", `${PASSWORD}x\x7f\r`);
    expect(code, stdout).to.equal(0);
    expect(stdout).to.include(`Set theme of ${deployment.address(1)}`);
    expect(stdout).not.to.include("hunter2").and.not.to.include(PASSWORD);
  });

  it("gives up after three wrong passwords", async () => {
    const { code, stdout } = await typing("a\r", "\r", "c\r");
    expect(code).to.equal(2);
    expect(stdout).to.match(/Wrong password for the keystore .* 3 times/);
  });

  it("stops at Ctrl-C and at Ctrl-D", async () => {
    for (const key of ["\x03", "\x04"]) {
      const { code, stdout } = await typing(key);
      expect(code).to.equal(1);
      expect(stdout).to.include("No password was given");
    }
  });
});
