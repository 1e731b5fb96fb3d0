// A genesis block has state, but no transactions and no logs. So `namestead genesis` leaves a record in
// that state, as the code of an address, and every reader of logs takes the record's for those of block 0.
import type { Requester } from "./lag";
import type { Manifest } from "./manifest";

/** The end of keccak256("namestead.genesis"). Nobody has its key, so only a genesis file can give it code. */
export const RECORD_ADDRESS = "0xEAE9A72237Ff86870991ce212D012B7BaEb1DD10";

/** The transaction hash of the record's logs. No node has such a transaction. */
export const GENESIS_TRANSACTION = `0x${"0".repeat(64)}`;

/** STOP, so that the record cannot be run, and the version of its format. The rest is JSON. */
const PREFIX = "0x0001";

export interface GenesisRecord {
  /** The account that the deployment ran as. */
  deployer: string;
  /** The genesis hash depends on the record, so the record cannot name its chain. */
  manifest: Omit<Manifest, "chainId" | "genesisHash">;
  /** What the deployment emitted, in order. */
  logs: Array<{ address: string; topics: string[]; data: string }>;
}

export function encodeGenesisRecord(record: GenesisRecord): string {
  const bytes = new TextEncoder().encode(JSON.stringify(record));
  return PREFIX + Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Undefined on a chain that was not started from a file of `namestead genesis`. */
export async function readGenesisRecord(rpc: Requester): Promise<GenesisRecord | undefined> {
  // The code never changes, and a node may have dropped the state of block 0.
  const code = (await rpc.send("eth_getCode", [RECORD_ADDRESS, "latest"])) as string;
  if (!code.startsWith(PREFIX)) return undefined;
  const bytes = Uint8Array.from(code.slice(PREFIX.length).match(/../g) ?? [], (hex) => Number(`0x${hex}`));
  return JSON.parse(new TextDecoder().decode(bytes)) as GenesisRecord;
}
