import { expect } from "chai";
import { dataSlice, getAddress, id, toQuantity } from "ethers";
import type { DeployOptions } from "../../src";
import { csv, numbered } from "../bulk/fixture";
import { type Deployment, deployOn } from "../support/deployment";
import type { Geth } from "../support/geth";
import { type Started, startCli } from "../support/process";
import { startProxy } from "../support/proxy";

/** The two ways in which geth makes blocks. */
export const MINING = [
  { title: "geth mining on demand", period: 0 },
  { title: "geth with a block every second", period: 1 },
];

/** Namestead on `geth`, with accounts 1 and 2 funded. */
export async function deployOnGeth(geth: Geth, options?: DeployOptions) {
  await geth.fund(geth.wallet(1).address, geth.wallet(2).address);
  return deployOn(geth, options);
}

/** What a command printed, having checked that it succeeded. */
export async function outputOf(finished: Started["finished"]) {
  const { code, stdout, stderr } = await finished;
  expect(code, stdout + stderr).to.equal(0);
  return stdout;
}

export const jsonOf = async (chain: Deployment, account: number, ...args: string[]) =>
  JSON.parse(await outputOf(chain.cli(account, ...args, "--json")));

/** Names that each have an owner and an address of their own, and a file of them. */
export function nameFile(prefix: string, amount: number) {
  const account = (seed: string) => getAddress(dataSlice(id(seed), 12));
  const rows = numbered(amount, (index) => `${prefix}-${index}.test`).map((name) => ({
    name,
    owner: account(`owner of ${name}`),
    address: account(`address of ${name}`),
  }));
  return { rows, path: csv("name,owner,address", ...rows.map((row) => Object.values(row).join())) };
}

/** Runs `namestead`, and kills it when geth has taken that many of its transactions, before it hears so. */
export async function killAfter(
  transactions: number,
  geth: Geth,
  args: string[],
  env: Record<string, string>,
) {
  let taken = 0;
  const proxy = await startProxy(geth.url, async ({ method }, forward) => {
    const reply = await forward();
    if (method !== "eth_sendRawTransaction" || ++taken < transactions) return reply;
    await run.stop("SIGKILL");
    return "drop";
  });
  const run = startCli(args, { env: { ...env, RPC_URL: proxy.url } });
  const { code, stderr } = await run.finished;
  proxy.stop();
  expect(code, stderr).to.equal(null);
}

/** The receipt of every transaction on the chain. */
export async function allReceipts({ provider }: Geth) {
  const receipts: Array<{ contractAddress: string | null; status: string; gasUsed: string }> = [];
  for (let number = await provider.getBlockNumber(); number > 0; number--)
    receipts.push(...(await provider.send("eth_getBlockReceipts", [toQuantity(number)])));
  return receipts;
}
