import { toBeHex, ZeroHash } from "ethers";
import { INTERFACES, isTrue, supportsInterfaceCall } from "../../chain/interfaces";
import type { Context } from "../context";
import { readMany } from "./read-many";

export interface AddressQuery {
  resolver: string;
  node: string;
  coinType: bigint;
}

/** For each query, whether its answer can only be the name's default address, as it has none for that coin type. */
export async function findInherited(context: Context, queries: readonly AddressQuery[]): Promise<boolean[]> {
  const resolvers = [...new Set(queries.map(({ resolver }) => resolver))];
  const data = supportsInterfaceCall(INTERFACES.defaultAddress);
  const support = await readMany(
    context,
    resolvers.map((to) => ({ to, data, mayFail: true })),
  );
  const withDefaults = new Set(resolvers.filter((_, index) => isTrue(support[index])));

  const asked = queries.filter(({ resolver }) => withDefaults.has(resolver));
  const answers = await readMany(
    context,
    asked.map(({ resolver, node, coinType }) => ({
      to: resolver,
      // The id of an interface with one function is that function's selector.
      data: INTERFACES.defaultAddress + node.slice(2) + toBeHex(coinType, 32).slice(2),
      mayFail: true,
    })),
  );
  const inherited = new Set(asked.filter((_, index) => answers[index] === ZeroHash));
  return queries.map((query) => inherited.has(query));
}
