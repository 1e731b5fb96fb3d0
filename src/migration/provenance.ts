import { ZeroAddress } from "ethers";
import type { Tree } from "../client/survey/assigned-nodes";
import { childNode } from "../names/hash";
import { IN_MEMORY, Lists, type Table } from "../scratch/table";

/** A write to one of the registries, which are numbered from the oldest. Addresses are in lowercase. */
export type Write = { registry: number; block: number } & (
  | { kind: "assign"; parent: string; labelhash: string; owner: string }
  | { kind: "transfer"; node: string; owner: string }
  | { kind: "update"; node: string }
  | { kind: "close" }
);

/** How a name came to stand beneath another without the consent of that one's owner. */
export interface Intrusion {
  /** Who held the other name in an old registry. */
  by: string;
  /** The node of the other name. */
  beneath: string;
  /** Whether it was there already when the other name was registered as a free one. */
  isLeftover: boolean;
}

/** The nodes beneath which an old registry may go on giving out names. */
export interface Commons {
  nodes: ReadonlySet<string>;
  /** While one of these registrars holds such a node, only its members may register there. */
  managedRegistrars: ReadonlySet<string>;
}

interface Entry {
  owner: string;
  /** Who held the parent when it was assigned. */
  assignedBy: string;
  /** The registry in which that happened. A copy keeps it. */
  origin: number;
  intrusion?: Intrusion;
  /** What it was before an assignment in this block, which may turn out to be a loan. */
  before?: { block: number; entry: Entry };
}

const NOTHING: Entry = { owner: ZeroAddress, assignedBy: ZeroAddress, origin: 0 };

/**
 * Replays the writes to a registry and to those that it falls back to, in the order of the chain. Who holds
 * a parent today proves nothing, so each assignment is judged by who held it in each registry at that moment.
 */
export class Provenance {
  /** Every node that was assigned in any of the registries, parents first. */
  readonly tree: Tree;
  readonly #children: Lists<string>;
  readonly #entries: Array<Table<Entry>>;
  readonly #closed = new Set<number>();

  constructor(
    registries: number,
    private readonly commons: Commons,
    tables = IN_MEMORY,
  ) {
    this.tree = tables.table();
    this.#children = new Lists(tables);
    this.#entries = Array.from({ length: registries }, () => tables.table());
  }

  apply(write: Write): void {
    if (write.kind === "close") this.#closed.add(write.registry);
    else if (write.kind === "assign") this.#assign(write);
    else this.#rewrite(write);
  }

  /** The names that a stranger made or controls, by node. Some may since have been deleted. */
  intrusions(): Map<string, Intrusion> {
    const found = new Map<string, Intrusion>();
    for (const [node, { parent }] of this.tree) {
      const { intrusion } = this.#read(node);
      const inherited = found.has(parent) && this.#read(parent).owner !== ZeroAddress && found.get(parent);
      const cause = intrusion && this.#wrongsSomeone(intrusion) ? intrusion : inherited;
      if (cause) found.set(node, cause);
    }
    return found;
  }

  #wrongsSomeone({ by, beneath, isLeftover }: Intrusion): boolean {
    const { owner } = this.#read(beneath);
    return owner !== by && !(isLeftover && owner === ZeroAddress);
  }

  /** What `registry`, by default the newest, says of `node`. */
  #read(node: string, registry = this.#entries.length - 1): Entry {
    return this.#entries[registry]?.get(node) ?? (registry > 0 ? this.#read(node, registry - 1) : NOTHING);
  }

  #assign({ registry, block, parent, labelhash, owner }: Write & { kind: "assign" }): void {
    const node = this.#plant(parent, labelhash);
    const entries = this.#entries[registry];
    const previous = this.#read(node, registry);
    const intrusion = this.#judge(parent, registry);
    const fallsBack = registry > 0 && !this.#closed.has(registry);

    // Anyone may copy a name of their own, and the log is the same as if the parent's owner had assigned it.
    if (fallsBack && !entries?.has(node) && previous.owner === owner) {
      entries?.set(node, { ...previous, intrusion: previous.intrusion ?? intrusion });
      return;
    }
    entries?.set(node, {
      owner,
      assignedBy: this.#read(parent, registry).owner,
      origin: registry,
      // A name without an owner still resolves.
      intrusion: intrusion ?? (owner === ZeroAddress ? previous.intrusion : undefined),
      ...(previous.intrusion && { before: { block, entry: { ...previous, before: undefined } } }),
    });
    const isRegistered = previous.owner === ZeroAddress && owner !== ZeroAddress;
    if (fallsBack && isRegistered && !this.commons.nodes.has(node)) this.#markLeftovers(node, registry);
  }

  /** A first write carries the old entry over, and a transfer does not make a name any more rightful. */
  #rewrite(write: Write & { kind: "transfer" | "update" }): void {
    const entry = this.#read(write.node, write.registry);
    const owner = write.kind === "transfer" ? write.owner : entry.owner;
    const { block, entry: lent } = entry.before ?? {};
    const isReturned = write.kind === "transfer" && block === write.block && lent?.owner === owner;
    this.#entries[write.registry]?.set(write.node, { ...(isReturned ? lent : entry), owner });
  }

  /** What is wrong with a child that the holder of `parent` in `registry` assigns now. */
  #judge(parent: string, registry: number): Intrusion | undefined {
    const [there, here] = [this.#read(parent, registry), this.#read(parent)];
    if (there.owner === here.owner) return here.intrusion;

    const { nodes, managedRegistrars } = this.commons;
    if (nodes.has(parent) && !managedRegistrars.has(here.owner) && !there.intrusion) return undefined;
    return { by: there.owner, beneath: parent, isLeftover: false };
  }

  #markLeftovers(top: string, registry: number): void {
    for (const child of this.#children.get(top)) {
      const intrusion = { by: this.#read(child).assignedBy, beneath: top, isLeftover: true };
      const family = [child];
      for (const node of family) {
        const entry = this.#read(node, registry);
        if (entry.origin < registry && (!entry.intrusion || entry.intrusion.isLeftover))
          this.#amend(node, registry, { ...entry, intrusion });
        for (const below of this.#children.get(node)) family.push(below);
      }
    }
  }

  /** Replaces the entry that `registry` reads for `node`, in whichever registry that is. */
  #amend(node: string, registry: number, entry: Entry): void {
    this.#entries.findLast((entries, index) => index <= registry && entries.has(node))?.set(node, entry);
  }

  #plant(parent: string, labelhash: string): string {
    const node = childNode(parent, labelhash);
    if (this.tree.has(node)) return node;
    this.tree.set(node, { parent, labelhash });
    this.#children.add(parent, node);
    return node;
  }
}
