import { dataSlice, getAddress, id } from "ethers";
import { readLogs, streamLogs } from "../../chain/logs";
import { NamesteadError } from "../../errors";
import { labelhash, splitName } from "../../names/hash";
import { parseName } from "../../names/normalize";
import { IN_MEMORY, type Table, type Tables } from "../../scratch/table";
import type { Reader } from "../survey/read-many";
import { lapseSentence } from "./sentences";
import { findLapse, hasEth, type NameStatus, readTenures } from "./tenure";

export const TOKEN_TRANSFER = id("Transfer(address,address,uint256)");

/** Who has `name`, until when, and whether it is wrapped. */
export async function getStatus(reader: Reader, input: string): Promise<NameStatus> {
  const name = parseName(input);
  return (await readStatuses(reader, [name])).get(name) as NameStatus;
}

/** Gives at least the last holders of these tokens of the registrar, by id. Addresses are in lowercase. */
export type FindRegistrants = (tokenIds: string[]) => Promise<Table<string>>;

/** The status of these names, and of all above them. */
async function readStatuses(
  reader: Reader,
  names: readonly string[],
  findRegistrants: FindRegistrants = (ids) =>
    readRegistrants(reader, IN_MEMORY, ids.length === 1 ? ids[0] : undefined),
): Promise<Map<string, NameStatus>> {
  const statuses = await readTenures(reader, names);
  const inGrace = [...statuses.values()].filter(({ state, wrapped }) => state === "grace" && !wrapped);
  if (inGrace.length === 0) return statuses;

  const byId = new Map(inGrace.map((status) => [labelhash(splitName(status.name).label), status]));
  const registrants = await findRegistrants([...byId.keys()]);
  for (const [tokenId, status] of byId) {
    const registrant = registrants.get(tokenId);
    if (registrant) status.owner = getAddress(registrant);
  }
  return statuses;
}

/** The last holder of one of the registrar's tokens, or of each. */
export async function readRegistrants(
  { manifest, rpc }: Reader,
  tables: Tables,
  only?: string,
): Promise<Table<string>> {
  const registrants = tables.table<string>();
  const registrar = manifest.contracts.BaseRegistrarImplementation;
  if (!registrar) return registrants;

  const source = { address: registrar.address, fromBlock: registrar.blockNumber };
  const logs = only
    ? await readLogs(rpc, { ...source, topics: [TOKEN_TRANSFER, null, null, only] })
    : streamLogs(rpc, { ...source, topics: [TOKEN_TRANSFER] });
  for await (const { topics } of logs) {
    const [, , to = "", tokenId = ""] = topics;
    registrants.set(tokenId, dataSlice(to, 12));
  }
  return registrants;
}

export async function assertNotLapsed(reader: Reader, name: string): Promise<void> {
  const lapse = await findLapse(reader, name);
  if (lapse) throw new NamesteadError(lapseSentence(lapse));
}

/** Whether the registry's entry is not all that there is to know of a name. */
export const hasTerms = ({ wrapped, expiry, fuses, lapsedName }: NameStatus): boolean =>
  wrapped || expiry !== null || fuses.length > 0 || lapsedName !== null;

/** Of these names and those above them, the ones that have terms. Without `.eth` there are none, and nothing is read. */
export async function readTerms(
  reader: Reader,
  names: readonly string[],
  findRegistrants?: FindRegistrants,
): Promise<Map<string, NameStatus>> {
  if (!hasEth(reader.manifest) || names.length === 0) return new Map();
  return new Map(
    [...(await readStatuses(reader, names, findRegistrants))].filter(([, status]) => hasTerms(status)),
  );
}

export const findTerms = async (reader: Reader, name: string): Promise<NameStatus | undefined> =>
  (await readTerms(reader, [name])).get(name);
