import { graceSentence, lapseSentence } from "../../client/eth/sentences";
import { hasTerms } from "../../client/eth/status";
import type { NameStatus } from "../../client/eth/tenure";
import { showTime } from "../../client/eth/units";
import { looksLikeAddress, parseAddress } from "../../names/address";
import { parseName } from "../../names/normalize";
import { defineCommand } from "../command";
import { note, printable, table } from "../output";
import { recordKeyFromArgument } from "../record-arguments";
import { openSession } from "../session";

export default defineCommand(
  "resolve",
  "resolve alice.test",
  "resolve alice.test text.url",
  "resolve 0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266",
)
  .argument("<name>", "a name, or an address for its primary name")
  .argument("[record]", "print only this record, such as address or text.url")
  .action(async (input: string, record: string | undefined, _, command) => {
    const account = looksLikeAddress(input) ? parseAddress(input) : undefined;
    const given = account ?? parseName(input);
    const { client, print, notFound } = await openSession(command, "read");

    const name = account ? await client.getPrimaryName(account) : given;
    if (name === null) return notFound({ address: account, name }, `${account} has no primary name.`);
    if (account && record === undefined) return print({ address: account, name }, name);

    if (record !== undefined) {
      const key = recordKeyFromArgument(record);
      const value = await client.getRecord(name, key);
      if (value !== null) return print({ name, key, value }, printable(value));
      return notFound(
        { name, key, value },
        lapseOf(await client.getStatus(name)) ?? `${name} has no ${key}.`,
      );
    }

    const [status, resolver, { address = null, ...records }] = await Promise.all([
      client.getStatus(name),
      client.getResolver(name),
      client.listRecords(name),
    ]);
    const { owner } = status;
    const result = { ...(hasTerms(status) && status), name, owner, resolver, address, records };
    const lapse = lapseOf(status);
    if (lapse) return notFound(result, lapse);
    if (!owner && !resolver && !address) return notFound(result, `${name} is not registered.`);
    if (status.state === "grace") note(graceSentence(status));
    print(
      result,
      table(
        Object.entries({ name, owner, ...termsOf(status), resolver, address, ...records }).map(
          ([key, value]) => [key, value ?? "none"],
        ),
      ),
    );
  });

const lapseOf = (status: NameStatus): string | undefined =>
  status.state === "lapsed" ? lapseSentence(status) : undefined;

const termsOf = ({ owner, manager, expiry, wrapped, fuses }: NameStatus): Record<string, string | null> => ({
  ...(manager !== owner && { manager }),
  ...(expiry !== null && { expiry: showTime(expiry) }),
  ...(wrapped && { wrapped: "yes" }),
  ...(fuses.length > 0 && { fuses: fuses.join(", ") }),
});
