import { dnsEncode, solidityPacked } from "ethers";
import type { ENS } from "../../../typechain-types";

/** The owner, resolver and TTL of a node. */
export const recordOf = (registry: ENS, node: string) =>
  Promise.all([registry.owner(node), registry.resolver(node), registry.ttl(node)]);

/** One DNS resource record of class IN, in wire format. */
export const dnsRecord = (name: string, type: number, data: string) =>
  solidityPacked(
    ["bytes", "uint16", "uint16", "uint32", "uint16", "bytes"],
    [dnsEncode(name), type, 1, 3600, (data.length - 2) / 2, data],
  );
