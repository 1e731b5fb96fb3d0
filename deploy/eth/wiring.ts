import { ZeroAddress } from "ethers";
import {
  BaseRegistrarImplementation__factory,
  ENSRegistry__factory,
  type NameWrapper,
  NameWrapper__factory,
} from "../../src/chain/contracts";
import { ETH_ADMIN_RIGHTS, ETH_CONTROLLERS } from "../../src/chain/eth";
import type { ContractName, OptionalContractName } from "../../src/chain/manifest";
import { NamePlan } from "../name-plan";
import { type Action, addressOf, type Context, type Step } from "../step";

/** The wrapper's ABI serves for all: they share its functions for the owner, controllers and metadata. */
const connect = (context: Context, name: ContractName | OptionalContractName): NameWrapper =>
  NameWrapper__factory.connect(addressOf(context, name), context.rpc);

/** Gives `eth` to its registrar. That comes early, so that an earlier registrar hands out no more names. */
export const assignEth: Step = async (context) => {
  if (!context.eth) return [];
  const to = addressOf(context, "ENSRegistry");
  const registrar = addressOf(context, "BaseRegistrarImplementation");
  const registry = ENSRegistry__factory.connect(to, context.rpc);
  const plan = new NamePlan(registry, context.deployer);
  if ((await plan.ownerOf("eth")) === registrar) return [];

  await plan.assign("eth", registrar);
  return [
    { title: "assign eth", to, data: registry.interface.encodeFunctionData("multicall", [plan.calls]) },
  ];
};

/** Appoints the controllers, and gives both kinds of token their metadata. */
export const wireEth: Step = async (context) => {
  if (!context.eth) return [];
  const actions: Action[] = [];

  for (const { who, of, purpose } of ETH_CONTROLLERS) {
    const [contract, controller] = [connect(context, of), addressOf(context, who)];
    if (await contract.controllers(controller)) continue;
    const data =
      of === "BaseRegistrarImplementation"
        ? BaseRegistrarImplementation__factory.createInterface().encodeFunctionData("addController", [
            controller,
          ])
        : contract.interface.encodeFunctionData("setController", [controller, true]);
    actions.push({ title: `let ${who} ${purpose}`, to: addressOf(context, of), data });
  }

  for (const name of ["BaseRegistrarImplementation", "NameWrapper"] as const) {
    const token = connect(context, name);
    // Another service, or another admin's lack of one, is a choice.
    if ((await token.metadataService()) !== ZeroAddress || (await token.owner()) !== context.deployer)
      continue;
    const data = token.interface.encodeFunctionData("setMetadataService", [
      addressOf(context, "NameMetadata"),
    ]);
    actions.push({ title: `give the tokens of ${name} their metadata`, to: addressOf(context, name), data });
  }
  return actions;
};

/** It comes before the handover of the root, so that a rerun can finish. */
export const handOverEth: Step = async (context) => {
  const { eth, deployer, owner } = context;
  if (!eth || !owner || owner === deployer) return [];

  const actions: Action[] = [];
  for (const { contract: name, title } of ETH_ADMIN_RIGHTS) {
    const contract = connect(context, name);
    if ((await contract.owner()) !== deployer) continue;
    const data = contract.interface.encodeFunctionData("transferOwnership", [owner]);
    actions.push({ title: `hand ${title} to ${owner}`, to: addressOf(context, name), data });
  }
  return actions;
};
