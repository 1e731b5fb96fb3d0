import { titleOf } from "../../src/chain/manifest";
import { NodeUnreachableError } from "../../src/chain/node";
import { type Rpc, readCode } from "../../src/chain/rpc";
import { NamesteadError } from "../../src/errors";
import type { Context } from "../step";
import {
  type Addressing,
  isWellKnown,
  PUBLIC_ADDRESSES,
  PUBLIC_REGISTRY,
  publicAddressOf,
} from "./addresses";
import { assertVacant, isUnfinished } from "./placement";

/**
 * Where this run puts new contracts. A deployment that began at the public addresses stays with them
 * wherever the node allows it. Throws, with nothing changed, when `wellKnown` cannot be had.
 */
export async function chooseAddressing(
  { rpc, manifest, log }: Context,
  wellKnown: boolean | undefined,
): Promise<Addressing | undefined> {
  if (isWellKnown(manifest)) {
    if (await canPlaceCode(rpc)) return publicAddressOf;
    return (slot) => {
      if (publicAddressOf(slot))
        log(
          `Warning: ${titleOf(slot)} gets an ordinary address, since only genesis can give it the public one. Clients that have that built in will not use it.`,
        );
      return undefined;
    };
  }

  const registry = manifest.contracts.ENSRegistry?.address;
  if (registry) {
    if (!wellKnown) return undefined;
    throw new NamesteadError(
      `This deployment's registry is at ${registry}, and cannot move. For one at ENS's public addresses, name a new manifest with --deployment.`,
    );
  }
  if (!(wellKnown ?? isUnfinished(await readCode(rpc, PUBLIC_REGISTRY)))) return undefined;

  if (!(await canPlaceCode(rpc))) {
    throw new NamesteadError(
      `--well-known needs Anvil or Hardhat's network, and the node of chain ${manifest.chainId} is neither. Start a new chain from a file that "namestead genesis" has made, or deploy without --well-known.`,
    );
  }
  for (const address of Object.values(PUBLIC_ADDRESSES)) await assertVacant(rpc, manifest, address);
  return publicAddressOf;
}

/** Anvil answers to Hardhat's methods too. */
function canPlaceCode(rpc: Rpc): Promise<boolean> {
  return rpc.send("hardhat_metadata", []).then(Boolean, (error: unknown) => {
    if (error instanceof NodeUnreachableError) throw error;
    return false;
  });
}
