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

/** Like the registrars, these give their creator no right. Any other contract would leave one with the key that prepared it. */
const PREPARABLE = [
  "BatchRegistrar",
  "UniversalResolver",
  "Multicall3",
  "DefaultReverseRegistrar",
  "LinkResolver",
];

const contractOf = ({ creates }: Action): string | undefined =>
  creates && "contract" in creates ? creates.contract : undefined;

/** The actions of a step that fall to this run. If that is not all of them, the run ends after them. */
export function ownActions(share: Share, due: Action[], hasDoneAny: boolean): Action[] {
  if (share === "all") return due;
  const creations = due.filter(({ creates }) => creates);
  creations.forEach(assertPreparable);
  if (share === "creations") return creations;
  if (!creations[0]) return due;
  if (hasDoneAny) return [];
  throw new NamesteadError(
    `Cannot propose to ${creations[0].title}: a batch cannot create a contract. Run this command with --prepare and any funded key, in place of --from and --propose. Then propose again.`,
  );
}

function assertPreparable(action: Action): void {
  const contract = contractOf(action);
  if (contract === undefined || PREPARABLE.includes(contract)) return;
  const advice =
    contract === "ENSRegistry"
      ? DEPLOY_FIRST
      : 'Propose "deploy --owner" with the address of a key, and then deploy with that key and --owner the multisig.';
  throw new NamesteadError(
    `Cannot ${action.title} for a multisig: a batch cannot create a contract, and this one gives rights to its creator. ${advice}`,
  );
}
