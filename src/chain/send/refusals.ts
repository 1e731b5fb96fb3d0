import { NamesteadError } from "../../errors";

/** Why a node turns a transaction down, in the words of geth, Besu, Nethermind, Reth, Anvil and Hardhat. The first match counts. */
const WORDINGS = {
  known: /already ?known|known transaction|already imported/i,
  nonceTaken: /nonce (is )?too low|OldNonce|replacement|nonce has already been used/i,
  noRoom:
    /too distant|too far|TooFar|pool is full|out of capacity|account limit|in-flight|nonce too high|nonce ?gap|gapped|queued cost|lower nonce/i,
  notReady: /not yet in sync|sync is still in progress|is syncing|^Syncing/i,
  feeCap: /configured cap|fee cap exceeded/i,
  underpriced:
    /underpriced|FeeTooLow|below .*(minimum|base fee)|less than block base fee|(price|fee\w*) .*too low/i,
  tooLarge: /size|too (large|big)|gas ?limit|\bcap\b/i,
};

export type RefusalKind = keyof typeof WORDINGS | "other";

/** The node answered that it does not take a transaction, so that one will not be mined. */
export class RefusalError extends NamesteadError {
  override name = "RefusalError";
  readonly kind: RefusalKind;

  constructor(
    readonly said: string,
    advice = "",
    options?: ErrorOptions,
  ) {
    super(`The transaction was not accepted: ${said.replace(/\.$/, "")}.${advice && ` ${advice}`}`, options);
    this.kind = (Object.entries(WORDINGS).find(([, words]) => words.test(said))?.[0] ??
      "other") as RefusalKind;
  }

  /** The same refusal, with what to do about it. */
  advising(advice: string): RefusalError {
    return new RefusalError(this.said, advice, { cause: this.cause });
  }

  /** Whether the node would take the same work in parts. */
  get isAboutSize(): boolean {
    return this.kind === "tooLarge" || this.kind === "feeCap";
  }
}
