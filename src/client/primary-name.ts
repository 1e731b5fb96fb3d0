import type { Contracts } from "../chain/contracts";
import { decodeRevert } from "../chain/reverts";
import type { Rpc } from "../chain/rpc";
import { parseAddress } from "../names/address";
import { isNormalName } from "../names/normalize";
import { firstText } from "../names/text";

/** The primary name of `address`: null unless it is in normal form and resolves back to the address. */
export async function getPrimaryName(
  { universalResolver, rpc }: Pick<Contracts, "universalResolver"> & { rpc: Rpc },
  address: string,
): Promise<string | null> {
  const { to, data } = await universalResolver.reverse.populateTransaction(parseAddress(address), 60);
  try {
    // Read as bytes, because ethers throws for a string that is not UTF-8.
    const answer = (await rpc.send("eth_call", [{ to, data }, "latest"])) as string;
    const name = firstText(answer);
    return name !== undefined && isNormalName(name) ? name : null;
  } catch (error) {
    if (decodeRevert(error)) return null;
    throw error;
  }
}
