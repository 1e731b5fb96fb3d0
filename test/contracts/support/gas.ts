import { type ContractTransactionResponse, getAddress, id, namehash, ZeroAddress, ZeroHash } from "ethers";
import {
  Ansible__factory,
  BatchRegistrar__factory,
  ENSRegistry__factory,
  FIFSRegistrar__factory,
  PublicResolver__factory,
  ReverseRegistrar__factory,
} from "../../../typechain-types";
import type { Anvil } from "../../support/anvil";

const BATCH_SIZE = 100;

export const gasOf = async (sent: Promise<ContractTransactionResponse>) =>
  Number((await (await sent).wait())!.gasUsed);
export const mined = async <T extends { waitForDeployment(): Promise<T> }>(sent: Promise<T>) =>
  (await sent).waitForDeployment();

/**
 * The gas of each benchmarked call on a fresh chain. Calldata is priced by its zero bytes, so the
 * figures depend on addresses. Fixed keys and a fixed order of deployment keep those the same.
 */
export async function measureGas(anvil: Anvil): Promise<Record<string, number>> {
  const system = await deploy(anvil);
  return {
    ...(await measureStandardCalls(anvil, system)),
    ...(await measureAnsible(anvil)),
    ...(await measureFlows(anvil, system)),
    ...(await measureTable(anvil, system)),
  };
}

type System = Awaited<ReturnType<typeof deploy>>;

async function deploy(anvil: Anvil) {
  const admin = anvil.wallet(0);
  const registry = await mined(new ENSRegistry__factory(admin).deploy());
  const reverse = await mined(new ReverseRegistrar__factory(admin).deploy(registry));
  await gasOf(registry.setSubnodeOwner(ZeroHash, id("reverse"), admin));
  await gasOf(registry.setSubnodeOwner(namehash("reverse"), id("addr"), reverse));
  const resolver = await mined(
    new PublicResolver__factory(admin).deploy(registry, ZeroAddress, ZeroAddress, reverse),
  );
  await gasOf(reverse.setDefaultResolver(resolver));
  const fifs = await mined(new FIFSRegistrar__factory(admin).deploy(registry, namehash("test")));
  await gasOf(registry.setSubnodeOwner(ZeroHash, id("test"), fifs));
  await gasOf(reverse.setController(fifs, true));
  const batch = await mined(new BatchRegistrar__factory(admin).deploy(registry));
  return { registry, reverse, resolver, fifs, batch };
}

async function measureStandardCalls(anvil: Anvil, system: System) {
  const [user, other] = [anvil.wallet(1), anvil.wallet(2)];
  const [registry, resolver] = [system.registry.connect(user), system.resolver.connect(user)];
  const node = namehash("alice.test");
  return {
    "fifs.register": await gasOf(system.fifs.connect(user).register(id("alice"), user)),
    "registry.setResolver": await gasOf(registry.setResolver(node, resolver)),
    "resolver.setAddr": await gasOf(resolver["setAddr(bytes32,address)"](node, user)),
    "resolver.setText": await gasOf(resolver.setText(node, "url", "https://example.com")),
    "reverse.setName": await gasOf(system.reverse.connect(user).setName("alice.test")),
    "resolver.setAddr (overwrite)": await gasOf(resolver["setAddr(bytes32,address)"](node, other)),
    "resolver.setAddr (coin 0)": await gasOf(
      resolver["setAddr(bytes32,uint256,bytes)"](node, 0, Buffer.alloc(25, 0x76)),
    ),
    "resolver.setContenthash": await gasOf(resolver.setContenthash(node, Buffer.alloc(38, 0xe3))),
    "registry.setTTL": await gasOf(registry.setTTL(node, 3600)),
    "registry.setSubnodeOwner": await gasOf(registry.setSubnodeOwner(node, id("www"), user)),
    "registry.setSubnodeRecord": await gasOf(registry.setSubnodeRecord(node, id("pay"), user, resolver, 0)),
    "registry.setOwner": await gasOf(registry.setOwner(namehash("www.alice.test"), other)),
    "lookup (resolver + addr)": await lookupGas(system, node),
  };
}

const lookupGas = async ({ registry, resolver }: System, node: string) =>
  Number((await registry.resolver.estimateGas(node)) + (await resolver["addr(bytes32)"].estimateGas(node)));

/** Two of the standard calls again, where the registry's table of resolvers costs the most. */
async function measureTable(anvil: Anvil, system: System) {
  const user = anvil.wallet(1);
  const registry = system.registry.connect(user);
  return {
    "registry.setSubnodeRecord (a new resolver)": await gasOf(
      registry.setSubnodeRecord(namehash("alice.test"), id("new"), user, system.batch, 0),
    ),
    "lookup (through the table)": await lookupGas(system, namehash("carol.test")),
  };
}

/** The faucet is empty, so no write is refunded. */
async function measureAnsible(anvil: Anvil) {
  const user = anvil.wallet(1);
  const store = (await mined(new Ansible__factory(anvil.wallet(0)).deploy())).connect(user);
  const gas: Record<string, number> = {};
  for (const size of [20, 4096]) {
    const key = id(`key ${size}`);
    const set = (byte: number) => gasOf(store.set(user, key, Buffer.alloc(size, byte)));
    gas[`ansible.set ${size} B`] = await set(0xab);
    gas[`ansible.set ${size} B (overwrite)`] = await set(0xcd);
    gas[`ansible.get ${size} B`] = Number(await store.get.estimateGas(user, key));
  }
  return gas;
}

async function measureFlows(anvil: Anvil, { registry, resolver, fifs, batch }: System) {
  // An account without a reverse record, which pays for all of its storage.
  const user = anvil.wallet(3);
  const node = namehash("carol.test");
  const records = [resolver.interface.encodeFunctionData("setText", [node, "url", "https://example.com"])];
  const names = Array.from({ length: BATCH_SIZE }, (_, index) => {
    const label = `account-${10_000 + index}`;
    const owner = getAddress(id(label).slice(0, 42));
    return { label, owner, addr: owner, records: [] };
  });
  const perName = async (sent: Promise<ContractTransactionResponse>) =>
    Math.ceil((await gasOf(sent)) / BATCH_SIZE);

  await gasOf(registry.connect(user).setApprovalForAll(batch, true));
  return {
    "fifs.registerWithRecords": await gasOf(
      fifs
        .connect(user)
        .registerWithRecords({ label: "carol", owner: user, addr: user, records }, resolver, "carol.test"),
    ),
    "fifs.registerMany (a name)": await perName(fifs.connect(user).registerMany(names, resolver)),
    "batch.createSubnames (a name)": await perName(batch.connect(user).createSubnames(node, names, resolver)),
  };
}
