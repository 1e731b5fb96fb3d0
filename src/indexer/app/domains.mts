import type { SourceSettings } from "../app-settings.js";
import { RANK } from "../layout.js";
import { type RowOf, revise } from "./history.mjs";
import { labelFor, nameOf } from "./labels.mjs";
import { ensureAccount, type Scope, ZERO_ADDRESS } from "./scope.mjs";
import * as tables from "./tables.mjs";

export type Domain = RowOf<"domain">;

export const NO_RECORD = {
  owner: ZERO_ADDRESS,
  resolver: null,
  resolvedAddress: null,
  isLinked: null,
  ttl: null,
};

export const findDomain = ({ db, now }: Scope, id: string): Promise<Domain | null> =>
  db.find(tables.domain, { id, chain: now.chain });

/** The row beneath which a source's names hang: the root, or a stand-in for its own name. */
export async function createTop(
  scope: Pick<Scope, "db" | "now">,
  { name, node, parent, firstRootOwner }: SourceSettings,
): Promise<void> {
  const owner = firstRootOwner ?? ZERO_ADDRESS;
  await ensureAccount(scope, owner);
  await ensureAccount(scope, ZERO_ADDRESS);
  await scope.db.insert(tables.domain, {
    ...scope.now,
    ...(parent && { name, label: name.split(".")[0], parent: parent.node, labelhash: parent.labelhash }),
    id: node,
    source: name,
    rank: parent ? RANK.placeholder : RANK.root,
    owner,
    isMigrated: true,
    subdomainCount: 0,
    createdAt: 0,
  });
}

export async function createChild(
  scope: Scope,
  parent: Domain,
  id: string,
  labelhash: string,
  state: Partial<Domain>,
): Promise<void> {
  const { db, now } = scope;
  const { label, previousUnlabelled } = await labelFor(scope, labelhash, id);
  const created = await db.insert(tables.domain, {
    id,
    ...now,
    ...NO_RECORD,
    isMigrated: false,
    subdomainCount: 0,
    source: parent.source,
    rank: parent.source === "" ? RANK.root : RANK.beneath(parent.source),
    parent: parent.id,
    labelhash,
    label,
    name: nameOf(label, labelhash, parent.name),
    createdAt: now.sinceTime,
    previousSibling: parent.lastChild,
    previousUnlabelled,
    ...state,
  });
  await reviseDomain(scope, parent, {
    lastChild: id,
    subdomainCount: parent.subdomainCount + Number(isInUse(created)),
  });
}

/** Changes a domain, and the `subdomainCount` of those above it when it comes into use or falls out of it. */
export async function reviseDomain(
  scope: Scope,
  first: Domain,
  firstChanges: Partial<Domain>,
): Promise<void> {
  let domain: Domain | null = first;
  let changes = firstChanges;
  while (domain) {
    // The row is updated in place, so this cannot be asked afterwards.
    const wasInUse = isInUse(domain);
    const revised: Domain = await revise(scope, "domain", domain, changes);
    if (wasInUse === isInUse(revised) || revised.parent === null || revised.rank === RANK.placeholder) return;

    domain = await findDomain(scope, revised.parent);
    changes = { subdomainCount: (domain?.subdomainCount ?? 0) + (wasInUse ? -1 : 1) };
  }
}

const isInUse = ({ owner, resolver, subdomainCount }: Domain): boolean =>
  owner !== ZERO_ADDRESS || resolver !== null || subdomainCount > 0;
