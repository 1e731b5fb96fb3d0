import { ContractFactory, id, ZeroAddress } from "ethers";
import { artifacts } from "hardhat";
import { connectContracts } from "../../src";
import { labelhash, namehash, splitName } from "../../src/names/hash";
import type { Deployment } from "../support/deployment";
import { mined } from "../support/old-ens";

export const contractsOf = (chain: Deployment, account: number) =>
  connectContracts(chain.manifest, chain.anvil.wallet(account));

/** Assigns a name in the registry itself, which tells nobody its label. */
export function assign(
  chain: Deployment,
  account: number,
  name: string,
  owner: string,
  resolver = ZeroAddress,
) {
  const { label, parent } = splitName(name);
  const { registry } = contractsOf(chain, account);
  return mined(registry.setSubnodeRecord(namehash(parent), labelhash(label), owner, resolver, 0));
}

export async function entryOf(chain: Deployment, name: string) {
  const [{ registry }, node] = [contractsOf(chain, 0), namehash(name)];
  const [owner, resolver, ttl] = await Promise.all([
    registry.owner(node),
    registry.resolver(node),
    registry.ttl(node),
  ]);
  return { owner, resolver, ttl };
}

/** What is left of these names, in the registry or in the PublicResolver. */
export async function remainsOf(chain: Deployment, ...names: string[]) {
  const { resolver } = contractsOf(chain, 0);
  const remains = await Promise.all(
    names.map(async (name) => {
      const node = namehash(name);
      const [entry, address, url] = await Promise.all([
        entryOf(chain, name),
        resolver["addr(bytes32)"](node),
        resolver.text(node, "url"),
      ]);
      return Object.entries({ ...entry, address, url })
        .filter(([, value]) => value && value !== ZeroAddress)
        .map(([key]) => `${key} of ${name}`);
    }),
  );
  return remains.flat();
}

/** A resolver that gives each of these functions the same answer for every name. */
export async function deployResolver(chain: Deployment, answers: Record<string, string>) {
  const { abi, bytecode } = await artifacts.readArtifact("ScriptedContract");
  const contract = await new ContractFactory(abi, bytecode, chain.anvil.wallet(9)).deploy();
  await contract.waitForDeployment();
  for (const [signature, answer] of Object.entries(answers))
    await mined(contract.getFunction("script")(id(signature).slice(0, 10), true, answer));
  return contract.getAddress();
}

/** Account 1's acme.test, with a primary name, and names of accounts 2 and 3 beneath it. */
export const ACME = ["acme.test", "pay.acme.test", "eu.pay.acme.test"];

export async function registerAcme(chain: Deployment) {
  const records = { "text.url": "https://acme.example" };
  await chain.client(1).register("acme.test", { records, primary: true });
  await chain.client(1).register("pay.acme.test", { records, owner: chain.address(2) });
  await chain.client(2).register("eu.pay.acme.test", { records, owner: chain.address(3) });
}

/** Gives a name up, with its resolver, records and subnames still in place. */
export const abandon = (chain: Deployment, account: number, name: string) =>
  mined(contractsOf(chain, account).registry.setOwner(namehash(name), ZeroAddress));
