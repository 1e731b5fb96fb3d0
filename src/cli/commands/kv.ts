import { type Command, Option } from "commander";
import { getBytes, hexlify, isHexString, ZeroAddress } from "ethers";
import { UsageError } from "../../errors";
import { exactText } from "../../names/text";
import { defineCommand, defineSubcommand } from "../command";
import { printable, table } from "../output";
import { openSession, type Session } from "../session";

interface AccountFlags {
  account?: string;
  global?: boolean;
}

const withAccount = (command: Command): Command =>
  command
    .option("--account <account>", "whose keys (default: yours)")
    .addOption(new Option("--global", "the globals, which mints write").conflicts("account"));

const accountOf = ({ client, me }: Session, flags: AccountFlags): Promise<string> => {
  const account = flags.global ? ZeroAddress : flags.account;
  return account === undefined ? me() : client.toAddress(account);
};

/** `value` is null for bytes that are not text. */
const shown = (bytes: Uint8Array): { value: string | null; hex: string } => ({
  value: exactText(bytes) ?? null,
  hex: hexlify(bytes),
});

const get = withAccount(defineSubcommand("get", "print a value", "kv get theme --account alice.test"))
  .argument("<key>")
  .option("--hex", "print the value in hex")
  .action(async (key: string, flags: AccountFlags & { hex?: boolean }, command) => {
    const session = await openSession(command, "read");
    const account = await accountOf(session, flags);
    const bytes = await session.client.kv.get(account, key);
    if (!bytes)
      return session.notFound(
        { account, key, value: null, hex: null },
        `${account} has no value under ${printable(key)}.`,
      );
    const { value, hex } = shown(bytes);
    session.print({ account, key, value, hex }, flags.hex ? hex : printable(value ?? hex));
  });

const list = withAccount(
  defineSubcommand("list", "list an account's keys and values", "kv list --global"),
).action(async (flags: AccountFlags, command) => {
  const session = await openSession(command, "read");
  const account = await accountOf(session, flags);
  const entries = (await session.client.kv.list(account)).map(({ key, name, value }) => ({
    key,
    name,
    ...shown(value),
  }));
  session.print(
    { account, entries },
    table(entries.map(({ key, name, value, hex }) => [name ?? key, value ?? hex])) ||
      `${account} has no values.`,
  );
});

const set = withAccount(
  defineSubcommand(
    "set",
    "store a value of at most 4,096 bytes",
    "kv set theme dark",
    "kv set seed 0xc0ffee --hex",
  ),
)
  .argument("<key>")
  .argument("<value>")
  .option("--hex", "the value is bytes in hex")
  .action(async (key: string, value: string, flags: AccountFlags & { hex?: boolean }, command) => {
    if (flags.hex && !isHexString(value, true))
      throw new UsageError("With --hex, the value is 0x and an even number of hex digits.");
    const session = await openSession(command, "write");
    const account = await accountOf(session, flags);
    const receipt = await session.client.kv.set(key, flags.hex ? getBytes(value) : value, { account });
    session.done(receipt, { account, key }, `Set ${printable(key)} of ${account}.`);
  });

const remove = withAccount(
  defineSubcommand("delete", "delete a value; its history stays on the chain", "kv delete theme"),
)
  .argument("<key>")
  .action(async (key: string, flags: AccountFlags, command) => {
    const session = await openSession(command, "write");
    const account = await accountOf(session, flags);
    session.done(
      await session.client.kv.remove(key, { account }),
      { account, key },
      `Deleted ${printable(key)} of ${account}.`,
    );
  });

const LEVELS = {
  all: { canWrite: true, canDelete: true },
  write: { canWrite: true, canDelete: false },
  delete: { canWrite: false, canDelete: true },
  none: { canWrite: false, canDelete: false },
};

const access = defineSubcommand(
  "access",
  "show or choose what mints may do to your keys",
  "kv access --allow none",
  "kv access --mint bob.test --allow write",
)
  .option("--mint <account>", "for this mint only, whatever the default says")
  .addOption(
    new Option("--allow <level>", "what to allow; default clears a mint's override").choices([
      ...Object.keys(LEVELS),
      "default",
    ]),
  )
  .action(async ({ mint, allow }: { mint?: string; allow?: keyof typeof LEVELS | "default" }, command) => {
    const { client, me, print } = await openSession(command, allow ? "write" : "read");
    if (allow === "default")
      await (mint === undefined ? client.kv.setAccess(LEVELS.all) : client.kv.clearAccess(mint));
    else if (allow) await client.kv.setAccess(LEVELS[allow], mint);

    const now = await client.kv.getAccess(await me(), mint);
    const may = (allowed: boolean): string => (allowed ? "may" : "may not");
    print(
      now,
      `${mint ?? "By default, a mint"} ${may(now.canWrite)} write your keys, and ${may(now.canDelete)} delete them.`,
    );
  });

const kv = defineCommand("kv", "kv set theme dark", "kv get theme");
for (const command of [get, list, set, remove, access]) kv.addCommand(command);

export default kv;
