import type { Receipt } from "../../chain/send/receipts";
import { UsageError } from "../../errors";
import { parseName } from "../../names/normalize";
import { defineCommand } from "../command";
import { RECORDS_HELP, recordsFromArguments } from "../record-arguments";
import { openSession } from "../session";

export default defineCommand(
  "set",
  "set alice.test text.url=https://example.com text.email=",
  "set alice.test --primary",
)
  .argument("<name>")
  .argument("[records...]", RECORDS_HELP)
  .option("--clear", "delete every other record")
  .option("--resolver <account>", "point the name to this resolver first")
  .option("--primary", "make it your primary name")
  .option("--default-primary", "make it your primary name on every EVM chain where you have no other")
  .action(
    async (
      input: string,
      pairs: string[],
      options: { clear?: boolean; resolver?: string; primary?: boolean; defaultPrimary?: boolean },
      command,
    ) => {
      const [name, records] = [parseName(input), recordsFromArguments(pairs)];
      if (pairs.length + Object.keys(options).length === 0)
        throw new UsageError("There is nothing to set. Give a record, as in text.url=https://example.com.");

      const { client, print } = await openSession(command, "write");
      const receipts: Receipt[] = [];
      if (options.resolver) receipts.push(await client.setResolver(name, options.resolver));
      if (pairs.length > 0 || options.clear) receipts.push(await client.setRecords(name, records, options));
      if (options.primary) receipts.push(await client.setPrimaryName(name));
      if (options.defaultPrimary) receipts.push(await client.setPrimaryName(name, { coinType: "default" }));
      print({ name, records, transactions: receipts.map(({ hash }) => hash) }, `Updated ${name}.`);
    },
  );
