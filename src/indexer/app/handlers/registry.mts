import type { SourceSettings } from "../../app-settings.js";
import { RANK } from "../../layout.js";
import { createChild, createTop, type Domain, findDomain, NO_RECORD, reviseDomain } from "../domains.mjs";
import { childNode, ETH_NODE, labelhash, learnLabel, ROOT_NODE } from "../labels.mjs";
import { ensureResolver } from "../resolvers.mjs";
import { rowsOf } from "../rows.mjs";
import { type Ponder, recordEvent, type Scope, scopeOf, ZERO_ADDRESS } from "../scope.mjs";
import { chainOf } from "../settings.mjs";
import * as tables from "../tables.mjs";
import { followOwner } from "../wrapped.mjs";

const ADDR_REVERSE_NODE = childNode(childNode(ROOT_NODE, labelhash("reverse")), labelhash("addr"));

export function handleRegistry(ponder: Ponder): void {
  ponder.on("Registry:setup", async ({ context: { db, chain } }) => {
    for (const source of chainOf(chain.id).sources)
      await createTop({ db: rowsOf(db), now: { chain: chain.id, since: 0, sinceTime: 0 } }, source);
  });

  ponder.on("Registry:NewOwner", async (args) => {
    const scope = scopeOf(args);
    const { node: parentId, label, owner } = args.event.args;
    const id = childNode(parentId, label);
    const [parent, domain] = [await findDomain(scope, parentId), await findDomain(scope, id)];
    const source = parent && (await heededSource(scope, parent.source, domain));
    if (!parent || !source) return;

    if (parentId === ADDR_REVERSE_NODE && !domain?.label) {
      // Older reverse registrars do not say whose record it is. Mostly it is one of these.
      const candidates = [owner, args.event.transaction.from].map((address) =>
        address.slice(2).toLowerCase(),
      );
      for (const candidate of candidates)
        if (labelhash(candidate) === label) await learnLabel(scope, candidate);
    }

    const isMigrated = scope.emitter === source.registry;
    const { changes, event } = changeOwner(
      scope,
      source,
      { id, parent: parentId, labelhash: label },
      domain,
      owner,
    );
    // A child that its parent reassigns in the new registry starts afresh.
    const state = { ...(isMigrated && !domain?.isMigrated && NO_RECORD), ...changes, isMigrated };
    if (domain) await reviseDomain(scope, domain, state);
    else await createChild(scope, parent, id, label, state);
    await recordEvent(scope, { kind: "NewOwner", subject: id, account: owner, value: parentId, ...event });
  });

  ponder.on("Registry:Transfer", (args) =>
    write(scopeOf(args), args.event.args.node, async (scope, domain, source) => {
      const { owner } = args.event.args;
      const { changes, event } = changeOwner(scope, source, domain, domain, owner);
      await recordEvent(scope, { kind: "Transfer", subject: domain.id, account: owner, ...event });
      return changes;
    }),
  );

  ponder.on("Registry:NewResolver", (args) =>
    write(scopeOf(args), args.event.args.node, async (scope, domain, source) => {
      const { resolver: address } = args.event.args;
      // The event of a cleared resolver refers to a resolver too: the one at the zero address.
      const resolver = await ensureResolver(scope, address, domain.id);
      await recordEvent(scope, { kind: "NewResolver", subject: domain.id, value: resolver.id });
      if (address === source.linkResolver) return { isLinked: true };
      return {
        resolver: address === ZERO_ADDRESS ? null : resolver.id,
        resolvedAddress: resolver.addr,
        isLinked: null,
      };
    }),
  );

  ponder.on("Registry:NewTTL", (args) =>
    write(scopeOf(args), args.event.args.node, async (scope, domain) => {
      const { ttl } = args.event.args;
      await recordEvent(scope, { kind: "NewTTL", subject: domain.id, number: ttl });
      return { ttl };
    }),
  );

  ponder.on("Registry:FallbackClosed", async (args) => {
    const scope = scopeOf(args);
    for (const source of scope.chain.sources.filter(({ registry }) => registry === scope.emitter)) {
      await scope.db.insert(tables.closedFallback, { id: closureId(scope, source) });
      await forgetUnmigrated(scope, source);
    }
  });
}

const closureId = ({ chain }: Scope, { node }: SourceSettings): string => `${chain.id}-${node}`;

/** The source called `sourceName`, when the log comes from the registry whose word counts for `domain`. */
async function heededSource(
  scope: Scope,
  sourceName: string,
  domain: Domain | null,
): Promise<SourceSettings | undefined> {
  const source = scope.chain.sources.find(({ name }) => name === sourceName);
  if (!source || domain?.rank === RANK.placeholder) return undefined;
  if (scope.emitter === source.registry) return source;
  if (scope.emitter !== source.oldRegistry || domain?.isMigrated) return undefined;
  return (await scope.db.find(tables.closedFallback, { id: closureId(scope, source) })) ? undefined : source;
}

/** Applies a write to a node's own record. In the new registry, it carries the other fields over. */
async function write(
  scope: Scope,
  node: string,
  apply: (scope: Scope, domain: Domain, source: SourceSettings) => Promise<Partial<Domain>>,
): Promise<void> {
  const domain = await findDomain(scope, node);
  const source = domain && (await heededSource(scope, domain.source, domain));
  if (!domain || !source) return;
  await reviseDomain(scope, domain, {
    ...(await apply(scope, domain, source)),
    isMigrated: scope.emitter === source.registry,
  });
}

/** What a new owner changes in a domain, and in its registration when its parent has a FIFS registrar. */
function changeOwner(
  scope: Scope,
  source: SourceSettings,
  { id, parent, labelhash: label }: Pick<Domain, "id" | "parent" | "labelhash">,
  before: Domain | null,
  named: string,
): { changes: Partial<Domain>; event?: { registrationKind: string; key: string | null } } {
  const owner = named === scope.emitter ? ZERO_ADDRESS : named;
  const changes = { owner, ...followOwner(scope, before, owner) };
  const registrar = source.registrars[parent ?? ""];
  const registrant = before?.registrant ?? ZERO_ADDRESS;
  // A registrar, also one that has since been replaced, holds a name only to write its records.
  if (!registrar || source.labelSources.includes(owner) || owner === registrant) return { changes };

  const registration = parent === ETH_NODE ? label : id;
  if (registrant !== ZERO_ADDRESS)
    return {
      changes: { ...changes, registrant: owner },
      event: { registrationKind: "NameTransferred", key: registration },
    };
  return {
    changes: { ...changes, registrant: owner, registration, registeredAt: scope.now.sinceTime },
    event: { registrationKind: "NameRegistered", key: registration },
  };
}

async function forgetUnmigrated(scope: Scope, { name }: SourceSettings): Promise<void> {
  const unmigrated = { chain: scope.chain.id, source: name, isMigrated: false };
  for (const { id } of await scope.db.findAll(tables.domain, unmigrated)) {
    // Forgetting a name changes its parent's count of subnames.
    const row = await findDomain(scope, id);
    if (row) await reviseDomain(scope, row, { ...NO_RECORD, registrant: row.registrant && ZERO_ADDRESS });
  }
}
