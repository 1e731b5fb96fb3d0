import { id } from "ethers";
import { streamLogs } from "../../chain/logs";
import { chunksOf } from "../../chunks";
import type { Context } from "../../client/context";
import { mentionIn, RECORD_EVENTS, type Mention as RecordMention } from "../../client/records/events";
import { publicResolverOf } from "../../client/survey/holdings";
import { type LogSource, MAX_TOPICS, publicResolverLogs } from "../../client/survey/logs-about";
import { Lists, type Tables } from "../../scratch/table";

/** A record that an event is about: its column, or what it is when it can have none. */
export type Mention = { key: string } | { unwritable: string };

/** The records that a resolver has announced for a node since it last cleared them, but for the address. */
export type MentionsOf = (resolver: string, node: string) => Iterable<Mention>;

function asColumn(mention: RecordMention): Mention {
  if ("keyless" in mention) return { unwritable: mention.keyless };
  if (mention.key === "name") return { unwritable: "its name record" };
  // A line break in a header would set the file's line ending.
  return /[\r\n]/.test(mention.key) ? { unwritable: "a text record whose key cannot be a column" } : mention;
}

const VERSION_CHANGED = id("VersionChanged(bytes32,uint64)");

/** A resolver cannot list its keys, and its logs may be out of date, so they say only what to ask it for. */
export async function readMentions(
  context: Context,
  resolvers: Iterable<string>,
  tables: Tables,
): Promise<MentionsOf> {
  const mentions = new Lists<Mention>(tables);
  for (const source of sourcesOf(context, resolvers)) {
    const filter = { ...source, topics: [[VERSION_CHANGED, ...RECORD_EVENTS]] };
    for await (const log of streamLogs(context.rpc, filter)) {
      const about = log.address.toLowerCase() + log.topics[1];
      const mention = mentionIn(log);
      if (!mention) mentions.clear(about);
      else if (!("key" in mention && mention.key === "address")) mentions.add(about, asColumn(mention));
    }
  }
  return (resolver, node) => mentions.get(resolver + node);
}

function* sourcesOf(context: Context, resolvers: Iterable<string>): Generator<LogSource> {
  const ours = publicResolverOf(context);
  for (const some of chunksOf(resolvers, MAX_TOPICS)) {
    const others = some.filter((address) => address !== ours);
    if (others.length < some.length) yield publicResolverLogs(context);
    if (others.length > 0) yield { address: others, fromBlock: 0 };
  }
}
