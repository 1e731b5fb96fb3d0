import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { dnsEncode, id, namehash, ZeroAddress, ZeroHash, zeroPadValue } from "ethers";
import { ethers } from "hardhat";
import { eventsOf } from "../support/events";
import { deployLegacyRegistry, deployLegacyResolver } from "../support/legacy";
import { recordOf } from "../support/records";
import { ALICE, accounts, BOB, TEST } from "../support/system";

const OTHER = `0x${"33".repeat(20)}`;
const underTest = (label: string) => ({ parent: TEST, labelhash: id(label) });

describe("ENSRegistryWithFallback over ENS's registry", () => {
  async function fixture() {
    const signers = await accounts();
    const { admin, alice } = signers;
    const old = await deployLegacyRegistry();
    const oldResolver = await deployLegacyResolver(old);
    await old.setSubnodeOwner(ZeroHash, id("test"), admin);
    await old.setSubnodeRecord(TEST, id("alice"), alice, oldResolver, 60);
    await oldResolver.connect(alice)["setAddr(bytes32,address)"](ALICE, alice);
    const registry = await ethers.deployContract("ENSRegistryWithFallback", [old]);
    return { ...signers, old, oldResolver, registry, oldRecord: [alice.address, oldResolver.target, 60n] };
  }

  it("refuses an old registry that is not a contract", async () => {
    const factory = await ethers.getContractFactory("ENSRegistryWithFallback");
    await expect(factory.deploy(OTHER))
      .revertedWithCustomError(factory, "OldRegistryNotContract")
      .withArgs(OTHER);
  });

  it("reads a name that has no record here from the old registry", async () => {
    const { registry, old, oldRecord } = await loadFixture(fixture);
    expect(await registry.old()).to.equal(old.target);
    expect(await recordOf(registry, ALICE)).to.deep.equal(oldRecord);
    expect(await registry.recordExists(ALICE)).to.equal(false);
  });

  it("resolves a name alike before the copy, after it and after closing", async () => {
    const { registry, oldResolver, alice } = await loadFixture(fixture);
    const universal = await ethers.deployContract("UniversalResolver", [registry]);
    const call = oldResolver.interface.encodeFunctionData("addr(bytes32)", [ALICE]);
    for (const step of [
      () => {},
      () => registry.copyRecords([underTest("alice")]),
      () => registry.closeFallback(),
    ]) {
      await step();
      expect(await universal.resolve(dnsEncode("alice.test"), call)).to.deep.equal([
        zeroPadValue(alice.address, 32),
        oldResolver.target,
      ]);
    }
  });

  describe("the first write to an old name", () => {
    for (const [field, setter, value, event] of [
      [0, "setOwner", OTHER, "Transfer"],
      [1, "setResolver", OTHER, "NewResolver"],
      [2, "setTTL", 5n, "NewTTL"],
    ] as const) {
      it(`carries over what ${setter} does not set`, async () => {
        const { registry, old, alice, oldRecord } = await loadFixture(fixture);
        const sent = registry.connect(alice).getFunction(setter as string)(ALICE, value);
        expect(await eventsOf(sent, registry)).to.deep.equal([[event, ALICE, value]]);
        await old.connect(alice).setRecord(ALICE, ZeroAddress, ZeroAddress, 0);
        expect(await recordOf(registry, ALICE)).to.deep.equal(oldRecord.with(field, value));
      });
    }

    it("emits from setRecord only what differs from the old record", async () => {
      const { registry, alice, oldResolver } = await loadFixture(fixture);
      expect(
        await eventsOf(registry.connect(alice).setRecord(ALICE, OTHER, oldResolver, 0), registry),
      ).to.deep.equal([
        ["Transfer", ALICE, OTHER],
        ["NewTTL", ALICE, 0n],
      ]);
    });

    it("may create a child", async () => {
      const { registry, alice } = await loadFixture(fixture);
      await registry.connect(alice).setSubnodeOwner(ALICE, id("www"), OTHER);
      expect(await registry.owner(namehash("www.alice.test"))).to.equal(OTHER);
    });

    it("is open to an operator approved here, and not to one approved there", async () => {
      const { registry, old, alice, bob } = await loadFixture(fixture);
      await old.connect(alice).setApprovalForAll(bob, true);
      await expect(registry.connect(bob).setTTL(ALICE, 1)).revertedWithCustomError(registry, "NotNodeOwner");
      await registry.connect(alice).setApprovalForAll(bob, true);
      await expect(registry.connect(bob).setTTL(ALICE, 1)).to.emit(registry, "NewTTL");
    });

    it("is refused to strangers, as is a write to a name that neither registry has", async () => {
      const { registry, stranger } = await loadFixture(fixture);
      for (const node of [ALICE, BOB]) {
        await expect(registry.connect(stranger).setOwner(node, stranger)).revertedWithCustomError(
          registry,
          "NotNodeOwner",
        );
        await expect(
          registry.connect(stranger).setSubnodeOwner(node, id("www"), stranger),
        ).revertedWithCustomError(registry, "NotNodeOwner");
      }
    });

    it("starts it afresh when the parent makes it", async () => {
      const { registry } = await loadFixture(fixture);
      await registry.setSubnodeOwner(TEST, id("alice"), OTHER);
      expect(await recordOf(registry, ALICE)).to.deep.equal([OTHER, ZeroAddress, 0n]);
    });
  });

  type Fixture = Awaited<ReturnType<typeof fixture>>;
  for (const [setter, remove] of Object.entries<(f: Fixture) => Promise<unknown>>({
    setOwner: (f) => f.registry.connect(f.alice).setOwner(ALICE, ZeroAddress),
    setRecord: (f) => f.registry.connect(f.alice).setRecord(ALICE, ZeroAddress, ZeroAddress, 0),
    setSubnodeOwner: (f) => f.registry.setSubnodeOwner(TEST, id("alice"), ZeroAddress),
    setSubnodeRecord: (f) => f.registry.setSubnodeRecord(TEST, id("alice"), ZeroAddress, ZeroAddress, 0),
  })) {
    it(`never brings back a name that ${setter} deleted`, async () => {
      const loaded = await loadFixture(fixture);
      const { registry, alice } = loaded;
      await remove(loaded);
      await registry.copyRecords([underTest("alice")]);
      expect(await registry.owner(ALICE)).to.equal(ZeroAddress);
      expect(await registry.recordExists(ALICE)).to.equal(true);
      await expect(registry.connect(alice).setOwner(ALICE, alice)).revertedWithCustomError(
        registry,
        "NotNodeOwner",
      );
    });
  }

  describe("copyRecords", () => {
    it("copies anyone's name for the root's owner, with the standard events", async () => {
      const { registry, old, alice, oldResolver, oldRecord } = await loadFixture(fixture);
      expect(await eventsOf(registry.copyRecords([underTest("alice")]), registry)).to.deep.equal([
        ["NewOwner", TEST, id("alice"), alice.address],
        ["NewResolver", ALICE, oldResolver.target],
        ["NewTTL", ALICE, 60n],
      ]);
      await old.connect(alice).setRecord(ALICE, OTHER, OTHER, 1);
      expect(await recordOf(registry, ALICE)).to.deep.equal(oldRecord);
    });

    it("lets anyone else copy their own name only", async () => {
      const { registry, alice, bob } = await loadFixture(fixture);
      await expect(registry.connect(bob).copyRecords([underTest("alice")]))
        .revertedWithCustomError(registry, "NotRootOwner")
        .withArgs(bob);
      await registry.connect(alice).copyRecords([underTest("alice")]);
      expect(await registry.recordExists(ALICE)).to.equal(true);
    });

    it("passes over names that have a record here, or none there", async () => {
      const { registry, alice } = await loadFixture(fixture);
      await registry.connect(alice).setOwner(ALICE, OTHER);
      expect(
        await eventsOf(registry.copyRecords([underTest("alice"), underTest("bob")]), registry),
      ).to.deep.equal([]);
      expect(await registry.owner(ALICE)).to.equal(OTHER);
      expect(await registry.recordExists(BOB)).to.equal(false);
    });

    it("keeps the resolver of a name whose owner gave it up", async () => {
      const { registry, old, alice, oldRecord } = await loadFixture(fixture);
      await old.connect(alice).setOwner(ALICE, ZeroAddress);
      await registry.copyRecords([underTest("alice")]);
      await registry.closeFallback();
      expect(await recordOf(registry, ALICE)).to.deep.equal(oldRecord.with(0, ZeroAddress));
    });
  });

  describe("beneath a name that was registered here", () => {
    const PAY = namehash("pay.bob.test");
    const pay = { parent: BOB, labelhash: id("pay") };

    async function withIntrusion() {
      const context = await fixture();
      const { registry, old, bob, stranger } = context;
      await registry.setSubnodeOwner(TEST, id("bob"), bob);
      await old.setSubnodeOwner(TEST, id("bob"), stranger);
      await old.connect(stranger).setSubnodeRecord(BOB, id("pay"), stranger, OTHER, 0);
      return { ...context, vetted: { ...pay, owner: stranger, resolver: OTHER } };
    }

    it("remembers that through transfers, and never says it of a name that was carried over", async () => {
      const { registry, alice, bob } = await loadFixture(withIntrusion);
      await registry.connect(bob).setOwner(BOB, alice);
      await registry.setSubnodeOwner(TEST, id("alice"), bob);
      expect([await registry.startedHere(BOB), await registry.startedHere(ALICE)]).to.eql([true, false]);
    });

    it("copies nothing for the stranger or the root's owner, even once the old parent is handed back", async () => {
      const { registry, old, bob, stranger } = await loadFixture(withIntrusion);
      await old.connect(stranger).setOwner(BOB, bob);
      await expect(registry.connect(stranger).copyRecords([pay]))
        .revertedWithCustomError(registry, "ParentStartedHere")
        .withArgs(BOB);
      await registry.copyRecords([pay, underTest("alice")]);
      expect([await registry.recordExists(PAY), await registry.recordExists(ALICE)]).to.eql([false, true]);
    });

    it("lets the parent's owner copy a name of its own", async () => {
      const { registry, old, bob, stranger } = await loadFixture(withIntrusion);
      await old.connect(stranger).setOwner(PAY, bob);
      await expect(registry.connect(bob).copyRecords([pay])).to.emit(registry, "NewOwner");
    });

    it("copies what the root's owner has vetted, once, unless it has changed", async () => {
      const { registry, bob, stranger, vetted } = await loadFixture(withIntrusion);
      const changed = [
        { ...vetted, owner: bob },
        { ...vetted, resolver: ZeroAddress },
      ];
      expect(await eventsOf(registry.copyVetted(changed), registry)).to.eql([]);
      expect(await eventsOf(registry.copyVetted([vetted, vetted]), registry)).to.eql([
        ["NewOwner", BOB, id("pay"), stranger.address],
        ["NewResolver", PAY, OTHER],
      ]);
    });

    it("takes vetted names from nobody else, and not after closing", async () => {
      const { registry, stranger, vetted } = await loadFixture(withIntrusion);
      await expect(registry.connect(stranger).copyVetted([vetted])).revertedWithCustomError(
        registry,
        "NotRootOwner",
      );
      await registry.closeFallback();
      await expect(registry.copyVetted([vetted])).revertedWithCustomError(registry, "FallbackAlreadyClosed");
    });
  });

  describe("closeFallback", () => {
    it("is for the root's owner only", async () => {
      const { registry, alice } = await loadFixture(fixture);
      await expect(registry.connect(alice).closeFallback())
        .revertedWithCustomError(registry, "NotRootOwner")
        .withArgs(alice);
    });

    it("ends the old registry's say over reads and writes", async () => {
      const { registry, alice } = await loadFixture(fixture);
      expect(await eventsOf(registry.closeFallback(), registry)).to.deep.equal([["FallbackClosed"]]);
      expect(await registry.fallbackClosed()).to.equal(true);
      expect(await recordOf(registry, ALICE)).to.deep.equal([ZeroAddress, ZeroAddress, 0n]);
      await expect(registry.connect(alice).setTTL(ALICE, 1)).revertedWithCustomError(
        registry,
        "NotNodeOwner",
      );
    });

    it("happens once, and nothing is copied after it", async () => {
      const { registry } = await loadFixture(fixture);
      await registry.closeFallback();
      await expect(registry.closeFallback()).revertedWithCustomError(registry, "FallbackAlreadyClosed");
      await expect(registry.copyRecords([])).revertedWithCustomError(registry, "FallbackAlreadyClosed");
    });
  });
});
