import { ZeroAddress } from "ethers";
import { type LinkResolver, LinkResolver__factory } from "../chain/contracts";
import type { Receipt } from "../chain/send/receipts";
import { NamesteadError, UsageError } from "../errors";
import { nullIfZero } from "../names/address";
import { namehash } from "../names/hash";
import { parseName } from "../names/normalize";
import { type Context, sendAsOwner } from "./context";
import { assertMayPoint } from "./eth/rights";
import { findLapse } from "./eth/tenure";
import { isAllowed } from "./offchain/allowed-gateways";
import { getResolver, toAddress } from "./resolve";
import { setRecords, setResolver } from "./update";

/** How the names beneath a name resolve off chain. */
export interface Link {
  /** URLs, which clients try in order. One with `{sender}` and `{data}` is asked by GET, and any other by POST. */
  gateways: string[];
  /** The accounts whose answers are accepted. Each can forge any record beneath the name. */
  signers: string[];
}

/** The link of `name`, or null when it has none in force. */
export async function getLink(context: Context, input: string): Promise<Link | null> {
  const name = parseName(input);
  const address = context.manifest.contracts.LinkResolver?.address;
  if (!address || (await getResolver(context, name)) !== address || (await findLapse(context, name)))
    return null;
  const { urls, signers } = await linkResolverOf(context).linkOf(namehash(name));
  return urls.length > 0 ? { gateways: [...urls], signers: [...signers] } : null;
}

/** Makes the names beneath `name` resolve through gateways. Of a link that exists, what is left out stays. */
export async function link(context: Context, input: string, changes: Partial<Link>): Promise<Link & Receipt> {
  const name = parseName(input);
  const [contract, node] = [linkResolverOf(context), namehash(name)];
  const before = await getLink(context, name);
  const gateways = [...new Set(changes.gateways?.map(checkGateway) ?? before?.gateways ?? [])];
  const accounts = await Promise.all(
    (changes.signers ?? before?.signers ?? []).map((one) => toAddress(context, one)),
  );
  const signers = [...new Set(accounts)];
  if (gateways.length === 0 || signers.length === 0 || signers.includes(ZeroAddress))
    throw new UsageError(
      `To link ${name}, give at least one gateway and one signer, which cannot be the zero address.`,
    );

  if (!before) await assertMayPoint(context, name);
  // A name without a resolver gets one, cleared of any earlier owner's records, to hold those that it is given later.
  if (!(await getResolver(context, name))) await setRecords(context, name, {});
  // The link comes first, so that the name's own records resolve at every moment.
  const linked = await sendAsOwner(context, name, contract.link.populateTransaction(node, gateways, signers));
  const receipt = before ? linked : await setResolver(context, name, await contract.getAddress());
  return { ...receipt, gateways, signers };
}

/** Gives `name` back the resolver that it had, so that the names beneath it no longer resolve through a gateway. */
export async function unlink(context: Context, input: string): Promise<Receipt> {
  const name = parseName(input);
  const [contract, node] = [linkResolverOf(context), namehash(name)];
  const { resolver, urls } = await contract.linkOf(node);
  if (urls.length === 0) throw new NamesteadError(`${name} is not linked.`);

  if (await getLink(context, name)) await setResolver(context, name, nullIfZero(resolver));
  return sendAsOwner(context, name, contract.unlink.populateTransaction(node));
}

function linkResolverOf({ manifest, rpc }: Context): LinkResolver {
  const contract = manifest.contracts.LinkResolver;
  if (contract) return LinkResolver__factory.connect(contract.address, rpc);
  throw new NamesteadError(
    `This deployment has no LinkResolver. The root's owner adds it with "deploy --upgrade".`,
  );
}

function checkGateway(template: string): string {
  if (URL.canParse(template) && isAllowed("any", new URL(template))) return template;
  throw new UsageError(
    "A gateway is an http(s) URL, as in https://names.example.com/gateway. It is public, so it cannot hold a password.",
  );
}
