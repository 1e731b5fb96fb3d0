import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { abis } from "../../src";
import { ROOT, start, tempFolder } from "../support/process";
import { attachStack, FREE_PORTS, type Stack } from "../support/stack";
import { run } from "./run";

const OFFLINE = { npm_config_prefer_offline: "true" };

describe("a fresh clone", function () {
  this.timeout(900_000);
  const clone = tempFolder();
  const has = (name: string) => existsSync(join(clone, "node_modules", name));
  let stack: Stack;

  before(async () => {
    const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
      cwd: ROOT,
    });
    for (const file of String(listed).split("\0"))
      if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));

    // What an install leaves when it is killed.
    mkdirSync(join(clone, "node_modules/ponder"), { recursive: true });
    writeFileSync(join(clone, "node_modules/ponder/package.json"), '{ "version": "0.16.10" }');

    // npm does not pass a signal on, so the two halves of `npm start` are run apart.
    await run(clone, "npm", ["run", "prestart"], OFFLINE);
    const up = start(process.execPath, ["dist/src/cli/main.js", "up", ...FREE_PORTS], { cwd: clone });
    stack = await attachStack(up, clone);
  });

  after(() => stack?.stop());

  it("starts and runs commands without the development tools", async () => {
    expect(await (await fetch(stack.url)).text()).to.include("<script");
    await run(clone, "npx", ["namestead", "register", "alice.test"]);
    expect(["hardhat", "typescript", "@biomejs/biome"].filter(has)).to.deep.equal([]);
  });

  it("has the ABIs and the bytecode that Hardhat compiles", () => {
    const factories = readdirSync(join(clone, "typechain-types"), {
      recursive: true,
      encoding: "utf8",
    }).filter((file) => file.endsWith("__factory.ts"));
    expect(factories).to.have.length(Object.keys(abis).length);
    const read = (root: string, file: string) => readFileSync(join(root, "typechain-types", file), "utf8");
    expect(factories.filter((file) => read(clone, file) !== read(ROOT, file))).to.deep.equal([]);
  });

  it("installs the rest for npx hardhat, and leaves what is running alone", async () => {
    const inUse = () =>
      ["node_modules/ponder/package.json", "dist/src/cli/main.js", "package-lock.json"].map(
        (file) => statSync(join(clone, file)).mtimeMs,
      );
    const before = inUse();
    expect(await run(clone, "npx", ["hardhat", "help", "deploy"], OFFLINE)).to.include("Deploys ENS");
    expect(inUse()).to.deep.equal(before);
    expect(await run(clone, "npx", ["namestead", "resolve", "alice.test"])).to.include(stack.address(0));
  });
});
