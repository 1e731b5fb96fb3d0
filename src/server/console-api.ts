// What the console's pages get from the server. The browser and the server both compile this file.
import type { Manifest } from "../chain/manifest";
import type { Delegate } from "../client/approvals";
import type { MintAccess } from "../client/kv";
import type { OpenVote } from "../client/mints";
import type { IndexStatus } from "../indexer/status";

/** GET /api/config */
export interface ConsoleConfig {
  manifest: Manifest;
  /** Null unless the operator has said that it is public. */
  rpcUrl: string | null;
  /** The addresses that the embedded chain signs for. Empty on any other chain. */
  devAccounts: string[];
  /** Where browsers may fetch avatars, written as in `ORIGINS`. */
  avatarOrigins: string[];
}

/** GET /api/status, and GET /ready */
export interface PublicStatus extends Omit<IndexStatus, "problem"> {
  ready: boolean;
  /** The reason stays in the log, because it can name the node. */
  isHeldUp: boolean;
}

/** GET /api/resolve?name= */
export interface ResolvedName {
  address: string;
}

/** GET /api/refusal?name=&account= */
export interface Refusal {
  /** Why the name's registrar would refuse the account, and whom to ask. */
  refusal: string | null;
}

/** GET /api/price?name=&duration= Amounts are in wei. */
export interface Quote {
  total: string;
  premium: string;
}

/** GET /api/rights?name=&account=&beneath= With `beneath`, it is about the subnames alone. */
export interface Rights {
  mayTakeBack: boolean;
}

/** GET /api/delegates?name= */
export interface Delegates {
  delegates: Delegate[];
}

/** GET /api/registrar?name= */
export type { RegistrarState } from "../client/registrar/read";

/** GET /api/governance */
export interface Governance {
  owner: string | null;
  mints: string[];
  votes: OpenVote[];
  faucet: { balance: string; limits: string };
}

/** GET /api/access/:account */
export interface AccessSettings {
  default: MintAccess;
  mints: Array<MintAccess & { mint: string; isOverride: boolean }>;
}
