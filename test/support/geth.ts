import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseEther, toQuantity, Wallet } from "ethers";
import { devAccount } from "../../src/stack/dev-accounts";
import { claimPort, LOOPBACK } from "../../src/stack/ports";
import { devKey } from "./anvil";
import { GETH } from "./geth-binary";
import { eventually, start, tempFolder } from "./process";
import { TestProvider } from "./provider";

export type Geth = Awaited<ReturnType<typeof startGeth>>;

export interface GethOptions {
  /** Seconds between blocks. Without it, a block is mined when there is a transaction. */
  period?: number;
  /** A genesis file. It must be past the merge, as `devGenesis()` is, and fund the accounts that will send. */
  genesis?: string;
  /** Where the chain is kept. One that is there goes on. */
  folder?: string;
  /** Further flags. */
  args?: string[];
}

/** No peers, no discovery, no port mapping, and no socket but the one for HTTP. */
const ISOLATED = ["--nodiscover", "--maxpeers=0", "--nat=none", "--ipcdisable", "--pcscdpath="];

/** Runs a command of geth's to its end, and returns what it printed. */
export async function runGeth(...args: string[]) {
  const { code, stdout, stderr } = await start(GETH, args).finished;
  if (code !== 0) throw new Error(`geth ${args.join(" ")} failed:\n${stderr}`);
  return stdout;
}

/** The genesis of `geth --dev`, to change and to start another chain from. It funds no account. */
export const devGenesis = async () => JSON.parse(await runGeth("--dev", "dumpgenesis"));

/** A genesis file for a chain at that fork. Its blocks have the 60 million gas that geth aims for by default. */
export async function genesisAt(fork: "osaka" | "amsterdam") {
  const { config, alloc, ...rest } = await devGenesis();
  const genesis = {
    ...rest,
    config: { ...config, chainId: 424_242, bogotaTime: undefined, [`${fork}Time`]: 0 },
    gasLimit: toQuantity(60_000_000),
    alloc: { ...alloc, [devAccount(0).address]: { balance: toQuantity(parseEther("1000000")) } },
  };
  const path = join(tempFolder(), "genesis.json");
  writeFileSync(path, JSON.stringify(genesis));
  return path;
}

/**
 * A real geth with its default limits, on a free loopback port. It can stand where an Anvil does, but only
 * account 0 has coins at first. That is also the developer account, for which geth itself signs.
 */
export async function startGeth({ period = 0, genesis, folder = tempFolder(), args = [] }: GethOptions = {}) {
  const [key, password] = [join(folder, "key"), join(folder, "password")];
  writeFileSync(key, devKey(0).slice(2));
  writeFileSync(password, "");
  const datadir = `--datadir=${join(folder, "data")}`;
  if (!existsSync(join(folder, "data")))
    await runGeth("account", "import", datadir, "--lightkdf", `--password=${password}`, key);
  if (genesis) await runGeth("init", datadir, genesis);

  const port = await claimPort(0, "");
  const http = ["--http", `--http.addr=${LOOPBACK}`, `--http.port=${port}`];
  const launch = async (flags: string[]) => {
    const run = start(GETH, ["--dev", `--dev.period=${period}`, datadir, ...ISOLATED, ...http, ...flags]);
    await run.printed(/HTTP server started/);
    return run;
  };
  let running = await launch(args);

  const url = `http://${LOOPBACK}:${port}`;
  const provider = new TestProvider(url);
  const wallet = (index: number) => new Wallet(devKey(index), provider);
  return {
    url,
    provider,
    wallet,
    pid: () => running.child.pid!,
    /** Gives each address 10,000 coins, as many as an account has on Anvil. */
    async fund(...addresses: string[]) {
      const [from, value] = [wallet(0).address, toQuantity(parseEther("10000"))];
      const hashes: string[] = [];
      for (const to of addresses)
        hashes.push(await provider.send("eth_sendTransaction", [{ from, to, value }]));
      // A new geth answers with an error until it has indexed its transactions.
      await eventually(async () => {
        for (const hash of hashes)
          if (!(await provider.getTransactionReceipt(hash))) throw new Error(`${hash} was not mined`);
      });
    },
    /** Shuts geth down as its operator would. */
    down: () => running.stop("SIGTERM"),
    /** Starts it again with the same chain and port. */
    async up(flags = args) {
      running = await launch(flags);
    },
    async stop() {
      provider.destroy();
      await running.stop("SIGKILL");
    },
  };
}
