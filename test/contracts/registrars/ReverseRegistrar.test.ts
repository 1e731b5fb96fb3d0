import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id, namehash, ZeroAddress, zeroPadValue } from "ethers";
import { ethers } from "hardhat";
import { eventsOf } from "../support/events";
import { recordOf } from "../support/records";
import { deploySystem, reverseNode, type System } from "../support/system";

const OWNER = id("owner()").slice(0, 10);

/** Each gives Bob the right to act for an address, and returns that address. */
const grants: Record<string, (system: System) => Promise<string>> = {
  "the address itself": async ({ bob }) => bob.address,
  "its operator in the registry": async ({ registry, alice, bob }) => {
    await registry.connect(alice).setApprovalForAll(bob, true);
    return alice.address;
  },
  "a controller": async ({ reverse, alice, bob }) => {
    await reverse.setController(bob, true);
    return alice.address;
  },
  "the owner of the contract at the address": async ({ bob }) => {
    const owned = await ethers.deployContract("ScriptedContract");
    await owned.script(OWNER, true, zeroPadValue(bob.address, 32));
    return owned.getAddress();
  },
};

describe("ReverseRegistrar", () => {
  it("claims and names the caller's record with setName", async () => {
    const { reverse, registry, resolver, alice } = await loadFixture(deploySystem);
    const node = reverseNode(alice.address);
    expect(await reverse.node(alice)).to.equal(node);
    expect(await reverse.connect(alice).setName.staticCall("alice.test")).to.equal(node);
    expect(
      await eventsOf(reverse.connect(alice).setName("alice.test"), reverse, registry, resolver),
    ).to.deep.equal([
      ["ReverseClaimed", alice.address, node],
      ["NewOwner", namehash("addr.reverse"), id(alice.address.slice(2).toLowerCase()), alice.address],
      ["NewResolver", node, resolver.target],
      ["NameChanged", node, "alice.test"],
    ]);
  });

  it("keeps the leading zeros of an address in its label", async () => {
    const { reverse } = await loadFixture(deploySystem);
    const address = zeroPadValue("0x01", 20);
    expect(await reverse.node(address)).to.equal(reverseNode(address));
  });

  it("gives the caller's record to any owner, with the default resolver or a chosen one", async () => {
    const { reverse, registry, resolver, alice, bob, stranger } = await loadFixture(deploySystem);
    const node = reverseNode(alice.address);
    await reverse.connect(alice).claim(bob);
    expect(await recordOf(registry, node)).to.deep.equal([bob.address, resolver.target, 0n]);
    await reverse.connect(alice).claimWithResolver(alice, stranger);
    expect(await recordOf(registry, node)).to.deep.equal([alice.address, stranger.address, 0n]);
  });

  for (const [actor, grant] of Object.entries(grants)) {
    it(`lets ${actor} claim and name a record, and neither a stranger nor its own owner`, async () => {
      const system = await loadFixture(deploySystem);
      const { reverse, registry, resolver, admin, bob, stranger } = system;
      const address = await grant(system);
      await reverse.connect(bob).claimForAddr(address, stranger, resolver);
      expect(await registry.owner(reverseNode(address))).to.equal(stranger.address);
      await reverse.connect(bob).setNameForAddr(address, bob, resolver, "name.test");
      expect(await resolver.name(reverseNode(address))).to.equal("name.test");

      for (const caller of [stranger, admin]) {
        await expect(reverse.connect(caller).claimForAddr(address, caller, resolver))
          .revertedWithCustomError(reverse, "NotReverseClaimant")
          .withArgs(address, caller);
        await expect(
          reverse.connect(caller).setNameForAddr(address, caller, resolver, "x"),
        ).revertedWithCustomError(reverse, "NotReverseClaimant");
      }
    });
  }

  it("takes no revert or malformed answer from owner() for ownership", async () => {
    const { reverse, resolver, admin } = await loadFixture(deploySystem);
    const owned = await ethers.deployContract("ScriptedContract");
    const word = zeroPadValue(admin.address, 32);
    for (const [succeeds, answer] of [
      [false, word],
      [true, admin.address],
      [true, `0xff${word.slice(4)}`],
    ] as const) {
      await owned.script(OWNER, succeeds, answer);
      await expect(reverse.claimForAddr(owned, admin, resolver)).revertedWithCustomError(
        reverse,
        "NotReverseClaimant",
      );
    }
  });

  it("lets its owner appoint and dismiss controllers", async () => {
    const { reverse, resolver, alice, bob } = await loadFixture(deploySystem);
    for (const enabled of [true, false]) {
      expect(await eventsOf(reverse.setController(bob, enabled), reverse)).to.deep.equal([
        ["ControllerChanged", bob.address, enabled],
      ]);
      expect(await reverse.controllers(bob)).to.equal(enabled);
    }
    await expect(reverse.connect(bob).claimForAddr(alice, bob, resolver)).revertedWithCustomError(
      reverse,
      "NotReverseClaimant",
    );
  });

  it("lets its owner set any default resolver but zero", async () => {
    const { reverse, bob } = await loadFixture(deploySystem);
    expect(await eventsOf(reverse.setDefaultResolver(bob), reverse)).to.deep.equal([
      ["DefaultResolverChanged", bob.address],
    ]);
    expect(await reverse.defaultResolver()).to.equal(bob.address);
    await expect(reverse.setDefaultResolver(ZeroAddress)).revertedWithCustomError(
      reverse,
      "ZeroDefaultResolver",
    );
  });

  it("leaves a former owner no admin right", async () => {
    const { reverse, admin, bob } = await loadFixture(deploySystem);
    expect(await eventsOf(reverse.transferOwnership(bob), reverse)).to.deep.equal([
      ["OwnershipTransferred", admin.address, bob.address],
    ]);
    for (const act of [
      () => reverse.setController(admin, true),
      () => reverse.setDefaultResolver(admin),
      () => reverse.transferOwnership(admin),
      () => reverse.renounceOwnership(),
    ]) {
      await expect(act()).revertedWithCustomError(reverse, "OwnableUnauthorizedAccount");
    }
  });
});
