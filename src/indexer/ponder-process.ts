import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { builtFile } from "../built-file";
import { NamesteadError } from "../errors";
import { claimPort, LOOPBACK } from "../stack/ports";
import type { AppMessage, AppSettings, Launch, Row } from "./app-settings";
import { ponderPath } from "./ponder-path";

/** Ponder gives itself five seconds. */
const STOP_TIMEOUT_MS = 6000;

/** Longer than Ponder's process takes to repeat that it is waiting. */
const WAITING_LASTS_MS = 4500;

/** Ponder has no use for the keys, and would obey the others. */
const WITHHELD =
  /^(PRIVATE_KEY|KEYSTORE|KEYSTORE_PASSWORD|MNEMONIC|ETH_PRIVKEY|GATEWAY_KEY|PORT|DATABASE_.*)$/;

function launcher(mode: "early" | "late"): ChildProcess {
  const inherited = Object.entries(process.env).filter(([name]) => !WITHHELD.test(name));
  const env = { ...Object.fromEntries(inherited), PONDER_TELEMETRY_DISABLED: "1" };
  return fork(builtFile("src/indexer/launcher.mjs"), [ponderPath(""), mode], {
    env,
    execArgv: [],
    silent: true,
    serialization: "advanced",
  });
}

let spare: ChildProcess | undefined;

/** Lets the next run of Ponder load its code now, which takes seconds, while other things start. */
export function warmUpPonder(): void {
  spare ??= launcher("early");
}

/** One run of Ponder. It has a process of its own, because it takes over signals and exits on errors. */
export class PonderProcess {
  /** Whether its tables exist and, with PGlite, can be queried. */
  isOpen = false;
  /** When it became the writer of its schema in Postgres. A standby waits for that. */
  claimedAt: number | undefined;
  /** Undefined while it runs. Ponder gives 1 for a failure that a retry would repeat. */
  exitCode: number | undefined;
  /** The last error that it logged. */
  lastError = "";

  readonly #exited: Promise<void>;
  readonly #queries = new Map<number, { resolve(rows: Row[]): void; reject(error: Error): void }>();
  #lastQuery = 0;
  #waiting: { reason: string; until: number } | undefined;

  private constructor(
    private readonly child: ChildProcess,
    readonly url: string,
  ) {
    child.on("message", (message: AppMessage) => this.#receive(message));
    for (const input of [child.stdout, child.stderr]) {
      if (input) createInterface({ input }).on("line", (line) => this.#read(line));
    }
    this.#exited = once(child, "exit").then(
      ([code]) => this.#ended(code ?? 137),
      () => this.#ended(1),
    );
  }

  static async start(root: string, settings: AppSettings): Promise<PonderProcess> {
    const port = await claimPort(0, "--port");
    const args = [
      "start",
      "--root",
      root,
      "--schema",
      settings.schema,
      "--hostname",
      LOOPBACK,
      "--port",
      String(port),
      "--log-format",
      "json",
      "--log-level",
      "error",
    ];
    const child = spare?.connected ? spare : launcher("late");
    spare = undefined;
    child.send({ root, args, settings } satisfies Launch, () => {});
    return new PonderProcess(child, `http://${LOOPBACK}:${port}`);
  }

  /** Why the node has kept it waiting for seconds, if it has. */
  get waitingFor(): string | undefined {
    return this.#waiting && Date.now() < this.#waiting.until ? this.#waiting.reason : undefined;
  }

  /** Runs a query in its PGlite. */
  query(sql: string, params: unknown[] = []): Promise<Row[]> {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastQuery;
      this.#queries.set(id, { resolve, reject });
      this.child.send({ id, sql, params }, (error) => error && this.#abandon(id));
    });
  }

  /** Ponder's own metrics in Prometheus's format, or nothing while it is too busy to answer. */
  metrics(): Promise<string> {
    if (!this.isOpen) return Promise.resolve("");
    return fetch(`${this.url}/metrics`, { signal: AbortSignal.timeout(2000) })
      .then((response) => (response.ok ? response.text() : ""))
      .catch(() => "");
  }

  async stop(): Promise<void> {
    this.isOpen = false;
    if (this.child.connected) this.child.disconnect();
    const timer = setTimeout(() => this.child.kill("SIGKILL"), STOP_TIMEOUT_MS);
    await this.#exited;
    clearTimeout(timer);
  }

  #receive(message: AppMessage): void {
    if (message.type === "claimed") {
      this.claimedAt = Date.now();
      return;
    }
    if (message.type === "open") {
      this.isOpen = true;
      return;
    }
    if (message.type === "waiting") {
      this.#waiting = { reason: message.reason, until: Date.now() + WAITING_LASTS_MS };
      return;
    }
    const query = this.#queries.get(message.id);
    this.#queries.delete(message.id);
    if (message.type === "rows") query?.resolve(message.rows);
    else query?.reject(new Error(message.message));
  }

  #read(line: string): void {
    if (process.env.NAMESTEAD_DEBUG) console.error(line);
    try {
      const { msg, error } = JSON.parse(line) as { msg?: string; error?: { message?: string } };
      this.lastError = error?.message ?? msg ?? this.lastError;
    } catch {
      if (/Error/.test(line)) this.lastError = line.slice(0, 300);
    }
  }

  #ended(code: number): void {
    this.isOpen = false;
    this.exitCode = code;
    for (const id of this.#queries.keys()) this.#abandon(id);
  }

  #abandon(id: number): void {
    this.#queries.get(id)?.reject(new NamesteadError("The index is restarting. Try again in a moment."));
    this.#queries.delete(id);
  }
}
