import type { Command } from "commander";
import { readList } from "../../bulk/read/list";
import type { RegistrarChange } from "../../client/registrar/administer";
import { NamesteadError, UsageError } from "../../errors";
import { count } from "../../plural";
import { confirm, isInteractive } from "../../terminal";
import { defineCommand, defineSubcommand } from "../command";
import { FILE_FLAGS } from "../file-flags";
import { note, table } from "../output";
import { openSession } from "../session";

interface ListFlags {
  file?: string;
  encoding?: string;
}

const withList = (command: Command, what: "accounts" | "names"): Command =>
  command
    .argument(`[${what}...]`)
    .option("--file <file>", `a file of ${what}, one on each line`)
    .option("--encoding <name>", FILE_FLAGS.encoding.description);

async function listOf(given: string[], { file, encoding }: ListFlags, what: string): Promise<string[]> {
  if (file !== undefined) return given.concat(await readList(file, note, encoding));
  if (given.length === 0) throw new UsageError(`Give at least one ${what}, or --file.`);
  return given;
}

function summarise(verb: string, noun: string, { changed, unchanged }: RegistrarChange): string {
  const listed =
    changed.length > 0 && changed.length <= 10 ? changed.join(", ") : count(changed.length, noun);
  return `${verb} ${listed}.${unchanged.length > 0 ? ` ${count(unchanged.length, noun)} needed no change.` : ""}`;
}

const commands = [
  defineSubcommand("show", "show who may register, and the reserved names", "registrar show corp")
    .argument("<tld>")
    .action(async (tld: string, _, command) => {
      const { client, print } = await openSession(command, "read");
      const state = await client.registrar.show(tld);
      const rows = [
        ["registrar", state.address],
        state.admin
          ? ["admin", state.admin]
          : ["open", `Anyone may register a free name under .${state.tld}.`],
        ...state.issuers.map((account) => ["issuer", account]),
        ...state.members.map((account) => ["member", account]),
        ...state.reserved.map((name) => ["reserved", name]),
      ];
      print(state, table(rows));
    }),

  withList(
    defineSubcommand(
      "allow",
      "let accounts register names",
      "registrar allow corp --file staff.txt",
      "registrar allow corp hr.corp --issuer",
    ).argument("<tld>"),
    "accounts",
  )
    .option("--issuer", "also let them register reserved names, and take names back")
    .action(async (tld: string, given: string[], flags: ListFlags & { issuer?: boolean }, command) => {
      const accounts = await listOf(given, flags, "account");
      const { client, print } = await openSession(command, "write");
      const change = await client.registrar.allow(tld, accounts, flags);
      print(change, summarise(flags.issuer ? "Allowed as issuer:" : "Allowed as member:", "account", change));
    }),

  withList(
    defineSubcommand(
      "deny",
      "take that right away; their names stay theirs",
      "registrar deny corp bob.corp",
    ).argument("<tld>"),
    "accounts",
  ).action(async (tld: string, given: string[], flags: ListFlags, command) => {
    const accounts = await listOf(given, flags, "account");
    const { client, print } = await openSession(command, "write");
    const change = await client.registrar.deny(tld, accounts);
    print(change, summarise("Denied", "account", change));
  }),

  withList(
    defineSubcommand("reserve", "keep names back from members", "registrar reserve payroll.corp hr.corp"),
    "names",
  ).action(async (given: string[], flags: ListFlags, command) => {
    const names = await listOf(given, flags, "name");
    const { client, print } = await openSession(command, "write");
    const change = await client.registrar.reserve(names);
    for (const name of change.taken)
      note(`${name} has an owner, who keeps it. "namestead reclaim" takes it back.`);
    print(change, summarise("Reserved", "name", change));
  }),

  withList(
    defineSubcommand("release", "let members register reserved names", "registrar release hr.corp"),
    "names",
  ).action(async (given: string[], flags: ListFlags, command) => {
    const names = await listOf(given, flags, "name");
    const { client, print } = await openSession(command, "write");
    const change = await client.registrar.release(names);
    print(change, summarise("Released", "name", change));
  }),

  defineSubcommand("admin", "hand the registrar to another admin", "registrar admin corp it.corp")
    .argument("<tld>")
    .argument("<account>")
    .option("--yes", "do not ask")
    .action(async (tld: string, account: string, { yes }: { yes?: boolean }, command) => {
      const { client, done } = await openSession(command, "write");
      const admin = await client.toAddress(account);
      if (!yes && isInteractive() && !(await confirm(`Make ${admin} the admin of ${tld}?`)))
        throw new NamesteadError("The change was not confirmed. Nothing was sent.");
      done(await client.registrar.setAdmin(tld, admin), { admin }, `${admin} is now the admin of ${tld}.`);
    }),
];

const registrar = defineCommand("registrar", "registrar show corp");
for (const command of commands) registrar.addCommand(command);

export default registrar;
