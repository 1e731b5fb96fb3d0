import { getAddress, id, ZeroAddress } from "ethers";
import type { Manifest } from "../../chain/manifest";
import { readBlock } from "../../chain/rpc";
import { nullIfZero } from "../../names/address";
import { ancestorsOf, childNode, labelhash, namehash, ROOT_NODE, splitName } from "../../names/hash";
import { type Read, type Reader, readMany } from "../survey/read-many";
import { FUSES, fusesIn } from "./fuse-names";
import { GRACE } from "./units";

export const ETH_NODE = namehash("eth");

const [OWNER, TOKEN, EXPIRY, REGISTRANT] = [
  "owner(bytes32)",
  "_tokens(uint256)",
  "nameExpires(uint256)",
  "ownerOf(uint256)",
].map((signature) => id(signature).slice(0, 10));

/** Who has a name, and on what terms, as of the newest block. */
export interface NameStatus {
  name: string;
  /** In its grace period a `.eth` name has expired, but is kept for its owner. After that it has lapsed. */
  state: "free" | "active" | "grace" | "lapsed";
  /** The holder of the name's token, or else its owner in the registry. A name that has lapsed has none. */
  owner: string | null;
  /** Who writes its records and subnames. Only for a `.eth` name that is not wrapped can this differ from `owner`. */
  manager: string | null;
  /** In seconds. Null for a name that has no expiry of its own. */
  expiry: number | null;
  wrapped: boolean;
  /** The fuses that are burned. */
  fuses: string[];
  /** The name itself or the one above it that has lapsed. */
  lapsedName: string | null;
}

/** What the registry, the wrapper and the registrar store for a name. Zero stands for none. */
interface Stored {
  inRegistry: string;
  token: { holder: string; fuses: number; expiry: number };
  lease: { registrant: string; expiry: number };
}

export const hasEth = ({ contracts }: Manifest): boolean => contracts.NameWrapper !== undefined;

/** Whether `name` is one that the registrar of `.eth` rents out. */
export const isRented = (manifest: Manifest, name: string): boolean =>
  hasEth(manifest) && namehash(splitName(name).parent) === ETH_NODE;

/** The status of the name that has lapsed or lies beneath one, and undefined for any other. */
export async function findLapse(reader: Reader, name: string): Promise<NameStatus | undefined> {
  const status = hasEth(reader.manifest) ? (await readTenures(reader, [name])).get(name) : undefined;
  return status?.state === "lapsed" ? status : undefined;
}

/**
 * The status of these names and of all above them, from calls alone. The registrar does not say who holds a
 * token in its grace period, so the owner of such a name is given as its manager: `readStatuses` mends that.
 */
export async function readTenures(
  reader: Reader,
  names: readonly string[],
): Promise<Map<string, NameStatus>> {
  const [stored, { timestamp }] = await Promise.all([
    readStored(reader, names),
    readBlock(reader.rpc, "latest"),
  ]);
  const statuses = new Map<string, NameStatus>();
  for (const [name, entry] of stored) {
    const status = interpret(name, entry, reader.manifest, timestamp);
    const lapsedName = statuses.get(splitName(name).parent)?.lapsedName ?? status.lapsedName;
    const nobodys = {
      state: "lapsed" as const,
      owner: null,
      manager: null,
      wrapped: false,
      fuses: [],
      lapsedName,
    };
    statuses.set(name, lapsedName ? { ...status, ...nobodys } : status);
  }
  return statuses;
}

/** It follows `Token.asOfNow` and `WrapperState._read`. `getData` would not tell a lapsed name from a free one. */
function interpret(
  name: string,
  { inRegistry, token, lease }: Stored,
  manifest: Manifest,
  now: number,
): NameStatus {
  const isHeld = token.holder !== ZeroAddress && inRegistry === manifest.contracts.NameWrapper?.address;
  const endsAtExpiry = isHeld && (token.fuses & FUSES["parent-cannot-control"]) !== 0;
  const hasEnded = endsAtExpiry && token.expiry < now;
  const wrapped = isHeld && !hasEnded;
  const fuses = token.expiry < now ? [] : fusesIn(token.fuses);
  const manager = nullIfZero(wrapped ? token.holder : inRegistry);
  const common = { name, owner: manager, manager, wrapped, fuses };

  if (lease.expiry === 0) {
    const expiry = endsAtExpiry ? token.expiry : null;
    return { ...common, state: manager ? "active" : "free", expiry, lapsedName: hasEnded ? name : null };
  }
  return {
    ...common,
    ...(!wrapped && { owner: nullIfZero(lease.registrant) ?? manager, fuses: [] }),
    state: lease.expiry > now ? "active" : "grace",
    expiry: lease.expiry,
    lapsedName: lease.expiry + GRACE < now ? name : null,
  };
}

/** Parents come first. */
async function readStored(reader: Reader, names: readonly string[]): Promise<Map<string, Stored>> {
  const { ENSRegistry, NameWrapper, BaseRegistrarImplementation } = reader.manifest.contracts;
  const nodes = new Map<string, string>();
  const reads = new Map<string, Read>();
  const ask = (name: string, contract: { address: string } | undefined, selector = "", word = ""): unknown =>
    contract &&
    reads.set(selector + name, {
      to: contract.address,
      data: selector + word.slice(2),
      mayFail: selector === REGISTRANT,
    });

  for (const name of new Set(names.flatMap((one) => [...ancestorsOf(one), one]))) {
    const { label, parent } = splitName(name);
    const [above, hash] = [nodes.get(parent) ?? ROOT_NODE, labelhash(label)];
    const node = name === "" ? ROOT_NODE : childNode(above, hash);
    nodes.set(name, node);
    ask(name, ENSRegistry, OWNER, node);
    ask(name, NameWrapper, TOKEN, node);
    if (above === ETH_NODE)
      for (const getter of [EXPIRY, REGISTRANT]) ask(name, BaseRegistrarImplementation, getter, hash);
  }

  const answers = await readMany(reader, [...reads.values()]);
  const words = new Map([...reads.keys()].map((key, index) => [key, answers[index]?.slice(2)]));
  return new Map(
    [...nodes.keys()].map((name) => {
      const wordOf = (selector = ""): bigint => BigInt(`0x${words.get(selector + name) || "0"}`);
      const token = wordOf(TOKEN);
      const stored = {
        inRegistry: addressOf(wordOf(OWNER)),
        token: {
          holder: addressOf(token),
          fuses: Number(BigInt.asUintN(32, token >> 160n)),
          expiry: Number(token >> 192n),
        },
        lease: { registrant: addressOf(wordOf(REGISTRANT)), expiry: Number(wordOf(EXPIRY)) },
      };
      return [name, stored];
    }),
  );
}

const addressOf = (word: bigint): string =>
  word === 0n ? ZeroAddress : getAddress(`0x${BigInt.asUintN(160, word).toString(16).padStart(40, "0")}`);
