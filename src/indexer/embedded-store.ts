import { randomUUID } from "node:crypto";
import { realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { poll } from "../chain/wait";
import { NamesteadError } from "../errors";
import { readJsonFile, writeJsonFile } from "../files";
import { inspectLock, takeLock } from "../stack/lock";
import { isOnChain, type Landmark, newLandmark, supersedes } from "./landmarks";
import { digest } from "./plan";
import { ponderPath } from "./ponder-path";
import type { Store } from "./store";

interface State {
  /** Changes whenever a chain is reset. */
  epoch: string;
  /** The epoch in which the database was made. */
  databaseEpoch?: string;
  landmarks: Record<string, Landmark>;
}

/** An index in PGlite, inside `folder`. */
export async function openEmbeddedStore(
  folder: string,
  rebuild: boolean,
  log: (line: string) => void,
): Promise<Store> {
  const lock = await takeLock(join(folder, "lock"));
  const pglite = createRequire(realpathSync(ponderPath("package.json"))).resolve("@electric-sql/pglite");
  const database = {
    kind: "pglite",
    directory: resolve(folder, "database"),
    lock: resolve(folder, "writer"),
    trigramArchive: join(dirname(pglite), "pg_trgm.tar.gz"),
    trigramSchema: "public",
  } as const;
  const statePath = join(folder, "state.json");
  const stored = (await readJsonFile(statePath).catch(() => undefined)) as State | undefined;
  let state: State = stored?.landmarks && !rebuild ? stored : { epoch: randomUUID(), landmarks: {} };
  let tidied: string | undefined;

  const save = async (next: State): Promise<void> => {
    if (!isDeepStrictEqual(next, state)) await writeJsonFile(statePath, next);
    state = next;
  };
  const wipe = async (): Promise<void> => {
    for (const path of [database.directory, database.lock]) await rm(path, { recursive: true, force: true });
  };

  return {
    database,

    async schemaFor(plan, heads) {
      const landmarks = { ...state.landmarks };
      let isReset = false;
      for (const { chainId, rpc, number } of heads) {
        const known = landmarks[chainId];
        const isLost = known !== undefined && !(await isOnChain(rpc, known));
        const next = await newLandmark(rpc, number);
        if (!known || isLost || supersedes(next, known)) landmarks[chainId] = next;
        isReset ||= isLost;
      }
      await save({ ...state, landmarks, ...(isReset && { epoch: randomUUID() }) });
      return `namestead_${digest(plan.fingerprint, state.epoch).slice(0, 12)}`;
    },

    async prepare() {
      // The Ponder process of a server that was killed takes a moment to close the database.
      const writer = await poll(
        () => inspectLock(database.lock).then((found) => (found === "held" ? undefined : found)),
        15_000,
      );
      if (!writer) throw new NamesteadError(`Another process still has the index in ${folder} open.`);

      // PGlite does not promise to survive a kill.
      if (writer === "abandoned") log("The indexer was killed, so the index is built again");
      if (writer === "abandoned" || state.databaseEpoch !== state.epoch) await wipe();
      await save({ ...state, databaseEpoch: state.epoch });
    },

    discard: wipe,

    viewOf: ({ layout }, schema, ponder) =>
      ponder.isOpen ? { ...layout, schema, query: (sql, params) => ponder.query(sql, params) } : undefined,

    analyse: ({ query }, table) => query(`analyze ${table}`),

    async report(_, { schema, query }, { state: progress }) {
      if (progress !== "following" || tidied === schema) return;
      const outdated = await query(
        "select nspname from pg_namespace where nspname like 'namestead\\_%' and nspname <> $1",
        [schema],
      );
      for (const { nspname } of outdated) await query(`drop schema "${nspname}" cascade`);
      tidied = schema;
    },

    standIn: () => undefined,
    close: async () => lock.release(),
  };
}
