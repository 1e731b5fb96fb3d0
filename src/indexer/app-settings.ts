/** The variable in which the Ponder process gets its `AppSettings`, as JSON. */
export const SETTINGS_VARIABLE = "NAMESTEAD_INDEXER";

/** The contracts that rent out the names under `eth`, and wrap any name. */
export interface EthSettings {
  registrar: string;
  controller: string;
  wrapper: string;
}

/** A registry, and the part of the name tree that it speaks for. Addresses and hashes are lowercase. */
export interface SourceSettings {
  /** The name beneath which its word counts. The root deployment's is "". */
  name: string;
  node: string;
  /** Undefined for the root. */
  parent?: { node: string; labelhash: string };
  registry: string;
  oldRegistry?: string;
  /** Zero with an old registry, whose age is unknown. */
  startBlock: number;
  /** The registry's constructor makes its deployer the root's owner without an event. */
  firstRootOwner?: string;
  /** The address of each FIFS registrar, by its node. */
  registrars: Record<string, string>;
  /** The contracts that emit labels. */
  labelSources: string[];
  reverseRegistrar: string;
  linkResolver?: string;
  ansible: string;
  eth?: EthSettings;
}

export interface ChainSettings {
  id: number;
  rpcUrl: string;
  sources: SourceSettings[];
}

export type DatabaseSettings = (
  | { kind: "pglite"; directory: string; lock: string }
  | { kind: "postgres"; url: string }
) & {
  /** Where pg_trgm is, as SQL. Undefined when it cannot be had. */
  trigramSchema?: string;
  /** The file from which PGlite loads it. */
  trigramArchive?: string;
};

export interface AppSettings {
  /** The root chain comes first. */
  chains: ChainSettings[];
  database: DatabaseSettings;
  schema: string;
  /** Labels that are known from the manifests. */
  labels: string[];
  /** A word list with one more label on each line. */
  labelsFile?: string;
  /** The most blocks to ask the logs of at once. */
  logRange?: number;
}

/** The first message to the Ponder process. */
export interface Launch {
  root: string;
  args: string[];
  settings: AppSettings;
}

export type Row = Record<string, unknown>;

/** PGlite lives inside the Ponder process, so the server's queries travel there. */
export interface QueryRequest {
  id: number;
  sql: string;
  params: unknown[];
}

export type AppMessage =
  /** It has become the only writer of its schema in Postgres. */
  | { type: "claimed" }
  | { type: "open" }
  /** Sent again and again while the node keeps Ponder waiting. */
  | { type: "waiting"; reason: string }
  | { type: "rows"; id: number; rows: Row[] }
  | { type: "failed"; id: number; message: string };
