import { ZeroAddress } from "ethers";
import { LinkResolver__factory } from "../chain/contracts";
import { nullIfZero } from "../names/address";
import { namehash } from "../names/hash";
import type { Context } from "./context";

/** The resolver that holds the records of `name`, or null. For a linked name, that is the one behind the LinkResolver. */
export async function getRecordResolver(context: Context, name: string): Promise<string | null> {
  const node = namehash(name);
  return nullIfZero(await behindLink(context, node, await context.registry.resolver(node)));
}

/** `resolver`, unless that is the LinkResolver and has another behind it for `node`. */
export async function behindLink(
  { manifest, rpc }: Context,
  node: string,
  resolver: string,
): Promise<string> {
  if (resolver.toLowerCase() !== manifest.contracts.LinkResolver?.address.toLowerCase()) return resolver;
  const own = await LinkResolver__factory.connect(resolver, rpc).ownResolver(node);
  return own === ZeroAddress ? resolver : own;
}
