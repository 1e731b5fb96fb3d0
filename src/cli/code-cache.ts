// Compiling is a third of a short command's time, so V8's code is kept from one run for the next.
// Node.js has a cache of its own from version 22, but that holds no function that was compiled on first call.
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";

interface Loaded {
  module: { exports: unknown };
  script: Script;
  cachePath: string;
}

/** Loads the files of the bundle. One that lacks its code in `folder` is only slower. */
export class CodeCache {
  readonly #loaded = new Map<string, Loaded>();
  /** Code fits one version of V8, with one set of flags. */
  readonly #engine = cachedDataVersionTag();
  #lacksCode = false;

  constructor(private readonly folder: string) {}

  /** As `require`, for a full path. The files that it requires by a relative path are loaded in the same way. */
  load(path: string): unknown {
    const known = this.#loaded.get(path);
    if (known) return known.module.exports;

    // V8 itself compares only the lengths of two sources.
    const name = [basename(dirname(path)), basename(path), statSync(path).mtimeMs, this.#engine].join("-");
    const cachePath = join(this.folder, name);
    const cachedData = attempt(() => readFileSync(cachePath));
    const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(path, "utf8")}\n})`;
    const script = new Script(source, { filename: path, cachedData });
    if (!cachedData || script.cachedDataRejected) this.#lacksCode = true;

    const module = { exports: {} };
    this.#loaded.set(path, { module, script, cachePath });
    const outside = createRequire(path);
    const require = (id: string): unknown =>
      id.startsWith(".") ? this.load(join(path, "..", id)) : outside(id);
    script.runInThisContext()(module.exports, Object.assign(require, outside), module, path, dirname(path));
    return module.exports;
  }

  /** After a command's first run, adds what it compiled to the code of each file, shared ones too. */
  save(): void {
    if (!this.#lacksCode || cachedDataVersionTag() !== this.#engine) return;
    this.#lacksCode = false;
    attempt(() => {
      mkdirSync(this.folder, { recursive: true });
      for (const { script, cachePath } of this.#loaded.values()) {
        // Another command may be reading it.
        const draft = `${cachePath}.${process.pid}`;
        writeFileSync(draft, script.createCachedData());
        renameSync(draft, cachePath);
      }
    });
  }
}

/** An installed package may be read-only. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
