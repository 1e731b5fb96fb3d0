// The long steps. Each runs the built command as an operator would, and passes over what is done.
import { createReadStream, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { MAX_ROWS } from "../../../src/bulk/read/table";
import { sleep } from "../../../src/chain/wait";
import { createClient } from "../../../src/client/client";
import { FINALITY_DEPTH } from "../../../src/indexer/landmarks";
import { devKey } from "../../../test/support/anvil";
import { addressOf, labelOf, ownerOf } from "../../../test/support/populate";
import { type Started, startCli } from "../../../test/support/process";
import { figure } from "../report";
import type { Site } from "./site";

/** Measures `namestead` with `args` until `isOver`, and ends it. */
async function runStep(
  site: Site,
  step: string,
  args: string[],
  signal: AbortSignal,
  isOver: (run: Started) => Promise<void> = succeeds,
): Promise<void> {
  signal.throwIfAborted();
  console.error(`${new Date().toISOString()}  ${figure(site.names)} names: ${step}`);
  const key: Record<string, string> = args[0] === "apply" ? { PRIVATE_KEY: devKey(0) } : {};
  const run = startCli(args, { env: { ...site.env, ...key }, cwd: site.folder });
  const stop = (): Promise<unknown> => run.stop();
  signal.addEventListener("abort", stop);
  try {
    const programs = { namestead: run.child.pid ?? 0, geth: site.geth.pid(), postgres: site.postgres.pid() };
    await site.ledger.measure(step, programs, isOver(run));
  } finally {
    signal.removeEventListener("abort", stop);
    await stop();
  }
}

async function succeeds(run: Started): Promise<void> {
  const { code, stderr } = await run.finished;
  if (code !== 0) throw new Error(`namestead failed:\n${stderr.slice(-2000)}`);
}

async function becomesReady(run: Started): Promise<void> {
  const [, url] = await run.printed(/Console +(\S+)/);
  const isReady = (): Promise<boolean> =>
    fetch(`${url}/ready`).then(
      ({ ok }) => ok,
      () => false,
    );
  while (!(await isReady())) {
    if (run.child.exitCode !== null || run.child.signalCode !== null)
      throw new Error(`namestead serve has ended:\n${run.output.stderr.slice(-2000)}`);
    await sleep(250);
  }
}

export async function applyNames(site: Site, signal: AbortSignal): Promise<void> {
  const { names, folder, geth, manifest, ledger } = site;
  const client = createClient(manifest, geth.provider);
  for (let first = 0; first < names; first += MAX_ROWS) {
    const end = Math.min(first + MAX_ROWS, names);
    const step = `apply up to ${end}`;
    // A geth that was killed forgets its last blocks.
    if (ledger.isDone(step) && (await client.getAddress(`${labelOf(end - 1)}.test`))) continue;

    const lines = ["name,owner,address"];
    for (let i = first; i < end; i++) lines.push(`${labelOf(i)}.test,${ownerOf(i)},${addressOf(i)}`);
    const file = join(folder, "names.csv");
    writeFileSync(file, lines.join("\n"));
    await runStep(site, step, ["apply", file], signal);
    rmSync(file);
  }
}

export async function backfill(site: Site, signal: AbortSignal): Promise<void> {
  if (site.ledger.isDone("backfill")) return;
  // Ponder takes recent blocks one at a time, which is no backfill.
  for (let block = 0; block < FINALITY_DEPTH; block++) await site.geth.fund(site.geth.wallet(0).address);
  await runStep(site, "backfill", ["serve", "--port", "0"], signal, becomesReady);
}

export async function exportNames(site: Site, signal: AbortSignal): Promise<void> {
  const file = join(site.folder, "export.csv");
  if (!site.ledger.isDone("export")) {
    // An export that was stopped starts again.
    delete site.ledger.steps.export;
    await runStep(site, "export", ["export", file], signal);
  }

  let rows = 0;
  for await (const line of createInterface(createReadStream(file))) if (line.startsWith("account-")) rows++;
  if (rows !== site.names) throw new Error(`${file} has ${rows} of the ${site.names} names`);
}
