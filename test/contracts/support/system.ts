import { id, namehash, ZeroAddress, ZeroHash } from "ethers";
import { ethers } from "hardhat";

export const TEST = namehash("test");
export const ALICE = namehash("alice.test");
export const BOB = namehash("bob.test");

export const reverseNode = (address: string) => namehash(`${address.slice(2).toLowerCase()}.addr.reverse`);

export async function accounts() {
  const [admin, alice, bob, stranger, controller] = await ethers.getSigners();
  return { admin: admin!, alice: alice!, bob: bob!, stranger: stranger!, controller: controller! };
}

/** Every ENS contract, wired together, with `alice.test` owned by Alice and pointing to the resolver. */
export async function deploySystem() {
  const signers = await accounts();
  const { admin, alice, controller } = signers;

  const registry = await ethers.deployContract("ENSRegistry");
  const reverse = await ethers.deployContract("ReverseRegistrar", [registry]);
  await registry.setSubnodeOwner(ZeroHash, id("reverse"), admin);
  await registry.setSubnodeOwner(namehash("reverse"), id("addr"), reverse);
  const resolver = await ethers.deployContract("PublicResolver", [
    registry,
    ZeroAddress,
    controller,
    reverse,
  ]);
  await reverse.setDefaultResolver(resolver);

  const fifs = await ethers.deployContract("FIFSRegistrar", [registry, TEST]);
  await registry.setSubnodeOwner(ZeroHash, id("test"), fifs);
  await reverse.setController(fifs, true);
  const batch = await ethers.deployContract("BatchRegistrar", [registry]);
  const universal = await ethers.deployContract("UniversalResolver", [registry]);

  await fifs.register(id("alice"), alice);
  await registry.connect(alice).setResolver(ALICE, resolver);
  return { ...signers, registry, reverse, resolver, fifs, batch, universal };
}

export type System = Awaited<ReturnType<typeof deploySystem>>;
