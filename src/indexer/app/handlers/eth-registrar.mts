import { type Hex, numberToHex } from "viem";
import { createChild, type Domain, findDomain, reviseDomain } from "../domains.mjs";
import { childNode, ETH_NODE, learnLabel } from "../labels.mjs";
import { type Ponder, recordEvent, type Scope, scopeOf } from "../scope.mjs";
import { bytesAt, storableText } from "../text.mjs";
import { ethOf, NO_TOKEN } from "../wrapped.mjs";

type EventFields = Pick<Parameters<typeof recordEvent>[1], "kind" | "account" | "number">;

const labelhashOf = (tokenId: bigint): Hex => numberToHex(tokenId, { size: 32 });

/** The registrar of `eth` says who holds a name and until when. Its controller adds the label and the price. */
export function handleEthRegistrar(ponder: Ponder): void {
  ponder.on("EthRegistrar:NameRegistered", async (args) => {
    const scope = scopeOf(args);
    const { id, owner, expires } = args.event.args;
    const labelhash = labelhashOf(id);
    const parent = await findDomain(scope, ETH_NODE);
    if (!parent || ethOf(scope, parent)?.registrar !== scope.emitter) return;

    const node = childNode(ETH_NODE, labelhash);
    const domain = await findDomain(scope, node);
    // A token of the last owner's has lapsed with the name, though the wrapper has yet to say so.
    const state = {
      ...NO_TOKEN,
      registration: labelhash,
      registeredAt: scope.now.sinceTime,
      registrant: owner,
      expiry: expires,
      cost: null,
    };
    // `registerOnly` leaves the registry alone.
    if (domain) await reviseDomain(scope, domain, state);
    else await createChild(scope, parent, node, labelhash, { ...state, isMigrated: true });
    await record(scope, labelhash, { kind: "NameRegistered", account: owner, number: expires });
  });

  ponder.on("EthRegistrar:NameRenewed", async (args) => {
    const { id, expires } = args.event.args;
    await change(
      scopeOf(args),
      labelhashOf(id),
      { expiry: expires },
      { kind: "NameRenewed", number: expires },
    );
  });

  ponder.on("EthRegistrar:Transfer", async (args) => {
    const { tokenId, to } = args.event.args;
    await change(
      scopeOf(args),
      labelhashOf(tokenId),
      { registrant: to },
      { kind: "NameTransferred", account: to },
    );
  });

  ponder.on("EthController:NameRegistered", (args) => {
    const { labelhash, baseCost, premium } = args.event.args;
    return notePayment(scopeOf(args), labelhash, baseCost + premium);
  });

  ponder.on("EthController:NameRenewed", (args) =>
    notePayment(scopeOf(args), args.event.args.labelhash, args.event.args.cost),
  );
}

/** A label is filed under the hash of its own text, so one that cannot be shown exactly names nothing. */
async function notePayment(scope: Scope, labelhash: Hex, cost: bigint): Promise<void> {
  const label = bytesAt(scope.data, 0);
  if (label) await learnLabel(scope, storableText(label));
  await change(scope, labelhash, { cost });
}

/** Changes a registration. A token's first `Transfer` comes before there is one, and is passed over. */
async function change(
  scope: Scope,
  labelhash: Hex,
  changes: Partial<Domain>,
  event?: EventFields,
): Promise<void> {
  const domain = await findDomain(scope, childNode(ETH_NODE, labelhash));
  if (!domain || domain.expiry === null) return;
  const eth = ethOf(scope, domain);
  if (scope.emitter !== eth?.registrar && scope.emitter !== eth?.controller) return;

  await reviseDomain(scope, domain, changes);
  if (event) await record(scope, labelhash, event);
}

const record = (scope: Scope, labelhash: Hex, event: EventFields): Promise<void> =>
  recordEvent(scope, {
    ...event,
    registrationKind: event.kind,
    subject: childNode(ETH_NODE, labelhash),
    key: labelhash,
  });
