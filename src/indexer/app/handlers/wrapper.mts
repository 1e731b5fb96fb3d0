import { numberToHex } from "viem";
import { type Domain, findDomain, reviseDomain } from "../domains.mjs";
import { isShowable, learnLabel } from "../labels.mjs";
import { eventId, type Ponder, recordEvent, type Scope, scopeOf, ZERO_ADDRESS } from "../scope.mjs";
import * as tables from "../tables.mjs";
import { bytesAt, storableText } from "../text.mjs";
import { ethOf, isTokenExpired, NO_TOKEN } from "../wrapped.mjs";

type EventFields = Omit<Parameters<typeof recordEvent>[1], "subject">;

/** The schema gives fuses as an Int, which has 32 bits and a sign. */
const asInt = (fuses: number): number => fuses | 0;

export function handleWrapper(ponder: Ponder): void {
  ponder.on("Wrapper:NameWrapped", async (args) => {
    const scope = scopeOf(args);
    const { node, owner, expiry } = args.event.args;
    const fuses = asInt(args.event.args.fuses);
    const labels = labelsIn(bytesAt(scope.data, 0) ?? Buffer.of());
    for (const label of new Set(labels)) await learnLabel(scope, label);

    const name = labels.every(isShowable) ? labels.join(".") : null;
    const event = {
      kind: "NameWrapped",
      account: owner,
      value: name,
      number: BigInt(fuses),
      key: String(expiry),
    };
    await change(scope, node, event, () => ({ fuses, wrappedExpiry: expiry }));
  });

  ponder.on("Wrapper:NameUnwrapped", (args) => {
    const { node, owner } = args.event.args;
    return change(scopeOf(args), node, { kind: "NameUnwrapped", account: owner }, () => NO_TOKEN);
  });

  ponder.on("Wrapper:FusesSet", (args) => {
    const fuses = asInt(args.event.args.fuses);
    const event = { kind: "FusesSet", number: BigInt(fuses) };
    return change(scopeOf(args), args.event.args.node, event, () => ({ fuses }));
  });

  ponder.on("Wrapper:ExpiryExtended", (args) => {
    const scope = scopeOf(args);
    const { node, expiry } = args.event.args;
    return change(scope, node, { kind: "ExpiryExtended", number: expiry }, async (domain) => {
      // Fuses end at the expiry, and a later one does not bring them back.
      const areLost = isTokenExpired(scope, domain) && !(await followsFusesSet(scope, node));
      return { wrappedExpiry: expiry, ...(areLost && { fuses: 0 }) };
    });
  });

  ponder.on("Wrapper:TransferSingle", (args) =>
    transfer(scopeOf(args), [args.event.args.id], args.event.args.to),
  );

  ponder.on("Wrapper:TransferBatch", (args) =>
    transfer(scopeOf(args), args.event.args.ids, args.event.args.to),
  );
}

async function transfer(scope: Scope, tokenIds: readonly bigint[], to: string): Promise<void> {
  const holder = to === ZERO_ADDRESS ? null : to;
  for (const [index, tokenId] of tokenIds.entries()) {
    const event = { id: `${eventId(scope, scope.logIndex)}-${index}`, kind: "WrappedTransfer", account: to };
    await change(scope, numberToHex(tokenId, { size: 32 }), event, ({ owner }) => ({
      tokenHolder: holder,
      wrappedOwner: owner === scope.emitter ? holder : null,
    }));
  }
}

async function change(
  scope: Scope,
  node: string,
  event: EventFields,
  changesTo: (domain: Domain) => Partial<Domain> | Promise<Partial<Domain>>,
): Promise<void> {
  const domain = await findDomain(scope, node);
  if (!domain || ethOf(scope, domain)?.wrapper !== scope.emitter) return;
  await reviseDomain(scope, domain, await changesTo(domain));
  await recordEvent(scope, { ...event, subject: node });
}

/** One write that sets both fuses and expiry emits them in that order. */
async function followsFusesSet(scope: Scope, node: string): Promise<boolean> {
  const last = await scope.db.find(tables.event, { id: eventId(scope, scope.logIndex - 1) });
  return last?.kind === "FusesSet" && last.subject === node;
}

/** The labels of a name in DNS wire format. Bytes that are not text make a label that is never shown. */
function labelsIn(wire: Buffer): string[] {
  const labels: string[] = [];
  for (let at = 0, length = wire[0]; length; at += 1 + length, length = wire[at])
    labels.push(storableText(wire.subarray(at + 1, at + 1 + length)));
  return labels;
}
