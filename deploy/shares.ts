// A multisig that owns the root cannot create contracts, and no key has its rights. So they share a deployment:
// a key prepares the contracts, and the multisig's batch wires them in.
import { ENSRegistry__factory } from "../src/chain/contracts";
import type { DraftManifest } from "../src/chain/manifest";
import type { Rpc } from "../src/chain/rpc";
import { NamesteadError, UsageError } from "../src/errors";
import { ROOT_NODE } from "../src/names/hash";
import type { Action } from "./step";

/** What a run may do. */
export type Share = "all" | "creations" | "calls";

export function shareOf(prepare: boolean | undefined, isProposing: boolean): Share {
  if (prepare && isProposing)
    throw new UsageError("--prepare sends transactions. Run it with a key, and then --propose.");
  if (prepare) return "creations";
  return isProposing ? "calls" : "all";
}

/** The account for which contracts are prepared. */
export async function readRootOwner(rpc: Rpc, { contracts }: DraftManifest): Promise<string> {
  if (contracts.ENSRegistry)
    return ENSRegistry__factory.connect(contracts.ENSRegistry.address, rpc).owner(ROOT_NODE);
  throw new UsageError(`--prepare adds to a deployment, and there is none. ${DEPLOY_FIRST}`);
}

const DEPLOY_FIRST = "Deploy with a key, and give --owner the multisig's address.";

/** The actions of a step that fall to this run. If that is not all of them, the run ends after them. */
export function ownActions(share: Share, due: Action[], hasDoneAny: boolean): Action[] {
  if (share === "creations") return due.filter(({ creates }) => creates);
  const creation = due.find(({ creates }) => creates);
  if (share === "all" || !creation) return due;
  if (hasDoneAny) return [];

  const isNew =
    creation.creates && "contract" in creation.creates && creation.creates.contract === "ENSRegistry";
  const advice = isNew
    ? DEPLOY_FIRST
    : "Run this command with --prepare and any funded key, in place of --from and --propose. Then propose again.";
  throw new NamesteadError(
    `Cannot propose to ${creation.title}: a batch cannot create a contract. ${advice}`,
  );
}
