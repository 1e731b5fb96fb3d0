import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect } from "chai";
import { CLI, start } from "../support/process";
import { FREE_PORTS } from "../support/stack";

/** What a run of `namestead` has loaded. */
async function loadedBy(...args: string[]) {
  const spy = ["--require", join(__dirname, "list-loaded.cjs")];
  const { code, stderr } = await start(process.execPath, [...spy, CLI, ...args]).finished;
  const paths: string[] = JSON.parse(stderr.split("\n").at(-1)!);
  return {
    code,
    commands: paths
      .filter((path) => basename(dirname(path)) === "commands")
      .map((path) => basename(path, ".js")),
    unbundled: paths.filter((path) => !path.startsWith(dirname(CLI))),
    source: paths.map((path) => readFileSync(path, "utf8")).join("\n"),
  };
}

const ETHERS = "INVALID_ARGUMENT";
const COMMANDER = "commander.helpDisplayed";

describe("what namestead loads", () => {
  it("is no command, and nothing of ethers, for the help, the version or an unknown command", async () => {
    for (const [argument, code] of [
      ["--help", 0],
      ["--version", 0],
      ["resolv", 2],
    ] as const) {
      const { source, ...loaded } = await loadedBy(argument);
      expect(loaded, argument).to.deep.equal({ code, commands: [], unbundled: [] });
      expect([source.includes(COMMANDER), source.includes(ETHERS)], argument).to.deep.equal([true, false]);
    }
  });

  it("is the named command alone, wherever the name stands", async () => {
    expect((await loadedBy("help", "price")).commands).to.deep.equal(["price"]);
    expect((await loadedBy("--json", "kv", "get")).commands).to.deep.equal(["kv"]);
  });

  it("is no GraphQL server for the help of the commands that run one", async () => {
    for (const command of ["up", "serve"]) {
      const { code, source } = await loadedBy(command, "--help");
      expect([code, source.includes("GraphQLSchema")], command).to.deep.equal([0, false]);
    }
  });

  it("is nothing of the server, of name files, of deploying or of keys for a lookup", async () => {
    const { source, ...loaded } = await loadedBy("resolve", "alice.test");
    expect(loaded).to.deep.equal({ code: 1, commands: ["resolve"], unbundled: [] });
    const others = await loadedBy("up", ...FREE_PORTS, "--names", "missing.csv");
    for (const mark of ["GraphQLSchema", "Hono", "CsvError", "runDeployment", "HDNodeWallet"])
      expect([others.source.includes(mark), source.includes(mark)], mark).to.deep.equal([true, false]);
    expect(source.includes(ETHERS)).to.equal(true);
  });
});
