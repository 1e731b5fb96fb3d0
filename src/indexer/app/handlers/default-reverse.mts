// As with a resolver's events, any contract can emit this one, and it changes only that contract's own records.

import { childNode, labelhash, ROOT_NODE } from "../labels.mjs";
import { emittingResolver } from "../resolvers.mjs";
import { claimName } from "../reverse-records.mjs";
import { ensureAccount, type Ponder, recordEvent, scopeOf } from "../scope.mjs";
import { bytesAt } from "../text.mjs";

const DEFAULT_REVERSE = childNode(childNode(ROOT_NODE, labelhash("reverse")), labelhash("default"));

/** A default primary name is kept as the name record of `<address>.default.reverse`, which is how it resolves. */
export function handleDefaultNames(ponder: Ponder): void {
  ponder.on("Resolver:NameForAddrChanged", async (args) => {
    const scope = scopeOf(args);
    const account = args.event.args.addr.toLowerCase();
    const bytes = bytesAt(scope.data, 0);
    const resolver =
      bytes && (await emittingResolver(scope, childNode(DEFAULT_REVERSE, labelhash(account.slice(2)))));
    if (!bytes || !resolver) return;

    await ensureAccount(scope, account);
    await recordEvent(scope, {
      kind: "NameChanged",
      value: await claimName(scope, resolver, bytes),
      subject: resolver.id,
    });
  });
}
