import { connectContracts, ManagedRegistrar__factory } from "../../src/chain/contracts";
import { readRegistrarAdmin } from "../../src/chain/managed";
import { parseManifest } from "../../src/chain/manifest";
import { adminNames } from "../../src/client/admin-rights";
import { namehash } from "../../src/names/hash";
import { type Action, addressOf, type Step } from "../step";

/** Gives the new owner every right that the deployer holds. The root goes last, so that a rerun can finish. */
export const handOver: Step = async (context) => {
  const { deployer, owner } = context;
  if (!owner || owner === deployer) return [];

  const manifest = parseManifest(context.manifest);
  const { registry, reverseRegistrar, defaultReverseRegistrar, ansible } = connectContracts(
    manifest,
    context.rpc,
  );
  const actions: Action[] = [];

  const ownables = {
    "the reverse registrar": reverseRegistrar,
    "the default reverse registrar": defaultReverseRegistrar,
  };
  for (const [title, contract] of Object.entries(ownables)) {
    if (!contract || (await contract.owner()) !== deployer) continue;
    const { to, data } = await contract.transferOwnership.populateTransaction(owner);
    actions.push({ title: `hand ${title} to ${owner}`, to, data });
  }
  if ((await ansible.owner()) === deployer) {
    const data = ansible.interface.encodeFunctionData("changeOwner", [owner]);
    actions.push({ title: `hand ANSIBLE to ${owner}`, to: addressOf(context, "Ansible"), data });
  }
  for (const [tld, { address: to }] of Object.entries(manifest.registrars)) {
    if ((await readRegistrarAdmin(context.rpc, to)) !== deployer) continue;
    const data = ManagedRegistrar__factory.createInterface().encodeFunctionData("setAdmin", [owner]);
    actions.push({ title: `hand the registrar of .${tld} to ${owner}`, to, data });
  }

  const transfers: string[] = [];
  for (const node of adminNames(manifest).map(namehash)) {
    if ((await registry.owner(node)) === deployer)
      transfers.push(registry.interface.encodeFunctionData("setOwner", [node, owner]));
  }
  if (transfers.length > 0) {
    const data = registry.interface.encodeFunctionData("multicall", [transfers]);
    actions.push({
      title: `hand the root and its service names to ${owner}`,
      to: addressOf(context, "ENSRegistry"),
      data,
    });
  }
  return actions;
};

/** A deployer who was appointed a mint stays one after the handover. For any other, there is nothing to do. */
export const resignAsMint: Step = async (context) => {
  const { deployer, owner } = context;
  const { ansible } = connectContracts(parseManifest(context.manifest), context.rpc);
  if (!owner || owner === deployer || !(await ansible.isMint(deployer))) return [];

  const data = ansible.interface.encodeFunctionData("setMintState", [deployer, false]);
  return [{ title: "resign as a mint", to: addressOf(context, "Ansible"), data }];
};
