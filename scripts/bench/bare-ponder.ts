import { join } from "node:path";
import { APP_FILES, makeAppFolder } from "../../src/indexer/app-folder";
import type { AppSettings } from "../../src/indexer/app-settings";
import { PonderProcess } from "../../src/indexer/ponder-process";
import { tempFolder } from "../../test/support/process";
import { secondsFor, until } from "./timing";

/** The seconds that Ponder takes on a new PGlite, with no table of its own, from its start until it has `head`. */
export async function timeBarePonder(
  files: Record<string, string>,
  chains: AppSettings["chains"],
  head: number,
): Promise<number> {
  const folder = tempFolder();
  const root = await makeAppFolder(folder, {
    ...APP_FILES,
    "ponder.schema.ts": "export {};",
    // Without app/backfill, so that Ponder stores its logs in its own way.
    "src/api/index.ts": 'export { default } from "../../app/bridge.mjs";',
    ...files,
  });
  const database = {
    kind: "pglite",
    directory: join(folder, "database"),
    lock: join(folder, "writer"),
  } as const;
  const ponder = await PonderProcess.start(root, { chains, database, schema: "bare", labels: [] });

  const hasHead = async (): Promise<boolean> => {
    const status = (await (await fetch(`${ponder.url}/status`)).json()) as Record<
      string,
      { block: { number: number } }
    >;
    return Object.values(status).every(({ block }) => block.number >= head);
  };
  const seconds = await secondsFor(() =>
    until(
      async () =>
        ponder.exitCode !== undefined || ((await fetch(`${ponder.url}/ready`)).ok && (await hasHead())),
    ),
  );
  if (ponder.exitCode !== undefined) throw new Error(`Ponder failed: ${ponder.lastError}`);
  await ponder.stop();
  return seconds;
}
