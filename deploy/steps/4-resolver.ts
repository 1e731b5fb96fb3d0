import { ZeroAddress } from "ethers";
import {
  DefaultReverseRegistrar__factory,
  LinkResolver__factory,
  PublicResolver__factory,
} from "../../src/chain/contracts";
import { INTERFACES, supportsInterface } from "../../src/chain/interfaces";
import { type Action, addressOf, type Context, deployMissing, type Step } from "../step";

/** The resolvers of names, of default primary names, and of linked names. */
export const deployResolver: Step = async (context) => [
  ...(await deployPublicResolver(context)),
  ...(await deployLaterResolvers(context)),
];

/** It comes after the wiring, because it claims its own reverse record. It has no trusted controller. */
const deployPublicResolver: Step = (context) =>
  deployMissing(
    context,
    { contract: "PublicResolver" },
    new PublicResolver__factory(),
    addressOf(context, "ENSRegistry"),
    context.manifest.contracts.NameWrapper?.address ?? ZeroAddress,
    ZeroAddress,
    addressOf(context, "ReverseRegistrar"),
  );

/** A deployment of the first release gets these with its upgrade, which has just replaced the UniversalResolver, or with `.eth`. */
async function deployLaterResolvers(context: Context): Promise<Action[]> {
  const isCurrent = await supportsInterface(
    context.rpc,
    addressOf(context, "UniversalResolver"),
    INTERFACES.universalResolver,
  );
  if (!isCurrent && !context.upgrade && !context.eth) return [];
  const registry = addressOf(context, "ENSRegistry");
  const actions = await Promise.all([
    deployMissing(
      context,
      { contract: "DefaultReverseRegistrar" },
      new DefaultReverseRegistrar__factory(),
      context.deployer,
    ),
    deployMissing(context, { contract: "LinkResolver" }, new LinkResolver__factory(), registry),
  ]);
  return actions.flat();
}
