import {
  ENSRegistry__factory,
  PublicResolver__factory,
  ReverseRegistrar__factory,
} from "../../src/chain/contracts";
import { labelhash, namehash, ROOT_NODE } from "../../src/names/hash";
import { unsetServiceNames } from "../service-names";
import { type Action, addressOf, type Context, type Step } from "../step";

/** Makes the PublicResolver the default for reverse records, and the service names and default primary names resolve. */
export const writeRecords: Step = async (context) => {
  const resolver = addressOf(context, "PublicResolver");
  const actions: Action[] = [];

  const to = addressOf(context, "ReverseRegistrar");
  const reverseRegistrar = ReverseRegistrar__factory.connect(to, context.rpc);
  if ((await reverseRegistrar.defaultResolver()) !== resolver) {
    const data = reverseRegistrar.interface.encodeFunctionData("setDefaultResolver", [resolver]);
    actions.push({ title: "set the default resolver of reverse records", to, data });
  }

  for (const { name, contract } of await unsetServiceNames(context)) {
    const node = namehash(name);
    actions.push(
      {
        title: `point the name ${name} to ${contract}`,
        to: resolver,
        data: PublicResolver__factory.createInterface().encodeFunctionData("setAddr(bytes32,address)", [
          node,
          addressOf(context, contract),
        ]),
      },
      {
        title: `set the resolver of the name ${name}`,
        to: addressOf(context, "ENSRegistry"),
        data: ENSRegistry__factory.createInterface().encodeFunctionData("setResolver", [node, resolver]),
      },
    );
  }
  return [...actions, ...(await publishDefaultNames(context))];
};

/** It is written from the root, because the name `reverse` may have another owner. */
async function publishDefaultNames(context: Context): Promise<Action[]> {
  const registrar = context.manifest.contracts.DefaultReverseRegistrar?.address;
  const to = addressOf(context, "ENSRegistry");
  const registry = ENSRegistry__factory.connect(to, context.rpc);
  const node = namehash("reverse");
  if (!registrar || (await registry.resolver(node)) === registrar) return [];

  const [owner, ttl] = await Promise.all([registry.owner(node), registry.ttl(node)]);
  const data = registry.interface.encodeFunctionData("setSubnodeRecord", [
    ROOT_NODE,
    labelhash("reverse"),
    owner,
    registrar,
    ttl,
  ]);
  return [{ title: "set the resolver of the name reverse", to, data }];
}
