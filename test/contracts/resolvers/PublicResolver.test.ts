import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { type AddressLike, id, namehash, VoidSigner, ZeroAddress, ZeroHash, zeroPadValue } from "ethers";
import { ethers } from "hardhat";
import { PublicResolver__factory } from "../../../typechain-types";
import { eventsOf } from "../support/events";
import { gasOf } from "../support/gas";
import { dnsRecord } from "../support/records";
import { ALICE, BOB, deploySystem, reverseNode, TEST } from "../support/system";

const abi = PublicResolver__factory.createInterface();
const setText = (node: string) => abi.encodeFunctionData("setText", [node, "url", "value"]);

const writes: Record<string, unknown[]> = {
  "setAddr(bytes32,address)": [ZeroAddress],
  "setAddr(bytes32,uint256,bytes)": [0, "0x01"],
  setText: ["url", "value"],
  setContenthash: ["0x01"],
  setName: ["alice.test"],
  setPubkey: [ZeroHash, ZeroHash],
  setABI: [1, "0x01"],
  setInterface: ["0x12345678", ZeroAddress],
  setDNSRecords: [dnsRecord("a.test", 1, "0x01020304")],
  setZonehash: ["0x01"],
  clearRecords: [],
};

describe("PublicResolver", () => {
  describe("writers", () => {
    for (const [method, args] of Object.entries(writes)) {
      it(`opens ${method} to the owner, an operator, a delegate and the controller, and to no stranger`, async () => {
        const { resolver, admin, alice, bob, controller, stranger } = await loadFixture(deploySystem);
        await resolver.connect(alice).setApprovalForAll(bob, true);
        await resolver.connect(alice).approve(ALICE, admin, true);
        for (const writer of [alice, bob, admin, controller]) {
          expect(
            await eventsOf(resolver.connect(writer).getFunction(method)(ALICE, ...args), resolver),
          ).to.not.have.length(0);
        }
        await expect(resolver.connect(stranger).getFunction(method)(ALICE, ...args))
          .revertedWithCustomError(resolver, "NotRecordWriter")
          .withArgs(ALICE, stranger);
      });
    }

    it("trusts the reverse registrar with every name", async () => {
      const { registry, bob } = await loadFixture(deploySystem);
      const resolver = await ethers.deployContract("PublicResolver", [
        registry,
        ZeroAddress,
        ZeroAddress,
        bob,
      ]);
      await expect(resolver.connect(bob).setName(ALICE, "name")).to.emit(resolver, "NameChanged");
    });

    it("announces approvals, and honours their withdrawal", async () => {
      const { alice, bob, ...system } = await loadFixture(deploySystem);
      const resolver = system.resolver.connect(alice);
      for (const approved of [true, false]) {
        expect(await eventsOf(resolver.setApprovalForAll(bob, approved), resolver)).to.deep.equal([
          ["ApprovalForAll", alice.address, bob.address, approved],
        ]);
        expect(await eventsOf(resolver.approve(ALICE, bob, approved), resolver)).to.deep.equal([
          ["Approved", alice.address, ALICE, bob.address, approved],
        ]);
        expect(await resolver.isApprovedForAll(alice, bob)).to.equal(approved);
        expect(await resolver.isApprovedFor(alice, ALICE, bob)).to.equal(approved);
      }
      await expect(resolver.connect(bob).clearRecords(ALICE)).revertedWithCustomError(
        resolver,
        "NotRecordWriter",
      );
    });

    it("refuses an approval of oneself", async () => {
      const { resolver, admin } = await loadFixture(deploySystem);
      await expect(resolver.setApprovalForAll(admin, true))
        .revertedWithCustomError(resolver, "SelfApproval")
        .withArgs(admin);
      await expect(resolver.approve(ALICE, admin, true))
        .revertedWithCustomError(resolver, "SelfApproval")
        .withArgs(admin);
    });

    it("keeps a delegate to its one name", async () => {
      const { resolver, fifs, alice, bob } = await loadFixture(deploySystem);
      await fifs.register(id("bob"), alice);
      await resolver.connect(alice).approve(ALICE, bob, true);
      await expect(resolver.connect(bob).clearRecords(BOB)).revertedWithCustomError(
        resolver,
        "NotRecordWriter",
      );
    });

    it("drops the owner, operators and delegates when the name changes hands", async () => {
      const { resolver, registry, admin, alice, bob, stranger } = await loadFixture(deploySystem);
      await resolver.connect(alice).setApprovalForAll(bob, true);
      await resolver.connect(alice).approve(ALICE, stranger, true);
      await registry.connect(alice).setOwner(ALICE, admin);
      for (const caller of [alice, bob, stranger]) {
        await expect(resolver.connect(caller).clearRecords(ALICE)).revertedWithCustomError(
          resolver,
          "NotRecordWriter",
        );
      }
    });

    it("does not count the registry's operators", async () => {
      const { resolver, registry, alice, bob } = await loadFixture(deploySystem);
      await registry.connect(alice).setApprovalForAll(bob, true);
      await expect(resolver.connect(bob).clearRecords(ALICE)).revertedWithCustomError(
        resolver,
        "NotRecordWriter",
      );
    });

    it("lets nobody write a name without an owner, not even the zero address", async () => {
      const { resolver, stranger } = await loadFixture(deploySystem);
      for (const caller of [stranger, new VoidSigner(ZeroAddress, ethers.provider)]) {
        await expect(resolver.connect(caller).clearRecords.staticCall(BOB)).revertedWithCustomError(
          resolver,
          "NotRecordWriter",
        );
      }
    });

    it("asks the name wrapper for the owner only while the wrapper owns the name", async () => {
      const { registry, alice, bob } = await loadFixture(deploySystem);
      const wrapper = await ethers.deployContract("ScriptedContract");
      await wrapper.script(
        `${id("ownerOf(uint256)").slice(0, 10)}${ALICE.slice(2)}`,
        true,
        zeroPadValue(bob.address, 32),
      );
      const resolver = await ethers.deployContract("PublicResolver", [
        registry,
        wrapper,
        ZeroAddress,
        ZeroAddress,
      ]);
      await expect(resolver.connect(bob).clearRecords(ALICE)).revertedWithCustomError(
        resolver,
        "NotRecordWriter",
      );

      await registry.connect(alice).setOwner(ALICE, wrapper);
      await expect(resolver.connect(bob).clearRecords(ALICE)).to.emit(resolver, "VersionChanged");
      await expect(resolver.connect(alice).clearRecords(ALICE)).revertedWithCustomError(
        resolver,
        "NotRecordWriter",
      );
    });
  });

  describe("multicall", () => {
    it("makes the calls in order and returns their results", async () => {
      const { resolver, alice } = await loadFixture(deploySystem);
      const calls = [setText(ALICE), abi.encodeFunctionData("text", [ALICE, "url"])];
      expect(await resolver.connect(alice).multicall.staticCall(calls)).to.deep.equal([
        "0x",
        abi.encodeFunctionResult("text", ["value"]),
      ]);
    });

    it("keeps the reason of a call that reverts", async () => {
      const { resolver, alice } = await loadFixture(deploySystem);
      await expect(resolver.connect(alice).multicall([setText(ALICE), setText(TEST)]))
        .revertedWithCustomError(resolver, "NotRecordWriter")
        .withArgs(TEST, alice);
    });

    it("with a node check, takes calls about that node only", async () => {
      const system = await loadFixture(deploySystem);
      const resolver = system.resolver.connect(system.controller);
      await expect(resolver.multicallWithNodeCheck(ALICE, [setText(ALICE)])).to.emit(resolver, "TextChanged");
      for (const call of [
        setText(BOB),
        "0x12345678",
        abi.encodeFunctionData("multicall", [[setText(BOB)]]),
      ]) {
        await expect(resolver.multicallWithNodeCheck(ALICE, [setText(ALICE), call]))
          .revertedWithCustomError(resolver, "CallForAnotherNode")
          .withArgs(ALICE, 1);
      }
    });
  });

  it("declares ENS's interface ids, and no others", async () => {
    const { resolver } = await loadFixture(deploySystem);
    const declared =
      "01ffc9a7 3b3b57de f1cb7e06 59d1d43c 691f3431 bc1c58d1 c8690233 2203ab56 124a319c a8fa5682 5c98042b d700ff33 4fbf0433";
    for (const interfaceId of declared.split(" ")) {
      expect(await resolver.supportsInterface(`0x${interfaceId}`), interfaceId).to.equal(true);
    }
    for (const interfaceId of ["0xffffffff", "0x9061b923"]) {
      expect(await resolver.supportsInterface(interfaceId)).to.equal(false);
    }
  });

  it("has no fallback function", async () => {
    const { resolver, alice } = await loadFixture(deploySystem);
    await expect(alice.sendTransaction({ to: resolver, data: "0x12345678" })).revertedWithoutReason();
  });

  describe("its own reverse record", () => {
    it("goes to the deployer", async () => {
      const { registry, resolver, admin } = await loadFixture(deploySystem);
      expect(await registry.owner(reverseNode(await resolver.getAddress()))).to.equal(admin.address);
    });

    it("takes the resolver's key in the registry, so that a lookalike cannot make names dearer", async () => {
      const { registry, resolver, admin } = await loadFixture(deploySystem);
      const lookalike = `0x${"99".repeat(16)}${(await resolver.getAddress()).slice(-8).toLowerCase()}`;
      const create = (label: string, its: AddressLike) =>
        gasOf(registry.setSubnodeRecord(ZeroHash, id(label), admin, its, 0));

      expect((await create("first", lookalike)) - (await create("second", resolver))).to.be.above(22_000);
    });

    it("stays unclaimed when nobody, an account or some other contract holds addr.reverse", async () => {
      const { registry, batch, bob } = await loadFixture(deploySystem);
      for (const holder of [ZeroAddress, bob, batch]) {
        await registry.setSubnodeOwner(namehash("reverse"), id("addr"), holder);
        const resolver = await ethers.deployContract("PublicResolver", [
          registry,
          ZeroAddress,
          ZeroAddress,
          ZeroAddress,
        ]);
        expect(await registry.recordExists(reverseNode(await resolver.getAddress()))).to.equal(false);
      }
    });
  });
});
