import { ENSRegistry__factory, PublicResolver__factory } from "../src/chain/contracts";
import { namehash } from "../src/names/hash";
import { SERVICE_NAMES } from "../src/names/service-names";
import { addressOf, type Context } from "./step";

export interface ServiceName {
  name: string;
  contract: (typeof SERVICE_NAMES)[keyof typeof SERVICE_NAMES];
}

/** The service names that do not yet resolve to their contract through the PublicResolver. */
export async function unsetServiceNames(context: Context): Promise<ServiceName[]> {
  const all = Object.entries(SERVICE_NAMES).map(([name, contract]) => ({ name, contract }));
  const resolverAddress = context.manifest.contracts.PublicResolver?.address;
  if (!resolverAddress) return all;

  const registry = ENSRegistry__factory.connect(addressOf(context, "ENSRegistry"), context.rpc);
  const resolver = PublicResolver__factory.connect(resolverAddress, context.rpc);
  const isSet = await Promise.all(
    all.map(async ({ name, contract }) => {
      const [pointer, address] = await Promise.all([
        registry.resolver(namehash(name)),
        resolver["addr(bytes32)"](namehash(name)),
      ]);
      return pointer === resolverAddress && address === addressOf(context, contract);
    }),
  );
  return all.filter((_, index) => !isSet[index]);
}
