import { learnLabel } from "../labels.mjs";
import { type Ponder, scopeOf } from "../scope.mjs";
import { bytesAt, storableText } from "../text.mjs";

/** Both events come just before the registry's, so a name has its label from the start. */
export function handleRegistrars(ponder: Ponder): void {
  ponder.on("Registrar:NewLabel", async (args) => {
    const scope = scopeOf(args);
    const bytes = bytesAt(scope.data, 0);
    if (bytes) await learnLabel(scope, storableText(bytes));
  });

  ponder.on("Registrar:ReverseClaimed", (args) =>
    learnLabel(scopeOf(args), args.event.args.addr.slice(2).toLowerCase()),
  );
}
