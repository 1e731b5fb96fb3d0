import { type IndexView, readIndexedHeads } from "./layout";
import type { Statistics } from "./statistics";
import type { ChainStatus, IndexStatus } from "./status";
import type { ChainHead } from "./store";

const REPORT_INTERVAL_MS = 3000;

/** How many checks in a row may find the index behind and unmoved. A check takes a second or more. */
const STALLED_AFTER = 15;
const STUCK_AFTER = 120;

/** A busy chain moves on during each check, so the index has caught up once it has a head this recent. */
const RECENT_HEADS_MS = 1500;

/** Follows one run of Ponder to the head of the chains. Ponder's own /ready comes 30 blocks early. */
export class Progress {
  isFollowing = false;

  #hasReported = false;
  #reportedAt = Date.now();
  #recent: Array<{ at: number; heads: ChainHead[] }> = [];
  #lastIndexed = "";
  #unmoved = 0;

  constructor(
    private readonly log: (line: string) => void,
    private readonly statistics: Statistics,
  ) {}

  get isStalled(): boolean {
    return this.#unmoved >= STALLED_AFTER;
  }

  /** Whether it has stalled for longer than the largest block takes, so that only a new run can help. */
  get isStuck(): boolean {
    return this.#unmoved >= STUCK_AFTER;
  }

  async measure(view: IndexView | undefined, heads: ChainHead[]): Promise<IndexStatus> {
    const now = Date.now();
    this.#recent = [...this.#recent.filter(({ at }) => now - at <= RECENT_HEADS_MS), { at: now, heads }];

    const indexed = view ? await readIndexedHeads(view) : [];
    const chains = heads.map(({ chainId, number }) => {
      const indexedBlock = indexed.find((head) => head.chainId === chainId)?.number ?? null;
      // The index can be ahead of a head that was read a moment ago.
      return { chainId, indexedBlock, headBlock: Math.max(number, indexedBlock ?? 0) };
    });
    if (!view) {
      this.#reportedAt = now;
      return { state: "starting", chains };
    }

    const [meta] = await view.query(
      `select value->>'is_ready' = '1' as backfilled from "${view.schema}"._ponder_meta`,
    );
    const reaches = (earlier: ChainHead[]): boolean =>
      chains.every(({ indexedBlock }, index) => (indexedBlock ?? -1) >= (earlier[index]?.number ?? 0));
    const isLive = meta?.backfilled === true;
    if (isLive) await this.statistics.refresh(view);
    if (!this.isFollowing && isLive && this.#recent.some((sample) => reaches(sample.heads))) {
      this.isFollowing = true;
      if (this.#hasReported) this.log("The index has reached the head");
    }

    const position = JSON.stringify(indexed);
    this.#unmoved = isLive && !reaches(heads) && position === this.#lastIndexed ? this.#unmoved + 1 : 0;
    this.#lastIndexed = position;

    if (!this.isFollowing && now - this.#reportedAt >= REPORT_INTERVAL_MS) {
      [this.#reportedAt, this.#hasReported] = [now, true];
      this.log(`Indexing ${chains.map(describe).join(", ")}`);
    }
    return { state: this.isFollowing ? "following" : "backfilling", chains };
  }
}

function describe({ chainId, indexedBlock, headBlock }: ChainStatus): string {
  const block = indexedBlock ?? 0;
  return `chain ${chainId}: block ${block} of ${headBlock} (${Math.floor((100 * block) / Math.max(headBlock, 1))}%)`;
}
