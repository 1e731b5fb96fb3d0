import { ZeroAddress } from "ethers";
import {
  DefaultReverseRegistrar__factory,
  LinkResolver__factory,
  PublicResolver__factory,
} from "../../src/chain/contracts";
import { INTERFACES, supportsInterface } from "../../src/chain/interfaces";
import { type Action, addressOf, type Context, deployMissing, type Step } from "../step";

type LaterResolver = "DefaultReverseRegistrar" | "LinkResolver";

/** The resolvers of names, of default primary names, and of linked names. */
export const deployResolvers: Step = async (context) => {
  const later = await laterResolversFor(context);
  const actions = await Promise.all([
    deployPublicResolver(context),
    ...later.map((contract) => deployLater(context, contract)),
  ]);
  return actions.flat();
};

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

/** A deployment of the first release, which its UniversalResolver tells, gets these with an upgrade or with `.eth`. */
export async function laterResolversFor({ rpc, manifest, upgrade, eth }: Context): Promise<LaterResolver[]> {
  const present = manifest.contracts.UniversalResolver?.address;
  const isDue =
    upgrade || eth || !present || (await supportsInterface(rpc, present, INTERFACES.universalResolver));
  return isDue ? ["DefaultReverseRegistrar", "LinkResolver"] : [];
}

function deployLater(context: Context, contract: LaterResolver): Promise<Action[]> {
  return contract === "LinkResolver"
    ? deployMissing(context, { contract }, new LinkResolver__factory(), addressOf(context, "ENSRegistry"))
    : deployMissing(context, { contract }, new DefaultReverseRegistrar__factory(), context.deployer);
}
