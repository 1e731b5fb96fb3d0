import { ZeroAddress } from "ethers";
import { type ENSRegistry, ENSRegistry__factory, ReverseRegistrar__factory } from "../../src/chain/contracts";
import { namehash, ROOT_NODE } from "../../src/names/hash";
import { NamePlan } from "../name-plan";
import { unsetServiceNames } from "../service-names";
import { type Action, addressOf, type Context, type Step } from "../step";

/** Gives each registrar its name, and the right to set its callers' primary names. A replaced one loses both. */
export const wireRegistrars: Step = async (context) => {
  const { registrars, retired = [] } = context.manifest;
  const actions = await Promise.all([
    ...Object.entries(registrars).map(([tld, { address }]) =>
      setController(context, address, true, `let the registrar of .${tld} set primary names`),
    ),
    assignNames(context),
    ...retired
      .filter(({ registrar }) => registrar)
      .map(({ registrar, address }) =>
        setController(context, address, false, `dismiss the replaced registrar of .${registrar}`),
      ),
  ]);
  return actions.flat();
};

async function assignNames(context: Context): Promise<Action[]> {
  const { rpc, deployer, manifest } = context;
  const to = addressOf(context, "ENSRegistry");
  const registry = ENSRegistry__factory.connect(to, rpc);
  const plan = new NamePlan(registry, deployer);

  const wanted: Array<[name: string, owner: string]> = [];
  if (!(await registry.recordExists(namehash("reverse")))) {
    plan.calls.push(...(await carryOverRoot(context, registry)));
    wanted.push(["reverse", deployer]);
  }
  wanted.push(["addr.reverse", addressOf(context, "ReverseRegistrar")]);
  for (const tld of context.tlds) wanted.push([tld, manifest.registrars[tld]?.address ?? ZeroAddress]);
  // The deployer holds these in order to write their records, once there is a resolver.
  for (const { name } of await unsetServiceNames(context)) wanted.push([name, deployer]);

  const ours = [ZeroAddress, deployer, ...(manifest.retired ?? []).map(({ address }) => address)];
  const assigned: string[] = [];
  for (const [name, owner] of wanted) {
    const [holder, isHere] = await Promise.all([plan.ownerOf(name), registry.recordExists(namehash(name))]);
    if (holder === owner && isHere) continue;
    if (!ours.includes(holder)) context.log(`Taking over the name ${name} from ${holder}`);
    await plan.assign(name, owner);
    assigned.push(name);
  }
  if (assigned.length === 0) return [];
  return [
    {
      title: `assign ${assigned.join(", ")}`,
      to,
      data: registry.interface.encodeFunctionData("multicall", [plan.calls]),
    },
  ];
}

/** The root has a record in the new registry from the start, so the fallback does not cover it. */
async function carryOverRoot({ rpc, manifest, deployer }: Context, registry: ENSRegistry): Promise<string[]> {
  if (!manifest.oldRegistry) return [];
  const old = ENSRegistry__factory.connect(manifest.oldRegistry, rpc);
  const [resolver, ttl] = await Promise.all([old.resolver(ROOT_NODE), old.ttl(ROOT_NODE)]);
  return [registry.interface.encodeFunctionData("setRecord", [ROOT_NODE, deployer, resolver, ttl])];
}

async function setController(
  context: Context,
  registrar: string,
  enabled: boolean,
  title: string,
): Promise<Action[]> {
  const to = addressOf(context, "ReverseRegistrar");
  const reverseRegistrar = ReverseRegistrar__factory.connect(to, context.rpc);
  if ((await reverseRegistrar.controllers(registrar)) === enabled) return [];
  return [
    { title, to, data: reverseRegistrar.interface.encodeFunctionData("setController", [registrar, enabled]) },
  ];
}
