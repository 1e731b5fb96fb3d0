import registryArtifact from "@ensdomains/ens/build/contracts/ENSRegistry.json";
import fifsArtifact from "@ensdomains/ens/build/contracts/FIFSRegistrar.json";
import reverseArtifact from "@ensdomains/ens/build/contracts/ReverseRegistrar.json";
import resolverArtifact from "@ensdomains/resolver/build/contracts/PublicResolver.json";
import {
  type Contract,
  ContractFactory,
  type ContractTransactionResponse,
  type InterfaceAbi,
  id,
  namehash,
  type Signer,
  ZeroHash,
} from "ethers";

export const mined = async (sending: Promise<ContractTransactionResponse>) => (await (await sending).wait())!;

/** ENS's own compiled contracts, set up as an older private deployment would be, with a registrar for `tld`. */
export async function deployOldEns(admin: Signer, tld = "test") {
  const deploy = async ({ abi, bytecode }: { abi: InterfaceAbi; bytecode: string }, ...args: unknown[]) =>
    (await (await new ContractFactory(abi, bytecode, admin).deploy(...args)).waitForDeployment()) as Contract;

  const registry = await deploy(registryArtifact);
  const resolver = await deploy(resolverArtifact, registry);
  const registrar = await deploy(fifsArtifact, registry, namehash(tld));
  const reverse = await deploy(reverseArtifact, registry, resolver);
  await mined(registry.setSubnodeOwner!(ZeroHash, id(tld), registrar));
  await mined(registry.setSubnodeOwner!(ZeroHash, id("reverse"), admin));
  await mined(registry.setSubnodeOwner!(namehash("reverse"), id("addr"), reverse));

  const as = (contract: Contract, user: Signer) => contract.connect(user) as Contract;
  return {
    registry,
    resolver,
    registrar,
    address: await registry.getAddress(),
    /** Registers `label` with an address and a primary name. */
    async onboard(label: string, user: Signer) {
      const node = namehash(`${label}.${tld}`);
      await mined(as(registrar, user).register!(id(label), user));
      await mined(as(registry, user).setResolver!(node, resolver));
      await mined(as(resolver, user)["setAddr(bytes32,address)"]!(node, user));
      await mined(as(reverse, user).setName!(`${label}.${tld}`));
    },
  };
}
