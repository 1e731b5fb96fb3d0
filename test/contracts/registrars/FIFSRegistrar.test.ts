import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { eventsOf } from "../support/events";
import { ALICE, BOB, deploySystem, reverseNode, TEST } from "../support/system";
import { bare, ways } from "./ways";

describe("FIFSRegistrar", () => {
  for (const [way, register] of Object.entries(ways)) {
    describe(way, () => {
      it("gives a free name to anyone", async () => {
        const { fifs, registry, bob, stranger } = await loadFixture(deploySystem);
        expect(
          await eventsOf(register(fifs.connect(stranger), "bob", bob.address), fifs, registry),
        ).to.deep.equal([
          ...(way === "register" ? [] : [["NewLabel", TEST, "bob"]]),
          ["NewOwner", TEST, id("bob"), bob.address],
        ]);
      });

      it("gives a taken name away for its owner only", async () => {
        const { fifs, registry, admin, alice, bob } = await loadFixture(deploySystem);
        await registry.connect(alice).setApprovalForAll(bob, true);
        for (const caller of [admin, bob]) {
          await expect(register(fifs.connect(caller), "alice", bob.address))
            .revertedWithCustomError(fifs, "NameTaken")
            .withArgs(ALICE, alice);
        }
        await register(fifs.connect(alice), "alice", bob.address);
        expect(await registry.owner(ALICE)).to.equal(bob.address);
      });

      it("hands out a name again once it is given up", async () => {
        const { fifs, registry, alice, bob } = await loadFixture(deploySystem);
        await registry.connect(alice).setOwner(ALICE, ZeroAddress);
        await register(fifs.connect(bob), "alice", bob.address);
        expect(await registry.owner(ALICE)).to.equal(bob.address);
      });
    });
  }

  it("refuses a plain label that is empty or holds a dot", async () => {
    const { fifs, bob } = await loadFixture(deploySystem);
    for (const label of ["", "a.b"]) {
      await expect(fifs.registerLabel(label, bob))
        .revertedWithCustomError(fifs, "InvalidLabel")
        .withArgs(label);
    }
  });

  it("registers none of a batch that holds a taken name", async () => {
    const { fifs, bob } = await loadFixture(deploySystem);
    await expect(
      fifs.registerMany([bare("bob", bob.address), bare("alice", bob.address)], ZeroAddress),
    ).revertedWithCustomError(fifs, "NameTaken");
  });

  describe("the primary name", () => {
    it("is set in the transaction that registers the name", async () => {
      const { fifs, registry, resolver, universal, bob } = await loadFixture(deploySystem);
      await fifs
        .connect(bob)
        .registerWithRecords({ ...bare("bob", bob.address), addr: bob }, resolver, "bob.test");
      expect((await universal.reverse(bob.address, 60)).primary).to.equal("bob.test");
      expect(await registry.owner(BOB)).to.equal(bob.address);
      expect(await registry.owner(reverseNode(bob.address))).to.equal(bob.address);
    });

    it("is left alone when none is given", async () => {
      const { fifs, reverse, resolver, bob } = await loadFixture(deploySystem);
      await reverse.connect(bob).setName("earlier.test");
      await fifs.connect(bob).registerWithRecords(bare("bob", bob.address), resolver, "");
      expect(await resolver.name(reverseNode(bob.address))).to.equal("earlier.test");
    });

    it("is the caller's, whoever gets the name or its address", async () => {
      const { fifs, registry, resolver, bob, stranger } = await loadFixture(deploySystem);
      await fifs
        .connect(stranger)
        .registerWithRecords({ ...bare("bob", bob.address), addr: bob }, resolver, "bob.test");
      expect(await registry.recordExists(reverseNode(bob.address))).to.equal(false);
      expect(await resolver.name(reverseNode(stranger.address))).to.equal("bob.test");
    });

    it("is the resolver's own when a resolver calls back for one", async () => {
      const { fifs, resolver, bob } = await loadFixture(deploySystem);
      const call = fifs.interface.encodeFunctionData("registerWithRecords", [
        bare("inner", bob.address),
        ZeroAddress,
        "inner.test",
      ]);
      const reentrant = await ethers.deployContract("ReentrantResolver", [fifs, call]);
      await fifs.connect(bob).registerWithRecords(bare("bob", bob.address), reentrant, "");
      expect(await resolver.name(reverseNode(bob.address))).to.equal("");
      expect(await resolver.name(reverseNode(await reentrant.getAddress()))).to.equal("inner.test");
    });

    it("needs the registrar to be a controller", async () => {
      const { fifs, reverse, resolver, bob } = await loadFixture(deploySystem);
      await reverse.setController(fifs, false);
      await expect(
        fifs.connect(bob).registerWithRecords(bare("bob", bob.address), resolver, "bob.test"),
      ).revertedWithCustomError(reverse, "NotReverseClaimant");
    });
  });

  it("does not let a resolver register the name that is being created", async () => {
    const { fifs, bob, stranger } = await loadFixture(deploySystem);
    const call = fifs.interface.encodeFunctionData("register", [id("bob"), stranger.address]);
    const reentrant = await ethers.deployContract("ReentrantResolver", [fifs, call]);
    await expect(fifs.registerMany([bare("bob", bob.address)], reentrant))
      .revertedWithCustomError(fifs, "NameTaken")
      .withArgs(BOB, fifs);
  });
});
