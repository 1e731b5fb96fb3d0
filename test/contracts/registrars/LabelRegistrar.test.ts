import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { type AddressLike, concat, id, namehash, ZeroAddress, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import { PublicResolver__factory } from "../../../typechain-types";
import type { LabelRegistrar } from "../../../typechain-types/contracts/registrars/BatchRegistrar";
import { eventsOf } from "../support/events";
import { recordOf } from "../support/records";
import { ALICE, deploySystem, reverseNode, TEST } from "../support/system";

type Registration = LabelRegistrar.RegistrationStruct;

const abi = PublicResolver__factory.createInterface();
const setText = (node: string) => abi.encodeFunctionData("setText", [node, "url", "value"]);

for (const [contract, parentName] of [
  ["FIFSRegistrar", "test"],
  ["BatchRegistrar", "alice.test"],
] as const) {
  const parent = namehash(parentName);
  const node = namehash(`new.${parentName}`);

  describe(`${contract} creating names with records`, () => {
    async function fixture() {
      const system = await deploySystem();
      const { fifs, batch, registry, resolver, alice } = system;
      await registry.connect(alice).setApprovalForAll(batch, true);
      const create = (overrides: Partial<Registration>[], chosen: AddressLike = resolver) => {
        const list = overrides.map((fields) => ({
          label: "new",
          owner: alice,
          addr: ZeroAddress,
          records: [],
          ...fields,
        }));
        return contract === "FIFSRegistrar"
          ? fifs.connect(alice).registerMany(list, chosen)
          : batch.connect(alice).createSubnames(parent, list, chosen);
      };
      return { ...system, create, registrar: contract === "FIFSRegistrar" ? fifs : batch };
    }

    it("announces the label, writes the records and then hands the name over", async () => {
      const { create, registrar, registry, resolver, bob } = await loadFixture(fixture);
      const sent = create([{ owner: bob, addr: bob, records: [setText(node)] }]);
      expect(await eventsOf(sent, registrar, registry, resolver)).to.deep.equal([
        ["NewLabel", parent, "new"],
        ["NewOwner", parent, id("new"), registrar.target],
        ["NewResolver", node, resolver.target],
        ["VersionChanged", node, 1n],
        ["AddressChanged", node, 60n, bob.address.toLowerCase()],
        ["AddrChanged", node, bob.address],
        ["TextChanged", node, id("url"), "url", "value"],
        ["Transfer", node, bob.address],
      ]);
    });

    it("gives each name of a batch its own owner and address", async () => {
      const { create, registry, resolver, bob, stranger } = await loadFixture(fixture);
      const owners = { one: bob.address, two: stranger.address };
      await create(Object.entries(owners).map(([label, owner]) => ({ label, owner, addr: owner })));
      for (const [label, owner] of Object.entries(owners)) {
        expect(await registry.owner(namehash(`${label}.${parentName}`))).to.equal(owner);
        expect(await resolver["addr(bytes32)"](namehash(`${label}.${parentName}`))).to.equal(owner);
      }
    });

    it("starts from a clean slate", async () => {
      const { create, registry, resolver, alice, bob } = await loadFixture(fixture);
      await create([{ addr: alice, records: [setText(node)] }]);
      await registry.connect(alice).setTTL(node, 60);
      await create([{ owner: bob }]);
      expect(await recordOf(registry, node)).to.deep.equal([bob.address, resolver.target, 0n]);
      expect(await resolver.text(node, "url")).to.equal("");
      expect(await resolver["addr(bytes32)"](node)).to.equal(ZeroAddress);
    });

    it("drops the earlier resolver when none is given", async () => {
      const { create, registry, alice } = await loadFixture(fixture);
      await create([{ addr: alice }]);
      await create([{}], ZeroAddress);
      expect(await registry.resolver(node)).to.equal(ZeroAddress);
    });

    it("refuses records without a resolver", async () => {
      const { create, registrar, alice } = await loadFixture(fixture);
      for (const fields of [{ addr: alice }, { records: [setText(node)] }]) {
        await expect(create([fields], ZeroAddress))
          .revertedWithCustomError(registrar, "RecordsWithoutResolver")
          .withArgs("new");
      }
    });

    it("refuses a label that is empty or holds a dot anywhere", async () => {
      const { create, registrar } = await loadFixture(fixture);
      for (const label of ["", ".", "a.b", `${"a".repeat(40)}.`]) {
        await expect(create([{ label }]))
          .revertedWithCustomError(registrar, "InvalidLabel")
          .withArgs(label);
      }
    });

    it("writes no other name's records, however the call is nested", async () => {
      const { create, resolver, bob } = await loadFixture(fixture);
      for (const other of [TEST, ALICE, reverseNode(bob.address)]) {
        const write = abi.encodeFunctionData("setName", [other, "name.test"]);
        for (const call of [
          write,
          abi.encodeFunctionData("multicall", [[write]]),
          abi.encodeFunctionData("multicallWithNodeCheck", [ZeroHash, [write]]),
          abi.encodeFunctionData("multicallWithNodeCheck", [node, [write]]),
        ]) {
          await expect(create([{ records: [call] }])).revertedWithCustomError(resolver, "CallForAnotherNode");
        }
      }
    });

    it("cannot be made to appoint an operator in the resolver", async () => {
      const { create, resolver, bob } = await loadFixture(fixture);
      const approval = abi.encodeFunctionData("setApprovalForAll", [bob.address, true]);
      await expect(create([{ records: [approval] }])).revertedWithCustomError(resolver, "CallForAnotherNode");
      const disguised = concat([approval.slice(0, 10), node, `0x${approval.slice(-64)}`]);
      await expect(create([{ records: [disguised] }])).revertedWithCustomError(resolver, "FailedCall");
    });

    it("leaves no right to a delegate that the records appointed", async () => {
      const { create, resolver, bob, stranger } = await loadFixture(fixture);
      await create([
        { owner: bob, records: [abi.encodeFunctionData("approve", [node, stranger.address, true])] },
      ]);
      await expect(resolver.connect(stranger).clearRecords(node)).revertedWithCustomError(
        resolver,
        "NotRecordWriter",
      );
    });

    it("lends none of its rights to the resolver", async () => {
      const { create, registry, resolver, reverse, bob } = await loadFixture(fixture);
      for (const [target, call, error] of [
        [resolver, setText(parent), "NotRecordWriter"],
        [resolver, setText(node), "NotRecordWriter"],
        [registry, registry.interface.encodeFunctionData("setOwner", [node, bob.address]), "NotNodeOwner"],
        [
          reverse,
          reverse.interface.encodeFunctionData("claimForAddr", [bob.address, bob.address, ZeroAddress]),
          "NotReverseClaimant",
        ],
      ] as const) {
        const reentrant = await ethers.deployContract("ReentrantResolver", [target, call]);
        await expect(create([{}], reentrant)).revertedWithCustomError(target, error);
      }
    });

    it("cannot be pointed at the registry or the reverse registrar as a resolver", async () => {
      const { create, registry, reverse } = await loadFixture(fixture);
      for (const target of [registry, reverse]) await expect(create([{}], target)).revertedWithoutReason();
    });
  });
}
