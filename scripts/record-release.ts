// Runs a release, and keeps what it produces as the fixtures of test/released.
// Usage: ts-node scripts/record-release.ts COMMIT_OR_BUILT_FOLDER OUTPUT_FOLDER
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { id } from "ethers";
import { printSchema } from "graphql";
import { commandsOf, contentsOf, exportsOf, routesOf, schemaOf, shapeOf } from "../test/released/surface";
import { type Anvil, devKey, startAnvil } from "../test/support/anvil";
import { deployOldEns } from "../test/support/old-ens";
import { type Started, start, tempFolder } from "../test/support/process";
import { startProxy } from "../test/support/proxy";
import { type Blocks, RECORDED_GENESIS, recordBlocks } from "../test/support/recorded-chain";
import { attachStack, FREE_PORTS } from "../test/support/stack";

const NAMES = `name,owner,address,contenthash,text.url,text.description,coin.btc
acme.corp,0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC,,,https://acme.example,"Commas, ""quotes""
and two lines",
pay.acme.corp,,0x90F79bf6EB2c4f870365E785982E1f101E93b906,,,,1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa
café.test,,,ipfs://QmRAQB6YaCyidP37UdDnjFY5vQuiBrcqdyoW1CuDgwxkD4,,'=1+1,
[${id("unknown").slice(2)}].test,,,,https://unknown.example,,
`;

const [source, output] = process.argv.slice(2);
if (!source || !output) throw new Error("Name a commit or a built folder, and then the folder to write to.");
const release = existsSync(join(source, "dist")) ? resolve(source) : build(source);
const fixture = (name: string): string => resolve(output, name);

function build(commit: string): string {
  const folder = tempFolder();
  const archive = join(tempFolder(), "source.tar");
  execFileSync("git", ["archive", "--output", archive, commit]);
  execFileSync("tar", ["-xf", archive, "-C", folder]);
  execFileSync("npm", ["ci"], { cwd: folder, stdio: "inherit" });
  return folder;
}

function keep(name: string, value: unknown): void {
  const text = `${JSON.stringify(value, null, 2)}\n`;
  writeFileSync(fixture(name), name.endsWith(".gz") ? gzipSync(text, { level: 9 }) : text);
}

/** The released command line, in a folder of its own. */
class Workplace {
  readonly cwd = tempFolder();
  readonly manifestPath = join(this.cwd, "deployments/private.json");

  constructor(readonly rpcUrl = "") {}

  start(account: number, ...args: string[]): Started {
    const env = { RPC_URL: this.rpcUrl, PRIVATE_KEY: devKey(account) };
    return start(process.execPath, [join(release, "dist/src/cli/main.js"), ...args], { cwd: this.cwd, env });
  }

  /** Returns the shape of what the command prints for scripts. */
  async run(account: number, ...args: string[]): Promise<string[]> {
    const { code, stdout, stderr } = await this.start(account, ...args, "--json").finished;
    if (code !== 0) throw new Error(`The release failed at "${args.join(" ")}": ${stderr}`);
    return shapeOf(JSON.parse(stdout));
  }
}

/** Leaves names of every kind, a primary name, a value, a second mint and an open vote. */
async function useIt(place: Workplace): Promise<void> {
  await place.run(1, "register", "alice.test", "text.url=https://alice.example", "--primary");
  await place.run(1, "kv", "set", "theme", "dark");
  await place.run(0, "mint", "add", "alice.test");
  await place.run(1, "mint", "add", "0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC");
}

async function recordPlain(anvil: Anvil): Promise<Record<string, Blocks>> {
  const place = new Workplace(anvil.url);
  await place.run(0, "deploy", "--tld", "test,corp");
  copyFileSync(place.manifestPath, fixture("plain.json"));
  const plain = await recordBlocks(anvil);

  writeFileSync(join(place.cwd, "names.csv"), NAMES);
  printed.apply = await place.run(0, "apply", "names.csv");
  await useIt(place);
  for (const file of ["names.csv", "names.json"])
    printed.export = await place.run(0, "export", fixture(file));
  printed.doctor = await place.run(0, "doctor");

  const library = require(release);
  const manifest = await library.readManifest(place.manifestPath);
  const { manifest: _, ...methods } = library.createClient(manifest, anvil.provider);
  surface.client = shapeOf(methods);
  return { plain, names: await recordBlocks(anvil, plain.length + 1) };
}

async function recordFallback(anvil: Anvil): Promise<Record<string, Blocks>> {
  const old = await deployOldEns(anvil.wallet(0));
  await old.onboard("alice", anvil.wallet(1));
  await old.onboard("bob", anvil.wallet(2));
  const place = new Workplace(anvil.url);
  await place.run(0, "deploy", "--tld", "test,corp", "--old-registry", old.address);
  copyFileSync(place.manifestPath, fixture("fallback.json"));
  const fallback = await recordBlocks(anvil);
  printed.migrate = await place.run(0, "migrate");
  return { fallback };
}

/** The run is killed within a step: some of the journal's creations are mined, and some were never sent. */
async function recordInterrupted(anvil: Anvil): Promise<Record<string, Blocks>> {
  let sent = 0;
  const proxy = await startProxy(anvil.url, async ({ method }, forward) => {
    if (method !== "eth_sendRawTransaction" || ++sent <= 3) return forward();
    await run.stop("SIGKILL");
    return "drop";
  });
  const place = new Workplace(proxy.url);
  const run = place.start(0, "deploy", "--tld", "test,corp");
  await run.finished.finally(proxy.stop);
  copyFileSync(`${place.manifestPath}.pending`, fixture("interrupted.json.pending"));
  return { interrupted: await recordBlocks(anvil) };
}

async function recordHome(): Promise<void> {
  const place = new Workplace();
  writeFileSync(join(place.cwd, "names.csv"), NAMES.replaceAll(".corp", ".test"));
  const stack = await attachStack(place.start(0, "up", ...FREE_PORTS, "--names", "names.csv"), place.cwd);
  await useIt(place);
  await stack.caughtUp({ anvil: stack, manifest: stack.manifest });
  surface.routes = await routesOf(stack.url);
  keep("schema.json.gz", printSchema(await schemaOf(stack.url)));
  keep("home-contents.json", await contentsOf(stack.url));
  stack.provider.destroy();
  await stack.stop();

  // The index's folder holds tens of megabytes.
  const home = join(place.cwd, ".namestead");
  const files = readdirSync(home, { withFileTypes: true }).filter((entry) => entry.isFile());
  keep(
    "home.json.gz",
    Object.fromEntries(files.map(({ name }) => [name, readFileSync(join(home, name), "utf8")])),
  );
}

function recordContracts(): void {
  const library = require(release);
  const contracts = Object.entries(library.abis).map(([name, abi]) => [
    name,
    { abi, bytecode: library[`${name}__factory`].bytecode },
  ]);
  keep("contracts.json.gz", Object.fromEntries(contracts));
}

const printed: Record<string, string[]> = {};
const surface: Record<string, unknown> = { printed };

async function main(): Promise<void> {
  mkdirSync(fixture("."), { recursive: true });
  recordContracts();
  const chains: Record<string, Blocks> = {};
  for (const record of [recordPlain, recordFallback, recordInterrupted]) {
    const anvil = await startAnvil(...RECORDED_GENESIS);
    Object.assign(chains, await record(anvil).finally(anvil.stop));
  }
  keep("chains.json.gz", chains);
  await recordHome();
  keep("surface.json", { exports: exportsOf(release), commands: await commandsOf(release), ...surface });
}

void main();
