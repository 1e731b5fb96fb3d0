import { id, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import { ROLES } from "../../../src/chain/managed";
import { FIFSRegistrar__factory } from "../../../typechain-types";
import { deploySystem, TEST } from "../support/system";

/** `test` is managed by the root's owner. Alice is an issuer, Bob is a member, and `payroll` is reserved. */
export async function fixture() {
  const system = await deploySystem();
  const { registry, reverse, admin, alice, bob } = system;
  const managed = await ethers.deployContract("ManagedRegistrar", [registry, TEST, admin]);
  await registry.setSubnodeOwner(ZeroHash, id("test"), managed);
  await reverse.setController(managed, true);
  await managed.setRoles([alice], ROLES.issuer);
  await managed.setRoles([bob], ROLES.member);
  await managed.setReserved(["payroll"], true);
  return { ...system, managed, asFifs: FIFSRegistrar__factory.connect(await managed.getAddress()) };
}
