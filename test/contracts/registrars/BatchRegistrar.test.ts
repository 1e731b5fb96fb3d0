import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id, namehash, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { ALICE, deploySystem } from "../support/system";

const WWW = namehash("www.alice.test");

async function fixture() {
  const system = await deploySystem();
  await system.registry.connect(system.alice).setApprovalForAll(system.batch, true);
  return { ...system, www: { label: "www", owner: system.bob.address, addr: ZeroAddress, records: [] } };
}

describe("BatchRegistrar", () => {
  it("acts for the parent's owner and that owner's operator", async () => {
    const { batch, registry, alice, bob, www } = await loadFixture(fixture);
    await registry.connect(alice).setApprovalForAll(bob, true);
    for (const caller of [alice, bob]) {
      await expect(batch.connect(caller).createSubnames(ALICE, [www], ZeroAddress))
        .to.emit(registry, "NewOwner")
        .withArgs(ALICE, id("www"), bob);
    }
  });

  it("lends the owner's approval to nobody else", async () => {
    const { batch, stranger, www } = await loadFixture(fixture);
    await expect(batch.connect(stranger).createSubnames(ALICE, [www], ZeroAddress))
      .revertedWithCustomError(batch, "NotNodeOwner")
      .withArgs(ALICE, stranger);
  });

  it("does nothing until the owner approves it", async () => {
    const { batch, registry, alice, www } = await loadFixture(fixture);
    await registry.connect(alice).setApprovalForAll(batch, false);
    await expect(batch.connect(alice).createSubnames(ALICE, [www], ZeroAddress))
      .revertedWithCustomError(registry, "NotNodeOwner")
      .withArgs(ALICE, batch);
  });

  it("reassigns a child that someone else holds", async () => {
    const { batch, registry, resolver, alice, bob, stranger, www } = await loadFixture(fixture);
    await registry.connect(alice).setSubnodeOwner(ALICE, id("www"), stranger);
    await batch.connect(alice).createSubnames(ALICE, [www], resolver);
    expect(await registry.owner(WWW)).to.equal(bob.address);
  });

  it("stops when the parent changes hands between names", async () => {
    const { batch, registry, alice, bob, www } = await loadFixture(fixture);
    const sale = registry.interface.encodeFunctionData("setOwner", [ALICE, bob.address]);
    const seller = await ethers.deployContract("ReentrantResolver", [registry, sale]);
    for (const owner of [alice, bob]) await registry.connect(owner).setApprovalForAll(seller, true);
    await registry.connect(bob).setApprovalForAll(batch, true);
    await expect(batch.connect(alice).createSubnames(ALICE, [www, { ...www, label: "pay" }], seller))
      .revertedWithCustomError(batch, "NotNodeOwner")
      .withArgs(ALICE, alice);
  });

  it("does not let a resolver create names under the parent, or under the child that it holds", async () => {
    const { batch, alice, www } = await loadFixture(fixture);
    for (const parent of [ALICE, WWW]) {
      const call = batch.interface.encodeFunctionData("createSubnames", [parent, [www], ZeroAddress]);
      const reentrant = await ethers.deployContract("ReentrantResolver", [batch, call]);
      await expect(batch.connect(alice).createSubnames(ALICE, [www], reentrant))
        .revertedWithCustomError(batch, "NotNodeOwner")
        .withArgs(parent, reentrant);
    }
  });
});
