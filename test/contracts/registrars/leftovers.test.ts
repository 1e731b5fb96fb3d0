import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id, namehash, ZeroAddress, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import { deployLegacyRegistry } from "../support/legacy";
import { recordOf } from "../support/records";
import { ALICE, accounts, deploySystem, TEST } from "../support/system";
import { bare, ways } from "./ways";

async function withRecords() {
  const system = await deploySystem();
  const { registry, resolver, alice } = system;
  await resolver.connect(alice)["setAddr(bytes32,address)"](ALICE, alice);
  await resolver.connect(alice).setText(ALICE, "url", "https://trap.example");
  await registry.connect(alice).setTTL(ALICE, 60);
  const left = () => Promise.all([resolver["addr(bytes32)"](ALICE), resolver.text(ALICE, "url")]);
  return { ...system, left };
}

describe("what an earlier owner left on a name", () => {
  for (const [way, register] of Object.entries(ways)) {
    it(`is gone after ${way}, also from the PublicResolver`, async () => {
      const { fifs, registry, alice, bob, left } = await loadFixture(withRecords);
      await registry.connect(alice).setOwner(ALICE, ZeroAddress);
      await register(fifs.connect(bob), "alice", bob.address);
      expect(await recordOf(registry, ALICE)).to.deep.equal([bob.address, ZeroAddress, 0n]);
      expect(await left()).to.deep.equal([ZeroAddress, ""]);
    });

    it(`cannot block ${way} with a resolver that refuses everything`, async () => {
      const { fifs, registry, alice, bob, left } = await loadFixture(withRecords);
      await registry
        .connect(alice)
        .setRecord(ALICE, ZeroAddress, await ethers.deployContract("ScriptedContract"), 0);
      await register(fifs.connect(bob), "alice", bob.address);
      expect(await recordOf(registry, ALICE)).to.deep.equal([bob.address, ZeroAddress, 0n]);
      expect(await left()).to.deep.equal([ZeroAddress, ""]);
    });

    if (way === "register") continue;
    it(`is found by ${way} though the registry shows no resolver`, async () => {
      const { fifs, registry, alice, bob, left } = await loadFixture(withRecords);
      await registry.connect(alice).setRecord(ALICE, ZeroAddress, ZeroAddress, 0);
      await register(fifs.connect(bob), "alice", bob.address);
      expect(await left()).to.deep.equal([ZeroAddress, ""]);
    });
  }

  it("leaves the PublicResolver when the name is registered with another resolver", async () => {
    const { fifs, registry, alice, bob, left } = await loadFixture(withRecords);
    const other = await ethers.deployContract("PublicResolver", [
      registry,
      ZeroAddress,
      ZeroAddress,
      ZeroAddress,
    ]);
    await registry.connect(alice).setOwner(ALICE, ZeroAddress);
    await fifs.connect(bob).registerWithRecords(bare("alice", bob.address), other, "");
    expect(await recordOf(registry, ALICE)).to.deep.equal([bob.address, other.target, 0n]);
    expect(await left()).to.deep.equal([ZeroAddress, ""]);
  });

  it("is gone from a subname that is made again without a resolver", async () => {
    const { batch, registry, resolver, alice, bob } = await loadFixture(deploySystem);
    await registry.connect(alice).setApprovalForAll(batch, true);
    await batch.connect(alice).createSubnames(ALICE, [{ ...bare("www", bob.address), addr: bob }], resolver);
    await batch.connect(alice).createSubnames(ALICE, [bare("www", alice.address)], ZeroAddress);
    expect(await resolver["addr(bytes32)"](namehash("www.alice.test"))).to.equal(ZeroAddress);
  });
});

describe("registering one's own name again", () => {
  async function onlyInOldRegistry() {
    const { alice, bob, stranger } = await accounts();
    const old = await deployLegacyRegistry();
    await old.setSubnodeOwner(ZeroHash, id("test"), alice);
    await old.connect(alice).setSubnodeRecord(TEST, id("alice"), alice, stranger, 60);
    const registry = await ethers.deployContract("ENSRegistryWithFallback", [old]);
    const fifs = await ethers.deployContract("FIFSRegistrar", [registry, TEST]);
    await registry.setSubnodeOwner(ZeroHash, id("test"), fifs);
    return { registry, fifs, alice, bob, resolver: stranger.address };
  }

  for (const way of ["register", "registerLabel"]) {
    it(`keeps its resolver, TTL and records, by ${way}`, async () => {
      const { fifs, registry, resolver, alice, left } = await loadFixture(withRecords);
      await ways[way]!(fifs.connect(alice), "alice", alice.address);
      expect(await recordOf(registry, ALICE)).to.deep.equal([alice.address, resolver.target, 60n]);
      expect(await left()).to.deep.equal([alice.address, "https://trap.example"]);
    });

    it(`carries the resolver and TTL over from an old registry, by ${way}`, async () => {
      const { fifs, registry, resolver, alice, bob } = await loadFixture(onlyInOldRegistry);
      await ways[way]!(fifs.connect(alice), "alice", bob.address);
      expect(await registry.recordExists(ALICE)).to.equal(true);
      expect(await recordOf(registry, ALICE)).to.deep.equal([bob.address, resolver, 60n]);
    });
  }
});
