import { ZeroAddress } from "ethers";
import { PublicResolver__factory } from "../../src/chain/contracts";
import { addressOf, deployMissing, type Step } from "../step";

/** It comes after the wiring, because it claims its own reverse record. It has no name wrapper and no trusted controller. */
export const deployResolver: Step = (context) =>
  deployMissing(
    context,
    { contract: "PublicResolver" },
    new PublicResolver__factory(),
    addressOf(context, "ENSRegistry"),
    ZeroAddress,
    ZeroAddress,
    addressOf(context, "ReverseRegistrar"),
  );
