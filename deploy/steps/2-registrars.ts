import {
  BatchRegistrar__factory,
  FIFSRegistrar__factory,
  ManagedRegistrar__factory,
  ReverseRegistrar__factory,
  UniversalResolver__factory,
} from "../../src/chain/contracts";
import { namehash } from "../../src/names/hash";
import { addressOf, deployMissing, type Step } from "../step";

/** The contracts that need only the registry's address. */
export const deployRegistrars: Step = async (context) => {
  const registry = addressOf(context, "ENSRegistry");
  const actions = await Promise.all([
    deployMissing(context, { contract: "ReverseRegistrar" }, new ReverseRegistrar__factory(), registry),
    deployMissing(context, { contract: "UniversalResolver" }, new UniversalResolver__factory(), registry),
    deployMissing(context, { contract: "BatchRegistrar" }, new BatchRegistrar__factory(), registry),
    ...context.tlds.map((tld) =>
      context.manifest.managed?.includes(tld)
        ? deployMissing(
            context,
            { registrar: tld },
            new ManagedRegistrar__factory(),
            registry,
            namehash(tld),
            context.deployer,
          )
        : deployMissing(context, { registrar: tld }, new FIFSRegistrar__factory(), registry, namehash(tld)),
    ),
  ]);
  return actions.flat();
};
