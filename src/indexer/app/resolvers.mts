import { RANK } from "../layout.js";
import { findDomain, reviseDomain } from "./domains.mjs";
import { type RowOf, revise } from "./history.mjs";
import { ensureAccount, type Scope, sequenceOf, ZERO_ADDRESS } from "./scope.mjs";
import { rootChain } from "./settings.mjs";
import * as tables from "./tables.mjs";

export type Resolver = RowOf<"resolver">;

/** The records that the contract at `address` holds for `node`. */
export async function ensureResolver(
  { db, chain, now }: Scope,
  address: string,
  node: string,
): Promise<Resolver> {
  // The chain id goes last, because ensjs reads the address from the start of an id.
  const id = chain === rootChain ? `${address}-${node}` : `${address}-${node}-${chain.id}`;
  return (
    (await db.find(tables.resolver, { id })) ??
    (await db.insert(tables.resolver, { id, ...now, generation: 0 }))
  );
}

/** The resolver that emitted the log, or undefined when another chain speaks of a name that is not its own. */
export async function emittingResolver(scope: Scope, node: string): Promise<Resolver | undefined> {
  if (scope.chain !== rootChain && ((await findDomain(scope, node))?.rank ?? 0) <= RANK.root)
    return undefined;
  return ensureResolver(scope, scope.emitter, node);
}

/** Sets the address record, and the resolved address of the name when it points to this resolver. */
export async function setAddr(
  scope: Scope,
  resolver: Resolver,
  node: string,
  address: string,
): Promise<void> {
  const addr = address === ZERO_ADDRESS ? null : address;
  if (addr === resolver.addr) return;

  await ensureAccount(scope, address);
  await revise(scope, "resolver", resolver, { addr });
  const domain = await findDomain(scope, node);
  if (domain?.resolver === resolver.id) await reviseDomain(scope, domain, { resolvedAddress: addr });
}

/** Whether the name has an address for this chain itself, be it zero. */
export async function hasOwnAddr({ db }: Scope, { id, generation }: Resolver): Promise<boolean> {
  const row = await db.find(tables.record, { id: `${id}-coin-60` });
  return row?.generation === generation && row.value !== null;
}

type RecordValue = Pick<RowOf<"record">, "kind" | "key" | "value"> & { bytes?: string | null };

/** Sets or deletes a keyed record. `keyId` is short and differs for each key of its kind. */
export async function setRecord(
  scope: Scope,
  resolver: Resolver,
  keyId: string,
  { kind, key, value, bytes = null }: RecordValue,
): Promise<void> {
  const id = `${resolver.id}-${kind}-${keyId}`;
  const { generation } = resolver;
  const row = await scope.db.find(tables.record, { id });
  const position =
    row && row.value !== null && row.generation === generation ? row.position : sequenceOf(scope);

  if (row) await revise(scope, "record", row, { generation, value, bytes, position });
  else
    await scope.db.insert(tables.record, {
      id,
      ...scope.now,
      resolver: resolver.id,
      generation,
      kind,
      key,
      value,
      bytes,
      position,
    });
}
