import { ZeroAddress } from "ethers";
import { fits, type Limits } from "../../chain/send/batches";
import type { Context } from "../../client/context";
import { publicResolverOf } from "../../client/survey/holdings";
import { isHashedLabel } from "../../names/hash";
import type { Change } from "./changes";
import { registrarFor } from "./checks";
import { registrationCost } from "./gas-forecasts";
import type { Rights } from "./rights";

/** The way that one name takes. */
export interface Route extends Change {
  /** The registrar that creates it from its label. A new name without one is assigned by its labelhash. */
  registrar?: string;
  /** Whether its records are written as it is created. */
  inOneGo: boolean;
  /** Who owns it while it gets its records and its children. */
  holder: string;
  /** Whether it then has no resolver yet. */
  lacksResolver: boolean;
}

export function chooseRoutes(
  context: Context,
  changes: readonly Change[],
  rights: Rights,
  limits: Limits,
): Route[] {
  const { signer, approvedBatches } = rights;
  const parents = new Set(changes.filter(({ isNew }) => isNew).map(({ parent }) => parent.name));
  const ours = [ZeroAddress, publicResolverOf(context)];

  return changes.map((change) => {
    const { row, label, now, owner, writes, parent } = change;
    if (!change.isNew) {
      const mustTake = owner === signer && writes.length > 0 && ours.includes(now.resolver);
      const lacksResolver = now.resolver === ZeroAddress && writes.length > 0;
      return { ...change, inOneGo: false, holder: mustTake ? signer : now.owner, lacksResolver };
    }
    if (change.wrapped) return { ...change, inOneGo: false, holder: signer, lacksResolver: true };
    // Only a parent's own holder can approve the BatchRegistrar, and a new parent's is the signer.
    const mayBatch = [ZeroAddress, signer].includes(parent.owner) || approvedBatches.has(parent.owner);
    const batchRegistrar = mayBatch ? context.manifest.contracts.BatchRegistrar.address : undefined;
    const registrar = isHashedLabel(label)
      ? undefined
      : (registrarFor(context.manifest, change) ?? batchRegistrar);
    const inOneGo = registrar !== undefined && fits(registrationCost(label, writes), limits.batch);
    const holder = inOneGo && !parents.has(row.name) ? owner : signer;
    return { ...change, registrar, inOneGo, holder, lacksResolver: registrar === undefined };
  });
}
