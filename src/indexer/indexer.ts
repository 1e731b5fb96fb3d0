import { setTimeout as sleep } from "node:timers/promises";
import { assertDeployedOn, WrongChainError } from "../chain/identity";
import { lagsBehind, NodeBehindError, outwaitLag, positionOf, readKnownBlock } from "../chain/lag";
import type { Manifest } from "../chain/manifest";
import { connectNode, type NodeProvider } from "../chain/node";
import { poll } from "../chain/wait";
import { messageOf } from "../errors";
import { makeAppFolder } from "./app-folder";
import type { IndexView } from "./layout";
import { makePlan, type Plan } from "./plan";
import { PonderProcess } from "./ponder-process";
import { Progress } from "./progress";
import { readSources, type Source, type SourceFiles } from "./sources";
import { Statistics } from "./statistics";
import type { IndexStatus } from "./status";
import type { ChainHead, Store } from "./store";

const CHECK_INTERVAL_MS = 1000;
const STARTUP_CHECK_INTERVAL_MS = 100;
const MAX_RESTART_PAUSE_MS = 30_000;
const MAX_REPLAY_WAIT_MS = 15_000;

export interface IndexerOptions extends SourceFiles {
  /** Where Ponder's app folder is made. */
  folder: string;
  labelsPath?: string;
  logRange?: number;
  log(line: string): void;
}

/** An index as the server sees it. */
export interface Index {
  /** The root deployment, as its file last described it. */
  readonly manifest: Manifest;
  readonly status: IndexStatus;
  /** The tables to answer from, and whether they have caught up. Undefined while there are none. */
  current(): { view: IndexView; isReady: boolean } | undefined;
  metrics(): Promise<string>;
  stop(): Promise<void>;
}

interface Run {
  plan: Plan;
  schema: string;
  ponder: PonderProcess;
  progress: Progress;
}

/**
 * Keeps Ponder running on the right schema. Each second it reads the manifests and looks at the
 * chains, and starts Ponder anew when either has changed, or when Ponder has died or stalled.
 */
export class Indexer implements Index {
  status: IndexStatus = { state: "starting", chains: [] };

  readonly #nodes = new Map<string, NodeProvider>();
  readonly #stopping = new AbortController();
  #planned: { sources: string; plan: Plan } | undefined;
  #run: Run | undefined;
  #heads: ChainHead[] = [];
  #failures = 0;
  #loop: Promise<void> = Promise.resolve();

  private constructor(
    public manifest: Manifest,
    private readonly options: IndexerOptions,
    private readonly store: Store,
  ) {}

  /** Throws when the first look at the settings and the chains fails. Later faults are waited out. */
  static async start(options: IndexerOptions, store: Store): Promise<Indexer> {
    const [root] = await readSources(options);
    const indexer = new Indexer(root.manifest, options, store);
    await indexer.#check();
    indexer.#loop = indexer.#keepChecking();
    return indexer;
  }

  current(): ReturnType<Index["current"]> {
    const run = this.#run;
    const own = run && this.store.viewOf(run.plan, run.schema, run.ponder);
    if (own && run.progress.isFollowing) return { view: own, isReady: true };

    // There are no heads while the node has another chain.
    const standIn = this.#heads.length > 0 ? this.store.standIn() : undefined;
    if (!standIn) return own && { view: own, isReady: false };

    const query: IndexView["query"] = async (sql, params) => {
      await poll(async () => !this.#isReplaying(standIn.schema) || undefined, MAX_REPLAY_WAIT_MS);
      return standIn.query(sql, params);
    };
    return { view: { ...standIn, query }, isReady: true };
  }

  /** Ponder starts by taking its tables back to the last final block. Until it has caught up, they lack new names. */
  #isReplaying(schema: string): boolean {
    const run = this.#run;
    if (run?.schema !== schema || run.progress.isFollowing) return false;
    return Date.now() - (run.ponder.claimedAt ?? 0) < MAX_REPLAY_WAIT_MS;
  }

  async metrics(): Promise<string> {
    return (await this.#run?.ponder.metrics()) ?? "";
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    // A check may be waiting on a node that hangs, or on a query that Ponder is too busy for.
    await Promise.all([this.#run?.ponder.stop(), Promise.race([this.#loop, sleep(2000)])]);
    await this.#run?.ponder.stop();
    for (const node of this.#nodes.values()) node.destroy();
  }

  async #keepChecking(): Promise<void> {
    const { signal } = this.#stopping;
    const startedAt = Date.now();
    while (!signal.aborted) {
      const isAwaited = this.status.state !== "following" && Date.now() - startedAt < 15_000;
      await sleep(isAwaited ? STARTUP_CHECK_INTERVAL_MS : CHECK_INTERVAL_MS, undefined, { signal }).catch(
        () => {},
      );
      const before = this.status.problem;
      try {
        if (!signal.aborted) await this.#check();
      } catch (error) {
        // The chains whose nodes do answer are still being indexed.
        const status = this.#run && (await this.#measure(this.#run, error).catch(() => undefined));
        this.status = status ?? { ...this.status, problem: messageOf(error) };
      }
      const { problem } = this.status;
      if (problem !== before && !signal.aborted)
        this.options.log(problem ? `Indexing is held up: ${problem}` : "Indexing goes on");
    }
  }

  async #check(): Promise<void> {
    const sources = await readSources(this.options);
    const heads = await this.#readHeads(sources);
    const plan = await this.#planFor(sources);
    const schema = await this.store.schemaFor(plan, heads);
    this.manifest = sources[0].manifest;
    this.#heads = heads;

    const run = await this.#runOn(plan, schema);
    this.status = await this.#measure(run);
    if (run.progress.isFollowing) this.#failures = 0;
  }

  async #measure({ plan, schema, ponder, progress }: Run, fault?: unknown): Promise<IndexStatus> {
    const view = this.store.viewOf(plan, schema, ponder);
    const measured = await progress.measure(view, this.#heads);
    const stall = ponder.waitingFor ?? (progress.isStalled ? "The index does not move." : undefined);
    const isStalled = stall !== undefined || fault instanceof NodeBehindError;
    const status = { ...measured, ...(isStalled && { isStalled }) };
    const problem = fault === undefined ? stall : messageOf(fault);
    // Others read this report, and the reason can name the node.
    if (view)
      await this.store.report(plan, view, {
        ...status,
        ...(problem && { problem: "The indexer is held up. Its log says why." }),
      });
    return { ...status, problem };
  }

  async #readHeads(sources: Source[]): Promise<ChainHead[]> {
    const heads = new Map<number, ChainHead>();
    for (const source of sources) {
      const { chainId } = source.manifest;
      const rpc = await this.#nodeAt(source.rpcUrl);
      await assertDeployedOn(rpc, source.manifest, source.manifestPath).catch(async (error: unknown) => {
        // The rows of a chain that is gone must not be served.
        if (error instanceof WrongChainError) {
          this.#heads = [];
          await this.#endRun();
        }
        throw error;
      });
      heads.set(chainId, await this.#readHead(chainId, rpc));
    }
    return [...heads.values()];
  }

  /** Throws when the node goes on giving an older head than it has given before. */
  async #readHead(chainId: number, rpc: NodeProvider): Promise<ChainHead> {
    const known = this.#heads.find((head) => head.chainId === chainId);
    const head = await outwaitLag(async () => {
      const latest = positionOf(await readKnownBlock(rpc, "latest"));
      return (await lagsBehind(rpc, latest, known)) ? undefined : latest;
    }, `it lacks block ${known?.number}, which chain ${chainId} has reached`);
    return { chainId, rpc, ...head };
  }

  async #nodeAt(url: string): Promise<NodeProvider> {
    const node = this.#nodes.get(url) ?? (await connectNode(url));
    this.#nodes.set(url, node);
    return node;
  }

  async #planFor(sources: [Source, ...Source[]]): Promise<Plan> {
    const key = JSON.stringify(sources);
    if (this.#planned?.sources !== key) {
      this.#planned = {
        sources: key,
        plan: await makePlan(sources, await this.#nodeAt(sources[0].rpcUrl), this.options.labelsPath),
      };
    }
    return this.#planned.plan;
  }

  async #runOn(plan: Plan, schema: string): Promise<Run> {
    const run = this.#run;
    const { log, folder, logRange } = this.options;
    if (
      run?.schema === schema &&
      run.plan === plan &&
      run.ponder.exitCode === undefined &&
      (!run.progress.isStuck || run.ponder.waitingFor)
    )
      return run;

    const exitCode = run?.ponder.exitCode;
    await this.#endRun();
    if (run && exitCode !== undefined) {
      log(`The indexer stopped, and starts again: ${run.ponder.lastError || `exit code ${exitCode}`}`);
      // A failure that comes twice lies in what is stored, unless a database server can be the cause.
      const isOwnFault = exitCode === 1 || this.store.database.kind === "pglite";
      if (++this.#failures === 2 && isOwnFault) await this.store.discard(schema);
      await sleep(Math.min(100 * 2 ** this.#failures, MAX_RESTART_PAUSE_MS), undefined, {
        signal: this.#stopping.signal,
      });
    } else if (run) {
      log(
        run.schema === schema
          ? "The indexer starts again"
          : "The chain or the settings have changed, so the index is built again",
      );
    }

    await this.store.prepare();
    const root = await makeAppFolder(folder);
    this.#stopping.signal.throwIfAborted();
    const { chains, labels, labelsFile } = plan;
    const ponder = await PonderProcess.start(root, {
      chains,
      labels,
      labelsFile,
      schema,
      logRange,
      database: this.store.database,
    });
    this.#run = { plan, schema, ponder, progress: new Progress(log, new Statistics(this.store)) };
    return this.#run;
  }

  async #endRun(): Promise<void> {
    const run = this.#run;
    this.#run = undefined;
    this.status = { state: "starting", chains: [] };
    await run?.ponder.stop();
  }
}
