import { Option } from "commander";
import { RevertError } from "../chain/reverts";
import type { NamesteadClient } from "../client/client";
import type { ListedName } from "../client/list-names";
import { messageOf } from "../errors";
import { count } from "../plural";
import { confirm, isInteractive } from "../terminal";
import { SCREENFUL, showNames } from "./name-table";
import { note } from "./output";

/** What a command does about the subnames that come with a name. With neither flag, a terminal is asked. */
export interface LeftoverFlags {
  removeSubnames?: boolean;
  keepSubnames?: boolean;
  json?: boolean;
  propose?: string;
}

export const removeSubnamesFlag = (what: string): Option =>
  new Option("--remove-subnames", `delete ${what}, without asking`).conflicts("keepSubnames");

export const keepSubnamesFlag = (): Option => new Option("--keep-subnames", "leave them, without asking");

/** The arguments of one `deleteName`. */
export interface Removal {
  name: string;
  beneath: boolean;
}

/** Names `subnames` under `heading`, and offers to remove them. Returns whether they were. */
export async function offerRemoval(
  client: NamesteadClient,
  flags: LeftoverFlags,
  heading: string,
  subnames: readonly ListedName[],
  removals: readonly Removal[],
): Promise<boolean> {
  if (subnames.length === 0) return false;
  note(`${heading}\n${showNames(subnames, SCREENFUL)}`);

  const asks = !flags.removeSubnames && !flags.keepSubnames && !flags.json && isInteractive();
  const wanted = asks
    ? (await mayRemove(client, removals)) && (await confirm("Delete them, with their records?"))
    : flags.removeSubnames;
  if (!wanted) {
    const commands = removals.map(
      ({ name, beneath }) => `namestead delete ${name}${beneath ? " --beneath" : ""}`,
    );
    if (commands.length > 0)
      note(`The owner of the name above can delete them:\n  ${commands.slice(0, SCREENFUL).join("\n  ")}`);
    return false;
  }
  let deleted = 0;
  for (const { name, beneath } of removals)
    deleted += (await client.deleteName(name, { beneath })).names.length;
  note(`${flags.propose ? "The batch deletes" : "Deleted"} ${count(deleted, "subname")}.`);
  return true;
}

/** Whoever registers a name for someone else may have no right over it. */
async function mayRemove(client: NamesteadClient, removals: readonly Removal[]): Promise<boolean> {
  try {
    for (const { name, beneath } of removals) await client.planDelete(name, { beneath });
    return removals.length > 0;
  } catch (error) {
    if (error instanceof RevertError) return false;
    throw error;
  }
}

/**
 * Tells what comes with `name` as it goes to `owner`: its subnames, and the delegates that this owner once gave it.
 * Returns the subnames that stay, or null when the node's logs do not say.
 */
export async function reviewLeftovers(
  client: NamesteadClient,
  flags: LeftoverFlags,
  { name, owner }: { name: string; owner: string },
  heading: string,
): Promise<ListedName[] | null> {
  // A name can be registered and transferred on a node that keeps no old logs.
  const found = await Promise.all([client.listSubnames(name), client.listDelegates(name)]).catch((error) => {
    if (flags.removeSubnames) throw error;
    note(`Could not look for subnames of ${name}: ${messageOf(error)}`);
  });
  if (!found) return null;

  const [subnames, delegates] = found;
  for (const { delegate } of delegates.filter((approval) => approval.owner === owner)) {
    note(
      `${owner} once made ${delegate} a delegate of ${name}, which counts again. It can end that with "namestead delegates ${name} --clear".`,
    );
  }
  return (await offerRemoval(client, flags, heading, subnames, [{ name, beneath: true }])) ? [] : subnames;
}
