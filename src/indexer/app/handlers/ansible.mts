import { revise } from "../history.mjs";
import { ensureAccount, eventId, type Ponder, recordEvent, type Scope, scopeOf } from "../scope.mjs";
import * as tables from "../tables.mjs";
import { bytesAt, keyText } from "../text.mjs";

export function handleAnsible(ponder: Ponder): void {
  ponder.on("Ansible:ValueSet", async (args) => {
    const scope = scopeOf(args);
    const { account, key, value } = args.event.args;
    const id = `${account}-${key}`;
    const entry = await scope.db.find(tables.entry, { id });

    if (entry) await revise(scope, "entry", entry, { value, writer: account });
    else await scope.db.insert(tables.entry, { id, ...scope.now, account, key, value, writer: account });
    await recordEvent(scope, { kind: "ValueSet", subject: id, account, key, value, writer: account });
  });

  // It comes right after the ValueSet that it is about.
  ponder.on("Ansible:MintWrote", async (args) => {
    const scope = scopeOf(args);
    const { account, key, mint: writer } = args.event.args;
    await scope.db.update(tables.entry, { id: `${account}-${key}` }, { writer });
    await scope.db.update(tables.event, { id: eventId(scope, scope.logIndex - 1) }, { writer });
  });

  ponder.on("Ansible:KeyNamed", async (args) => {
    const { db, data } = scopeOf(args);
    const name = bytesAt(data, 0);
    const { key } = args.event.args;
    if (name && !(await db.find(tables.keyName, { key })))
      await db.insert(tables.keyName, { key, name: keyText(name) });
  });

  ponder.on("Ansible:MintCreated", (args) => setMint(scopeOf(args), args.event.args.mint, true));
  ponder.on("Ansible:MintRevoked", (args) => setMint(scopeOf(args), args.event.args.mint, false));
}

async function setMint(scope: Scope, id: string, isActive: boolean): Promise<void> {
  await ensureAccount(scope, id);
  const mint = await scope.db.find(tables.mint, { id });
  if (mint) await revise(scope, "mint", mint, { isActive });
  else await scope.db.insert(tables.mint, { id, ...scope.now, isActive });
}
