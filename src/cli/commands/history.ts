import type { HistoryEntry } from "../../client/history";
import { groupBy } from "../../group-by";
import { parseName } from "../../names/normalize";
import { defineCommand } from "../command";
import { table } from "../output";
import { openSession } from "../session";

export default defineCommand("history", "history alice.test")
  .argument("<name>")
  .action(async (input: string, _, command) => {
    const name = parseName(input);
    const { client, print, notFound } = await openSession(command, "read");
    const history = await client.getHistory(name);
    if (history.length === 0) return notFound({ name, history }, `${name} has never been registered.`);

    const transactions = [...groupBy(history, ({ transaction }) => transaction).values()];
    print({ name, history }, transactions.map(showTransaction).join("\n\n"));
  });

function showTransaction(entries: [HistoryEntry, ...HistoryEntry[]]): string {
  const [{ block, time, sender, transaction }] = entries;
  const rows = entries.flatMap(({ values }) =>
    Object.entries(values).map(([key, value]) => [key, value ?? "none"]),
  );
  return `Block ${block}, ${time}, from ${sender}\nTransaction ${transaction}\n${table(rows, "  ")}`;
}
