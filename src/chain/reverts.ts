import { type ErrorDescription, Interface, isHexString, ZeroAddress } from "ethers";
import { NamesteadError } from "../errors";
import { namehash } from "../names/hash";
import { abis } from "./contracts";

/** A contract refused a call. */
export class RevertError extends NamesteadError {
  override name = "RevertError";

  /** @param errorName The Solidity error, such as `NameTaken`, when it is one of Namestead's. */
  constructor(
    message: string,
    readonly errorName?: string,
  ) {
    super(message);
  }
}

/** What a managed registrar's refusals say, also when they are foreseen and nothing is sent. */
export const managedRefusals = {
  notMember: (account: unknown, admin: unknown, what = "names here"): string =>
    `${account} may not register ${what}. Ask the registrar's admin, ${admin}, to allow it.`,
  reserved: (name: string, admin: unknown): string =>
    `${name} is reserved. Ask an issuer or the registrar's admin, ${admin}, to register it for you.`,
  notAdmin: (account: unknown, admin: unknown): string =>
    `Only the registrar's admin may do this, and that is ${admin}, not ${account}.`,
};

type Sentence = (args: readonly unknown[], nameOf: (node: unknown) => string) => string;

const sentences: Record<string, Sentence> = {
  Error: ([reason]) => `The contract refused: ${reason}`,
  NameTaken: ([node, owner], nameOf) => `${nameOf(node)} is owned by ${owner}.`,
  NotMember: ([caller, admin]) => managedRefusals.notMember(caller, admin),
  NameReserved: ([node, admin], nameOf) => managedRefusals.reserved(nameOf(node), admin),
  NotIssuer: ([caller, admin]) => `${caller} may not take names back. Ask the registrar's admin, ${admin}.`,
  NotRegistrarAdmin: ([caller, admin]) => managedRefusals.notAdmin(caller, admin),
  NotNodeOwner: ([node, caller], nameOf) =>
    `${caller} is neither the owner of ${nameOf(node)} nor an operator of its owner.`,
  NotRecordWriter: ([node, caller], nameOf) => `${caller} may not write the records of ${nameOf(node)}.`,
  NotReverseClaimant: ([account, caller]) => `${caller} may not set the primary name of ${account}.`,
  NotRootOwner: ([caller]) => `Only the owner of the root may do this, and ${caller} is not.`,
  OwnableUnauthorizedAccount: ([caller]) =>
    `${caller} is not the admin of that contract. "namestead doctor" shows who is.`,
  FallbackAlreadyClosed: () => "The fallback to the old registry has been closed.",
  ParentStartedHere: ([parent], nameOf) =>
    `Only the owner of ${nameOf(parent)} may copy names beneath it, since it was first registered in the new registry.`,
  FailedCall: () =>
    "The contract failed without a reason. The change may need more gas than one transaction can have.",
  SelfApproval: ([account]) => `${account} cannot approve itself.`,
  InvalidContentType: ([type]) => `An ABI's content type is a power of two, and ${type} is not.`,
  MalformedDNSRecord: ([offset]) =>
    `The DNS record at byte ${offset} is cut short, or its name is compressed.`,
  OffchainLookupUnsupported: ([resolver]) =>
    `The resolver ${resolver} asks for an off-chain lookup (EIP-3668), which this deployment's UniversalResolver is too old to follow. The root's owner can replace it with "namestead deploy --upgrade".`,
  Unauthorised: ([node, caller], nameOf) => `${caller} may not change ${nameOf(node)} in the wrapper.`,
  OperationProhibited: ([node], nameOf) =>
    `A fuse forbids this change to ${nameOf(node)}. See "namestead fuses".`,
  NameNotAvailable: ([label]) => `${label}.eth is not available.`,
  InsufficientValue: () => "The price has risen since it was shown, and was not paid. Try again.",
  CommitmentTooNew: () => "The commitment is not yet old enough to be used. Try again in a minute.",
  CommitmentTooOld: () => "The commitment is too old to be used. Try again, which makes a new one.",
  ERC721InvalidReceiver: ([to]) => `${to} does not accept ERC-721 tokens, so it cannot be given a .eth name.`,
  ERC1155InvalidReceiver: ([to]) =>
    `${to} does not accept ERC-1155 tokens, so it cannot be given a wrapped name.`,
  ValueTooLarge: ([size]) => `The value has ${size} bytes, and the limit is 4096.`,
  WriteForbidden: ([account, mint]) => `${account} does not let the mint ${mint} write its keys.`,
  DeleteForbidden: ([account, mint]) => `${account} does not let the mint ${mint} delete its keys.`,
  NotMint: ([caller]) => `${caller} is not a mint.`,
  NotOwner: ([caller]) => `${caller} is not the owner of ANSIBLE.`,
  LastMint: ([mint]) => `${mint} is the last mint. Appoint another first.`,
  OwnerIsMint: ([owner]) => `${owner} is the owner of ANSIBLE, and stays a mint until it hands over.`,
  NoSuchVote: ([question, mint]) => `${mint} has no open vote on ${question}.`,
  WrongRound: ([, round, current]) =>
    `The vote was for round ${round}, but the question is in round ${current}. See "namestead mint votes".`,
  InvalidPercent: ([percent]) => `A sweep takes from 1 to 100 percent, not ${percent}.`,
  InsufficientBalance: ([balance, needed]) => `ANSIBLE holds ${balance} wei, which is less than ${needed}.`,
  SafeERC20FailedOperation: ([token]) => `The token ${token} refused the transfer.`,
  ZeroAddress: () => `${ZeroAddress} cannot be used here.`,
  ZeroPeriod: () => "The faucet's period cannot be zero.",
};

let knownErrors: Interface | undefined;

/** The Solidity error behind a failed call, when it is one of Namestead's. */
export function decodeRevert(error: unknown): ErrorDescription | undefined {
  const data = revertDataOf(error);
  knownErrors ??= new Interface(
    Object.values(abis)
      .flat()
      .filter(({ type }) => type === "error"),
  );
  try {
    return (data && knownErrors.parseError(data)) || undefined;
  } catch {
    return undefined;
  }
}

/** A revert as a sentence, in which the nodes of `names` appear as names. Undefined for any other failure. */
export function explainRevert(error: unknown, names: readonly string[] = []): RevertError | undefined {
  const revert = decodeRevert(error);
  if (!revert) return undefined;

  const nameOf = (node: unknown): string => {
    const name = ["", ...names].find((candidate) => namehash(candidate) === node);
    return name === "" ? "the root" : (name ?? `the name with node ${node}`);
  };
  const sentence = sentences[revert.name]?.(revert.args, nameOf);
  return new RevertError(
    sentence ?? `The contract refused with ${revert.name}(${revert.args.join(", ")}).`,
    revert.name,
  );
}

/** Nodes, wallets and Hardhat each nest revert data at another depth. Nethermind puts it into a sentence. */
function revertDataOf(error: unknown, depth = 0): string | undefined {
  if (typeof error === "string")
    return error.match(/^(?:execution )?revert(?:ed)?:? (0x[0-9a-f]{8,})\b/i)?.[1];
  if (typeof error !== "object" || error === null || depth > 4) return undefined;
  const { data, error: inner, info, cause, message } = error as Record<string, unknown>;
  if (isHexString(data) && data !== "0x") return data;
  return [data, inner, info, cause, message].map((nested) => revertDataOf(nested, depth + 1)).find(Boolean);
}
