import { copyFile, rm } from "node:fs/promises";
import { isDeepStrictEqual } from "node:util";
import { type DraftManifest, type Manifest, parseDraftManifest, type Slot } from "../src/chain/manifest";
import { readJsonFile, writeJsonFile } from "../src/files";

/** A contract creation that is about to be sent, or was sent and has not been seen mined. */
export interface Creation {
  slot: Slot;
  from: string;
  nonce: number;
  dataHash: string;
  /** The chain's head just before it was sent. */
  afterBlock: number;
}

export interface Progress {
  manifest: DraftManifest;
  creations: Creation[];
}

/**
 * The manifest's file and, beside it, the progress of an unfinished run. Progress is written before
 * a creation is sent, and the manifest only when it is whole.
 */
export class Journal {
  readonly #progressPath: string;

  constructor(readonly path: string) {
    this.#progressPath = `${path}.pending`;
  }

  async readManifest(): Promise<DraftManifest | undefined> {
    const json = await readJsonFile(this.path);
    return json === undefined ? undefined : parseDraftManifest(json, this.path);
  }

  async readProgress(): Promise<Progress | undefined> {
    const json = (await readJsonFile(this.#progressPath)) as Partial<Progress> | undefined;
    return (
      json && {
        manifest: parseDraftManifest(json.manifest, this.#progressPath),
        creations: json.creations ?? [],
      }
    );
  }

  saveProgress(progress: Progress): Promise<void> {
    return writeJsonFile(this.#progressPath, progress);
  }

  /** Writes the manifest. When that drops anything from the old one, returns where the old one is kept. */
  async finish(manifest: Manifest): Promise<string | undefined> {
    const previous = await this.readManifest();
    let backup: string | undefined;
    if (previous && !isContainedIn(previous, manifest)) {
      backup = `${this.path}.${new Date().toISOString().replaceAll(":", "-")}.bak`;
      await copyFile(this.path, backup);
    }
    if (!isDeepStrictEqual(previous, manifest)) await writeJsonFile(this.path, manifest);
    await rm(this.#progressPath, { force: true });
    return backup;
  }
}

function isContainedIn(older: DraftManifest, newer: DraftManifest): boolean {
  const kept = (before: object, after: Record<string, unknown>): boolean =>
    Object.entries(before).every(([key, entry]) => isDeepStrictEqual(entry, after[key]));
  return (
    older.genesisHash === newer.genesisHash &&
    kept(older.contracts, newer.contracts) &&
    kept(older.registrars, newer.registrars)
  );
}
