import { parseEther, ZeroAddress } from "ethers";
import {
  BaseRegistrarImplementation__factory,
  BulkRenewal__factory,
  ETHRegistrarController__factory,
  NameMetadata__factory,
  NameWrapper__factory,
  PriceOracle__factory,
} from "../../src/chain/contracts";
import { namehash } from "../../src/names/hash";
import { addressOf, deployMissing, type Step } from "../step";

/** A year's rent in coins for labels of 1, 2, 3, 4, and 5 or more characters. None shorter than 3 is sold. */
const YEARLY_RENTS = ["0.32", "0.32", "0.32", "0.08", "0.0025"].map(parseEther);
const START_PREMIUM = parseEther("100");

/** ENS's figures, in seconds. */
const MIN_COMMITMENT_AGE = 60;
const MAX_COMMITMENT_AGE = 86_400;

/** The contracts of `.eth` that need at most the registry. */
export const deployEthRegistrar: Step = async (context) => {
  if (!context.eth) return [];
  const actions = await Promise.all([
    deployMissing(
      context,
      { contract: "BaseRegistrarImplementation" },
      new BaseRegistrarImplementation__factory(),
      addressOf(context, "ENSRegistry"),
      namehash("eth"),
    ),
    deployMissing(
      context,
      { contract: "PriceOracle" },
      new PriceOracle__factory(),
      YEARLY_RENTS,
      START_PREMIUM,
    ),
  ]);
  return actions.flat();
};

/** A new PublicResolver is given the wrapper's address, so the wrapper comes first. */
export const deployWrapperBeforeResolver: Step = async (context) =>
  context.manifest.contracts.PublicResolver ? [] : deployWrapper(context);

/** For a PublicResolver that is older, it must come once that is the default resolver, by which it finds it. */
export const deployWrapper: Step = async (context) => {
  if (!context.eth) return [];
  return deployMissing(
    context,
    { contract: "NameWrapper" },
    new NameWrapper__factory(),
    addressOf(context, "ENSRegistry"),
    addressOf(context, "BaseRegistrarImplementation"),
    ZeroAddress,
  );
};

/** The contracts that need the wrapper. */
export const deployController: Step = async (context) => {
  if (!context.eth) return [];
  const registrar = addressOf(context, "BaseRegistrarImplementation");
  const wrapper = addressOf(context, "NameWrapper");
  const actions = await Promise.all([
    deployMissing(
      context,
      { contract: "ETHRegistrarController" },
      new ETHRegistrarController__factory(),
      registrar,
      addressOf(context, "PriceOracle"),
      MIN_COMMITMENT_AGE,
      MAX_COMMITMENT_AGE,
      addressOf(context, "ReverseRegistrar"),
      addressOf(context, "DefaultReverseRegistrar"),
      wrapper,
    ),
    deployMissing(context, { contract: "NameMetadata" }, new NameMetadata__factory(), registrar, wrapper),
  ]);
  return actions.flat();
};

export const deployBulkRenewal: Step = async (context) => {
  if (!context.eth) return [];
  const controller = addressOf(context, "ETHRegistrarController");
  return deployMissing(context, { contract: "BulkRenewal" }, new BulkRenewal__factory(), controller);
};
