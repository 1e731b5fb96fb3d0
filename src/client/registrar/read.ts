import { dataSlice, id } from "ethers";
import { readLogs } from "../../chain/logs";
import { ROLES } from "../../chain/managed";
import { addressInWord } from "../../names/address";
import { hashedLabel, splitName } from "../../names/hash";
import { isNormalName, parseName } from "../../names/normalize";
import { firstText } from "../../names/text";
import { type Context, signerAddress } from "../context";
import { toAddress } from "../resolve";
import { findRegistrar } from "./find";
import { foreseeRefusals } from "./rules";

export interface RegistrarState {
  tld: string;
  address: string;
  managed: boolean;
  /** Null for an open registrar, whose lists are empty. */
  admin: string | null;
  issuers: string[];
  members: string[];
  /** Whole names, such as `payroll.corp`. */
  reserved: string[];
}

export type RegistrarRole = "admin" | keyof typeof ROLES;

/** Who may register under `tld`, and which names are kept back. */
export async function show(context: Context, input: string): Promise<RegistrarState> {
  const { tld, address, blockNumber: fromBlock, admin, contract } = await findRegistrar(context, input);
  const roleChanged = contract.interface.getEvent("RoleChanged").topicHash;
  const topics = [[roleChanged, contract.interface.getEvent("ReservationChanged").topicHash]];
  const logs = admin ? await readLogs(context.rpc, { address, fromBlock, topics }) : [];

  const roles = new Map<string, bigint>();
  const reserved = new Map<string, string>();
  for (const { topics, data } of logs) {
    const [event, subject = ""] = topics;
    if (event === roleChanged) roles.set(addressInWord(subject), BigInt(data));
    else if (BigInt(dataSlice(data, 32, 64))) reserved.set(subject, labelToShow(firstText(data), subject));
    else reserved.delete(subject);
  }
  const having = (role: bigint): string[] =>
    [...roles.keys()].filter((account) => roles.get(account) === role);
  return {
    tld,
    address,
    managed: admin !== undefined,
    admin: admin ?? null,
    issuers: having(ROLES.issuer),
    members: having(ROLES.member),
    reserved: [...reserved.values()].map((label) => `${label}.${tld}`).sort(),
  };
}

/** What `account` is to the registrar of `tld`. Null under an open registrar. */
export async function roleOf(context: Context, tld: string, account: string): Promise<RegistrarRole | null> {
  const [{ admin, contract }, address] = await Promise.all([
    findRegistrar(context, tld),
    toAddress(context, account),
  ]);
  if (!admin) return null;
  if (admin === address) return "admin";
  const role = await contract.roleOf(address);
  if (role === ROLES.none) return "none";
  return role === ROLES.issuer ? "issuer" : "member";
}

/** Why a managed registrar would refuse the free name to `account`, by default the signer, and whom to ask. Or null. */
export async function whyNotRegister(
  context: Context,
  input: string,
  account?: string,
): Promise<string | null> {
  const name = parseName(input);
  const address = await (account === undefined ? signerAddress(context) : toAddress(context, account));
  return (await foreseeRefusals(context, splitName(name).parent, [name], address)).get(name) ?? null;
}

/** A label that is not in normal form must not pass for the one that it resembles, which is not reserved. */
function labelToShow(text: string | undefined, labelhash: string): string {
  const isPlain = text !== undefined && id(text) === labelhash && !text.includes(".") && isNormalName(text);
  return isPlain ? text : hashedLabel(labelhash);
}
