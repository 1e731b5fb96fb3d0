import { parseName } from "../../names/normalize";
import { defineCommand } from "../command";
import { printable, table } from "../output";
import { recordKeyFromArgument } from "../record-arguments";
import { openSession } from "../session";

export default defineCommand(
  "resolve",
  "show a name's owner and records, or one record",
  "resolve alice.test",
  "resolve alice.test text.url",
)
  .argument("<name>")
  .argument("[record]", "print only this record, such as address or text.url")
  .action(async (input: string, record: string | undefined, _, command) => {
    const name = parseName(input);
    const { client, print, notFound } = await openSession(command, "read");

    if (record !== undefined) {
      const key = recordKeyFromArgument(record);
      const value = await client.getRecord(name, key);
      return value === null
        ? notFound({ name, key, value }, `${name} has no ${key}.`)
        : print({ name, key, value }, printable(value));
    }

    const [owner, resolver, { address = null, ...records }] = await Promise.all([
      client.getOwner(name),
      client.getResolver(name),
      client.listRecords(name),
    ]);
    const result = { name, owner, resolver, address, records };
    if (!owner && !resolver && !address) return notFound(result, `${name} is not registered.`);
    print(
      result,
      table(
        Object.entries({ name, owner, resolver, address, ...records }).map(([key, value]) => [
          key,
          value ?? "none",
        ]),
      ),
    );
  });
