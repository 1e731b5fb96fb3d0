import { id } from "ethers";
import { readLogs } from "../../chain/logs";
import { NamesteadError } from "../../errors";
import { addressInWord } from "../../names/address";
import { labelhash, splitName } from "../../names/hash";
import { parseName } from "../../names/normalize";
import type { Reader } from "../survey/read-many";
import { lapseSentence } from "./sentences";
import { findLapse, hasEth, type NameStatus, readTenures } from "./tenure";

export const TOKEN_TRANSFER = id("Transfer(address,address,uint256)");

/** Who has `name`, until when, and whether it is wrapped. */
export async function getStatus(reader: Reader, input: string): Promise<NameStatus> {
  const name = parseName(input);
  return (await readStatuses(reader, [name])).get(name) as NameStatus;
}

/** The status of these names, and of all above them. */
async function readStatuses(reader: Reader, names: readonly string[]): Promise<Map<string, NameStatus>> {
  const statuses = await readTenures(reader, names);
  const inGrace = [...statuses.values()].filter(({ state, wrapped }) => state === "grace" && !wrapped);
  const registrar = reader.manifest.contracts.BaseRegistrarImplementation;
  if (!registrar || inGrace.length === 0) return statuses;

  const byId = new Map(inGrace.map((status) => [labelhash(splitName(status.name).label), status]));
  const topics = byId.size === 1 ? [TOKEN_TRANSFER, null, null, ...byId.keys()] : [TOKEN_TRANSFER];
  for (const log of await readLogs(reader.rpc, {
    address: registrar.address,
    fromBlock: registrar.blockNumber,
    topics,
  })) {
    const [, , to = "", tokenId = ""] = log.topics;
    const status = byId.get(tokenId);
    if (status) status.owner = addressInWord(to);
  }
  return statuses;
}

export async function assertNotLapsed(reader: Reader, name: string): Promise<void> {
  const lapse = await findLapse(reader, name);
  if (lapse) throw new NamesteadError(lapseSentence(lapse));
}

/** Whether the registry's entry is not all that there is to know of a name. */
export const hasTerms = ({ wrapped, expiry, fuses, lapsedName }: NameStatus): boolean =>
  wrapped || expiry !== null || fuses.length > 0 || lapsedName !== null;

/** Of these names and those above them, the ones that have terms. Without `.eth` there are none, and nothing is read. */
export async function readTerms(reader: Reader, names: readonly string[]): Promise<Map<string, NameStatus>> {
  if (!hasEth(reader.manifest) || names.length === 0) return new Map();
  return new Map([...(await readStatuses(reader, names))].filter(([, status]) => hasTerms(status)));
}

export const findTerms = async (reader: Reader, name: string): Promise<NameStatus | undefined> =>
  (await readTerms(reader, [name])).get(name);
