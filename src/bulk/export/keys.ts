import { id, ZeroAddress } from "ethers";
import { readLogs } from "../../chain/logs";
import type { Context } from "../../client/context";
import { mentionIn, RECORD_EVENTS, type Mention as RecordMention } from "../../client/records/events";
import { type Holding, publicResolverOf } from "../../client/survey/holdings";

/** A record that an event is about: its column, or what it is when it can have none. */
export type Mention = { key: string } | { unwritable: string };

function asColumn(mention: RecordMention): Mention {
  if ("keyless" in mention) return { unwritable: mention.keyless };
  if (mention.key === "name") return { unwritable: "its name record" };
  // A line break in a header would set the file's line ending.
  return /[\r\n]/.test(mention.key) ? { unwritable: "a text record whose key cannot be a column" } : mention;
}

const VERSION_CHANGED = id("VersionChanged(bytes32,uint64)");

/**
 * The records that each node's own resolver has announced since it last cleared them. A resolver cannot
 * list its keys, and its logs may be out of date, so they say only what to ask it for.
 */
export async function readMentions(
  context: Context,
  holdings: ReadonlyMap<string, Holding>,
): Promise<Map<string, Mention[]>> {
  const mentions = new Map<string, Mention[]>();
  for (const address of new Set([...holdings.values()].map(({ resolver }) => resolver))) {
    if (address === ZeroAddress) continue;
    const isOurs = address === publicResolverOf(context);
    const logs = await readLogs(context.rpc, {
      address,
      topics: [[VERSION_CHANGED, ...RECORD_EVENTS]],
      fromBlock: isOurs ? context.manifest.contracts.PublicResolver.blockNumber : 0,
    });
    for (const { topics, data } of logs) {
      const [, node = ""] = topics;
      if (holdings.get(node)?.resolver !== address) continue;
      const mention = mentionIn({ topics, data });
      if (mention) mentions.set(node, [...(mentions.get(node) ?? []), asColumn(mention)]);
      else mentions.delete(node);
    }
  }
  return mentions;
}
