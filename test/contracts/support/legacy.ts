import registryArtifact from "@ensdomains/ens/build/contracts/ENSRegistry.json";
import resolverArtifact from "@ensdomains/resolver/build/contracts/PublicResolver.json";
import { ethers } from "hardhat";
import type { ENS, PublicResolver } from "../../../typechain-types";

/** ENS's own compiled registry. */
export async function deployLegacyRegistry() {
  const factory = await ethers.getContractFactory(registryArtifact.abi, registryArtifact.bytecode);
  return (await factory.deploy()) as unknown as ENS;
}

/** ENS's own compiled resolver. Its functions for addresses and DNS have the same types as ours. */
export async function deployLegacyResolver(registry: ENS) {
  const factory = await ethers.getContractFactory(resolverArtifact.abi, resolverArtifact.bytecode);
  return (await factory.deploy(registry)) as unknown as PublicResolver;
}
