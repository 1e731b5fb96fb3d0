import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { type ContractTransactionResponse, id, namehash, ZeroAddress, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import type { ENSRegistry } from "../../../typechain-types";
import { eventsOf } from "../support/events";
import { deployLegacyRegistry } from "../support/legacy";
import { recordOf } from "../support/records";
import { ALICE, accounts, TEST } from "../support/system";

const OWNER = `0x${"11".repeat(20)}`;
const RESOLVER = `0x${"22".repeat(20)}`;
const LABEL = id("alice");

const implementations: Record<string, () => Promise<ENSRegistry>> = {
  ENSRegistry: () => ethers.deployContract("ENSRegistry"),
  ENSRegistryWithFallback: async () =>
    (await ethers.deployContract("ENSRegistryWithFallback", [await deployLegacyRegistry()])) as never,
};

/** Each write with the rights of `test`, its events, and the record that it leaves. */
const writes: {
  name: string;
  send: (registry: ENSRegistry) => Promise<ContractTransactionResponse>;
  events: unknown[][];
  node: string;
  record: (holder: string) => unknown[];
}[] = [
  {
    name: "setOwner",
    send: (registry) => registry.setOwner(TEST, OWNER),
    events: [["Transfer", TEST, OWNER]],
    node: TEST,
    record: () => [OWNER, ZeroAddress, 0n],
  },
  {
    name: "setResolver",
    send: (registry) => registry.setResolver(TEST, RESOLVER),
    events: [["NewResolver", TEST, RESOLVER]],
    node: TEST,
    record: (holder) => [holder, RESOLVER, 0n],
  },
  {
    name: "setTTL",
    send: (registry) => registry.setTTL(TEST, 60),
    events: [["NewTTL", TEST, 60n]],
    node: TEST,
    record: (holder) => [holder, ZeroAddress, 60n],
  },
  {
    name: "setRecord",
    send: (registry) => registry.setRecord(TEST, OWNER, RESOLVER, 60),
    events: [
      ["Transfer", TEST, OWNER],
      ["NewResolver", TEST, RESOLVER],
      ["NewTTL", TEST, 60n],
    ],
    node: TEST,
    record: () => [OWNER, RESOLVER, 60n],
  },
  {
    name: "setSubnodeOwner",
    send: (registry) => registry.setSubnodeOwner(TEST, LABEL, OWNER),
    events: [["NewOwner", TEST, LABEL, OWNER]],
    node: ALICE,
    record: () => [OWNER, ZeroAddress, 0n],
  },
  {
    name: "setSubnodeRecord",
    send: (registry) => registry.setSubnodeRecord(TEST, LABEL, OWNER, RESOLVER, 60),
    events: [
      ["NewOwner", TEST, LABEL, OWNER],
      ["NewResolver", ALICE, RESOLVER],
      ["NewTTL", ALICE, 60n],
    ],
    node: ALICE,
    record: () => [OWNER, RESOLVER, 60n],
  },
];

for (const [implementation, deploy] of Object.entries(implementations)) {
  describe(`${implementation} as a registry`, () => {
    async function fixture() {
      const signers = await accounts();
      const registry = await deploy();
      await registry.setSubnodeOwner(ZeroHash, id("test"), signers.alice);
      return { ...signers, registry: registry.connect(signers.alice) };
    }

    it("gives the root to the deployer", async () => {
      const { registry, admin } = await loadFixture(fixture);
      expect(await registry.owner(ZeroHash)).to.equal(admin.address);
    });

    it("has a record only for a name that was assigned", async () => {
      const { registry } = await loadFixture(fixture);
      expect(await registry.recordExists(TEST)).to.equal(true);
      expect(await registry.recordExists(ALICE)).to.equal(false);
      expect(await recordOf(registry, ALICE)).to.deep.equal([ZeroAddress, ZeroAddress, 0n]);
    });

    for (const { name, send, events, node, record } of writes) {
      describe(name, () => {
        it("writes for the owner, and emits its events in order", async () => {
          const { registry, alice } = await loadFixture(fixture);
          expect(await eventsOf(send(registry), registry)).to.deep.equal(events);
          expect(await recordOf(registry, node)).to.deep.equal(record(alice.address));
        });

        it("writes for the owner's operator", async () => {
          const { registry, bob } = await loadFixture(fixture);
          await registry.setApprovalForAll(bob, true);
          expect(await eventsOf(send(registry.connect(bob)), registry)).to.deep.equal(events);
        });

        it("refuses a stranger, a former operator and the parent's owner", async () => {
          const { registry, admin, bob, stranger } = await loadFixture(fixture);
          await registry.setApprovalForAll(bob, true);
          await registry.setApprovalForAll(bob, false);
          for (const caller of [stranger, bob, admin]) {
            await expect(send(registry.connect(caller)))
              .revertedWithCustomError(registry, "NotNodeOwner")
              .withArgs(TEST, caller);
          }
        });
      });
    }

    it("announces approvals, which go one way", async () => {
      const { registry, alice, bob } = await loadFixture(fixture);
      for (const approved of [true, false]) {
        expect(await eventsOf(registry.setApprovalForAll(bob, approved), registry)).to.deep.equal([
          ["ApprovalForAll", alice.address, bob.address, approved],
        ]);
        expect(await registry.isApprovedForAll(alice, bob)).to.equal(approved);
        expect(await registry.isApprovedForAll(bob, alice)).to.equal(false);
      }
    });

    it("emits NewResolver and NewTTL from the record setters only for values that change", async () => {
      const { registry, alice } = await loadFixture(fixture);
      expect(await eventsOf(registry.setRecord(TEST, alice, ZeroAddress, 5), registry)).to.deep.equal([
        ["Transfer", TEST, alice.address],
        ["NewTTL", TEST, 5n],
      ]);
      expect(
        await eventsOf(registry.setSubnodeRecord(TEST, LABEL, OWNER, RESOLVER, 0), registry),
      ).to.deep.equal([
        ["NewOwner", TEST, LABEL, OWNER],
        ["NewResolver", ALICE, RESOLVER],
      ]);
    });

    it("returns the child's node from setSubnodeOwner", async () => {
      const { registry } = await loadFixture(fixture);
      expect(await registry.setSubnodeOwner.staticCall(TEST, id("www"), OWNER)).to.equal(
        namehash("www.test"),
      );
    });

    it("lets a parent take a child back, which keeps its resolver and TTL", async () => {
      const { registry, bob } = await loadFixture(fixture);
      await registry.setSubnodeRecord(TEST, LABEL, bob, RESOLVER, 60);
      await registry.setSubnodeOwner(TEST, LABEL, OWNER);
      expect(await recordOf(registry, ALICE)).to.deep.equal([OWNER, RESOLVER, 60n]);
      await expect(registry.connect(bob).setTTL(ALICE, 1)).revertedWithCustomError(registry, "NotNodeOwner");
    });

    it("reports no owner for a record that the registry itself holds", async () => {
      const { registry } = await loadFixture(fixture);
      await registry.setOwner(TEST, registry);
      expect(await registry.owner(TEST)).to.equal(ZeroAddress);
      expect(await registry.recordExists(TEST)).to.equal(true);
    });

    it("runs a multicall with the caller's own rights", async () => {
      const { registry, stranger } = await loadFixture(fixture);
      const calls = [registry.interface.encodeFunctionData("setTTL", [TEST, 7])];
      await expect(registry.connect(stranger).multicall(calls)).revertedWithCustomError(
        registry,
        "NotNodeOwner",
      );
      await registry.multicall(calls);
      expect(await registry.ttl(TEST)).to.equal(7n);
    });
  });
}
