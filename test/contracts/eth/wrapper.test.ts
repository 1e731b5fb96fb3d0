import { time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { AbiCoder, dnsEncode, id, namehash, ZeroAddress, ZeroHash } from "ethers";
import { eventsOf } from "../support/events";
import {
  ALICE,
  CAN_EXTEND_EXPIRY,
  CANNOT_APPROVE,
  CANNOT_BURN_FUSES,
  CANNOT_CREATE_SUBDOMAIN,
  CANNOT_SET_RESOLVER,
  CANNOT_SET_TTL,
  CANNOT_TRANSFER,
  CANNOT_UNWRAP,
  DAY,
  deployPuppet,
  EMANCIPATED,
  ETH,
  FOR_EVER,
  GRACE,
  IS_DOT_ETH,
  LOCKED,
  PAY,
  useEth,
  wrapperCalls,
  YEAR,
} from "./fixture";

const CORP = namehash("corp");

describe("NameWrapper", () => {
  const eth = useEth();
  const { as, refused } = wrapperCalls(eth);

  async function wrapCorp() {
    await eth.registry.setSubnodeOwner(ZeroHash, id("corp"), eth.alice);
    return as("alice").wrap(dnsEncode("corp"), eth.alice, eth.resolver);
  }

  describe("wrapping", () => {
    it("wraps and unwraps any name, with ENS's events", async () => {
      const { wrapper, registry, resolver, alice, bob } = eth;
      expect(await eventsOf(wrapCorp(), wrapper, registry)).to.deep.equal([
        ["Transfer", CORP, wrapper.target],
        ["TransferSingle", alice.address, ZeroAddress, alice.address, BigInt(CORP), 1n],
        ["NameWrapped", CORP, dnsEncode("corp"), alice.address, 0n, 0n],
        ["NewResolver", CORP, resolver.target],
      ]);
      expect(await wrapper["isWrapped(bytes32,bytes32)"](ZeroHash, id("corp"))).to.equal(true);

      await refused(as("bob").unwrap(ZeroHash, id("corp"), bob), "Unauthorised");
      for (const target of [ZeroAddress, wrapper])
        await refused(as("alice").unwrap(ZeroHash, id("corp"), target), "IncorrectTargetOwner");
      expect(await eventsOf(as("alice").unwrap(ZeroHash, id("corp"), bob), wrapper, registry)).to.eql([
        ["TransferSingle", alice.address, alice.address, ZeroAddress, BigInt(CORP), 1n],
        ["Transfer", CORP, bob.address],
        ["NameUnwrapped", CORP, bob.address],
      ]);
    });

    it("wraps a .eth name until the end of its grace period, and gives its token back", async () => {
      const { base, registry, wrapper, alice, bob, stranger } = eth;
      await base.register(id("alice"), alice, YEAR);
      await refused(as("alice").wrap(dnsEncode("alice.eth"), alice, ZeroAddress), "IncompatibleParent");
      await as("alice").wrapETH2LD("alice", bob, 0, ZeroAddress);

      const expiry = (await base.nameExpires(id("alice"))) + BigInt(GRACE);
      expect(await eth.dataOf(ALICE)).to.eql({ owner: bob.address, fuses: EMANCIPATED | IS_DOT_ETH, expiry });
      expect(await wrapper.names(ALICE)).to.equal(dnsEncode("alice.eth"));
      await refused(as("bob").unwrap(ETH, id("alice"), bob), "IncompatibleParent");
      await refused(as("bob").unwrapETH2LD(id("alice"), wrapper, bob), "IncorrectTargetOwner");
      await refused(as("bob").setRecord(ALICE, ZeroAddress, ZeroAddress, 0), "IncorrectTargetOwner");

      await as("bob").unwrapETH2LD(id("alice"), alice, stranger);
      expect(await base.ownerOf(id("alice"))).to.equal(alice.address);
      expect(await registry.owner(ALICE)).to.equal(stranger.address);
    });

    it("wraps a token that the registrar sends with the right label, and no other", async () => {
      const { base, wrapper, alice, bob } = eth;
      await base.register(id("alice"), alice, YEAR);
      const dataFor = (label: string) =>
        AbiCoder.defaultAbiCoder().encode(
          ["string", "address", "uint16", "address"],
          [label, bob.address, CANNOT_UNWRAP, ZeroAddress],
        );
      const send = base.connect(alice)["safeTransferFrom(address,address,uint256,bytes)"];

      await refused(
        wrapper.onERC721Received(alice, alice, id("alice"), dataFor("alice")),
        "IncorrectTokenType",
      );
      await refused(send(alice, wrapper, id("alice"), dataFor("bob")), "LabelMismatch");
      await send(alice, wrapper, id("alice"), dataFor("alice"));
      expect(await eth.dataOf(ALICE)).to.include({ owner: bob.address, fuses: LOCKED | IS_DOT_ETH });
    });

    it("freezes a .eth name for its grace period, but not its subnames", async () => {
      const { wrapper, alice, bob } = eth;
      await eth.wrapAlice(CANNOT_UNWRAP);
      await eth.givePay(bob, EMANCIPATED);
      await time.increase(YEAR + DAY);

      expect(await wrapper.ownerOf(ALICE)).to.equal(alice.address);
      expect(await wrapper.canModifyName(ALICE, alice)).to.equal(false);
      await refused(as("alice").setResolver(ALICE, bob), "Unauthorised");
      await refused(as("alice").extendExpiry(ALICE, id("pay"), FOR_EVER), "Unauthorised");
      await as("bob").setResolver(PAY, bob);

      await time.increase(GRACE);
      for (const node of [ALICE, PAY])
        expect(await eth.dataOf(node)).to.include({ owner: ZeroAddress, fuses: 0 });
    });

    it("registers a name anew without its last holder, fuses or approval", async () => {
      const { wrapper, alice, bob, stranger } = eth;
      await eth.wrapAlice();
      await as("alice").approve(stranger, ALICE);
      await as("alice").setFuses(ALICE, 0xffff);
      await time.increase(YEAR + GRACE + 1);

      await eth.buy(bob, { owner: bob });
      expect(await eth.dataOf(ALICE)).to.include({ owner: ZeroAddress, fuses: 0 });
      const events = await eventsOf(as("bob").wrapETH2LD("alice", bob, 0, ZeroAddress), wrapper);
      expect(events.slice(0, 2)).to.deep.equal([
        ["TransferSingle", bob.address, alice.address, ZeroAddress, BigInt(ALICE), 1n],
        ["NameUnwrapped", ALICE, ZeroAddress],
      ]);
      expect(await eth.dataOf(ALICE)).to.include({ owner: bob.address, fuses: EMANCIPATED | IS_DOT_ETH });
      expect(await wrapper.getApproved(ALICE)).to.equal(ZeroAddress);
    });

    it("refuses labels that DNS wire format cannot hold, and a token for nobody", async () => {
      await eth.wrapAlice();
      const create = (label: string) => as("alice").setSubnodeOwner(ALICE, label, eth.bob, 0, 0);
      await refused(create(""), "LabelTooShort");
      await refused(create("a".repeat(256)), "LabelTooLong");
      await create("a".repeat(255));
      await refused(
        eth.wrapper.registerAndWrapETH2LD("bobby", ZeroAddress, YEAR, ZeroAddress, 0),
        "ERC1155InvalidReceiver",
      );
    });
  });

  describe("fuses", () => {
    const forbidden: Record<string, [number, Array<() => Promise<unknown>>]> = {
      CANNOT_BURN_FUSES: [CANNOT_BURN_FUSES, [() => as("alice").setFuses(ALICE, 128)]],
      CANNOT_TRANSFER: [
        CANNOT_TRANSFER,
        [
          () => as("alice").safeTransferFrom(eth.alice, eth.alice, ALICE, 1, "0x"),
          () => as("alice").safeBatchTransferFrom(eth.alice, eth.alice, [ALICE], [1], "0x"),
          () => as("alice").setRecord(ALICE, eth.alice, eth.bob, 1),
        ],
      ],
      CANNOT_SET_RESOLVER: [
        CANNOT_SET_RESOLVER,
        [
          () => as("alice").setResolver(ALICE, eth.bob),
          () => as("alice").setRecord(ALICE, eth.alice, eth.bob, 1),
        ],
      ],
      CANNOT_SET_TTL: [
        CANNOT_SET_TTL,
        [() => as("alice").setTTL(ALICE, 1), () => as("alice").setRecord(ALICE, eth.alice, eth.bob, 1)],
      ],
      CANNOT_APPROVE: [CANNOT_APPROVE, [() => as("alice").approve(eth.bob, ALICE)]],
    };
    for (const [name, [fuse, actions]] of Object.entries(forbidden)) {
      it(`${name} forbids what was allowed before`, async () => {
        await eth.wrapAlice(CANNOT_UNWRAP);
        for (const action of actions) await action();
        await expect(as("alice").setFuses(ALICE, fuse)).to.emit(eth.wrapper, "FusesSet");
        expect(await eth.wrapper.allFusesBurned(ALICE, fuse | LOCKED)).to.equal(true);
        for (const action of actions) await refused(action());
      });
    }

    it("CANNOT_UNWRAP forbids every way out", async () => {
      const { alice, bob } = eth;
      await eth.wrapAlice(CANNOT_UNWRAP);
      await refused(eth.givePay(ZeroAddress, LOCKED));
      await eth.givePay(bob, LOCKED);
      await refused(as("alice").unwrapETH2LD(id("alice"), alice, alice));
      await refused(as("bob").unwrap(ALICE, id("pay"), bob));
      await refused(as("bob").setRecord(PAY, ZeroAddress, ZeroAddress, 0));
    });

    it("CANNOT_CREATE_SUBDOMAIN forbids new children, and leaves the others to their parent", async () => {
      await eth.wrapAlice(CANNOT_UNWRAP);
      await eth.givePay(eth.bob, 0, 0);
      await as("alice").setFuses(ALICE, CANNOT_CREATE_SUBDOMAIN);
      await refused(as("alice").setSubnodeOwner(ALICE, "new", eth.bob, 0, 0));
      await eth.givePay(eth.stranger, 0, 0);
      expect(await eth.wrapper.ownerOf(PAY)).to.equal(eth.stranger.address);
    });

    it("burns a holder's fuses only on a locked name, and a parent's only under one", async () => {
      const { bob } = eth;
      await eth.wrapAlice();
      await refused(as("alice").setFuses(ALICE, CANNOT_TRANSFER));
      await refused(as("bob").setFuses(ALICE, CANNOT_UNWRAP), "Unauthorised");
      for (const fuse of [EMANCIPATED, CAN_EXTEND_EXPIRY]) await refused(eth.givePay(bob, fuse));

      await as("alice").setFuses(ALICE, CANNOT_UNWRAP);
      for (const fuses of [CANNOT_UNWRAP, EMANCIPATED | CANNOT_TRANSFER, IS_DOT_ETH])
        await refused(eth.givePay(bob, fuses));
      await eth.givePay(bob);
      await refused(as("bob").setFuses(PAY, CANNOT_UNWRAP));
      await refused(as("bob").setChildFuses(ALICE, id("pay"), EMANCIPATED, 0), "Unauthorised");
      await as("alice").setChildFuses(ALICE, id("pay"), EMANCIPATED, 0);
      await refused(as("alice").setChildFuses(ALICE, id("pay"), CANNOT_UNWRAP, 0));
      await as("bob").setFuses(PAY, CANNOT_UNWRAP);
    });

    it("lets the holder of a TLD emancipate it, for as long as they choose", async () => {
      await wrapCorp();
      await refused(as("bob").setChildFuses(ZeroHash, id("corp"), LOCKED, FOR_EVER), "Unauthorised");
      await as("alice").setChildFuses(ZeroHash, id("corp"), LOCKED, FOR_EVER);
      expect(await eth.dataOf(CORP)).to.include({ fuses: LOCKED, expiry: FOR_EVER });
    });
  });

  describe("subnames", () => {
    it("creates, takes and deletes a child", async () => {
      const { wrapper, registry, resolver, bob, stranger } = eth;
      await eth.wrapAlice();
      await refused(as("bob").setSubnodeOwner(ALICE, "pay", bob, 0, 0), "Unauthorised");
      await as("alice").setSubnodeRecord(ALICE, "pay", bob, resolver, 60, 0, 0);
      expect([await registry.resolver(PAY), await registry.ttl(PAY)]).to.deep.equal([resolver.target, 60n]);

      await eth.givePay(stranger);
      expect([await wrapper.balanceOf(bob, PAY), await wrapper.balanceOf(stranger, PAY)]).to.eql([0n, 1n]);
      await as("alice").setSubnodeRecord(ALICE, "pay", ZeroAddress, ZeroAddress, 0, 0, 0);
      expect([await wrapper.ownerOf(PAY), await registry.owner(PAY)]).to.eql([ZeroAddress, ZeroAddress]);
    });

    it("deletes a child that is not wrapped", async () => {
      await eth.wrapAlice();
      await eth.givePay(eth.bob);
      await as("bob").unwrap(ALICE, id("pay"), eth.bob);
      await eth.givePay(ZeroAddress);
      expect(await eth.registry.owner(PAY)).to.equal(ZeroAddress);
    });

    it("puts off an expiry as far as the parent's, for the parent, whom it approved, or by a fuse", async () => {
      const { bob, stranger } = eth;
      await eth.wrapAlice(CANNOT_UNWRAP);
      const soon = (await time.latest()) + DAY;
      const extend = (who: "alice" | "bob" | "stranger", expiry: bigint | number) =>
        as(who).extendExpiry(ALICE, id("pay"), expiry);
      await refused(extend("alice", soon), "NameIsNotWrapped");
      await eth.givePay(bob, 0, soon);
      await refused(extend("bob", soon + 1));
      await refused(extend("stranger", soon + 1), "Unauthorised");

      await as("alice").approve(stranger, ALICE);
      await expect(extend("stranger", soon + 1))
        .to.emit(eth.wrapper, "ExpiryExtended")
        .withArgs(PAY, soon + 1);
      await extend("alice", 0);
      expect((await eth.dataOf(PAY)).expiry).to.equal(soon + 1);

      await as("alice").setChildFuses(ALICE, id("pay"), CAN_EXTEND_EXPIRY, 0);
      await extend("bob", FOR_EVER);
      expect((await eth.dataOf(PAY)).expiry).to.equal((await eth.dataOf(ALICE)).expiry);
      await refused(as("alice").extendExpiry(ETH, id("alice"), FOR_EVER));
    });

    it("does not bring back expired fuses with a later expiry", async () => {
      await eth.wrapAlice(CANNOT_UNWRAP);
      await eth.givePay(eth.bob, CAN_EXTEND_EXPIRY, (await time.latest()) + DAY);
      await time.increase(2 * DAY);
      await as("alice").extendExpiry(ALICE, id("pay"), FOR_EVER);
      expect(await eth.dataOf(PAY)).to.include({ owner: eth.bob.address, fuses: 0 });
    });
  });

  describe("tokens", () => {
    it("transfers one or many, for the holder or an operator, and tells a contract", async () => {
      const { wrapper, alice, bob } = eth;
      await eth.wrapAlice();
      await eth.givePay(alice);
      const puppet = await deployPuppet();
      const sendAll = (to: string, amounts = [1, 1]) =>
        as("bob").safeBatchTransferFrom(alice, to, [ALICE, PAY], amounts, "0x");

      await refused(sendAll(puppet.address), "ERC1155MissingApprovalForAll");
      await refused(as("alice").setApprovalForAll(alice, true), "ERC1155InvalidOperator");
      await as("alice").setApprovalForAll(bob, true);
      expect(await wrapper.isApprovedForAll(alice, bob)).to.equal(true);
      await refused(sendAll(puppet.address, [1]), "ERC1155InvalidArrayLength");
      for (const to of [ZeroAddress, String(wrapper.target), String(eth.prices.target)])
        await expect(sendAll(to)).to.be.reverted;

      await expect(sendAll(puppet.address)).to.emit(puppet.contract, "Received");
      await puppet.act(wrapper, "safeTransferFrom", [puppet.address, bob.address, PAY, 1, "0x"]);
      const holders = [puppet.address, puppet.address, bob, ZeroAddress];
      expect(await wrapper.balanceOfBatch(holders, [ALICE, PAY, PAY, CORP])).to.eql([1n, 0n, 1n, 0n]);
    });

    it("drops an approval at a transfer, unless CANNOT_APPROVE holds it", async () => {
      const { wrapper, alice, bob, stranger } = eth;
      await eth.wrapAlice(CANNOT_UNWRAP);
      await refused(as("bob").approve(bob, ALICE), "Unauthorised");
      await as("alice").approve(stranger, ALICE);
      await refused(
        as("stranger").safeTransferFrom(alice, bob, ALICE, 1, "0x"),
        "ERC1155MissingApprovalForAll",
      );
      await as("alice").setRecord(ALICE, bob, ZeroAddress, 0);
      expect(await wrapper.getApproved(ALICE)).to.equal(ZeroAddress);

      await as("bob").approve(stranger, ALICE);
      await as("bob").setFuses(ALICE, CANNOT_APPROVE);
      await as("bob").safeTransferFrom(bob, alice, ALICE, 1, "0x");
      expect(await wrapper.getApproved(ALICE)).to.equal(stranger.address);
    });

    it("says that it is an ERC-1155 with metadata, a receiver of ERC-721, and ENS's wrapper", async () => {
      const ids = ["0x01ffc9a7", "0xd9b67a26", "0x0e89341c", "0x150b7a02", "0xd82c42d8", "0xffffffff"];
      const answers = await Promise.all(ids.map((interfaceId) => eth.wrapper.supportsInterface(interfaceId)));
      expect(answers).to.deep.equal([true, true, true, true, true, false]);
      expect(await eth.wrapper.name()).to.equal("NameWrapper");
    });
  });

  it("keeps its settings for the admin, and registering for its controllers", async () => {
    const { bob } = eth;
    await refused(as("bob").setController(bob, true), "OwnableUnauthorizedAccount");
    await refused(as("bob").setMetadataService(bob), "OwnableUnauthorizedAccount");
    await refused(as("bob").setUpgradeContract(bob), "OwnableUnauthorizedAccount");
    await refused(as("bob").renew(id("alice"), YEAR), "NotController");
    await refused(as("bob").registerAndWrapETH2LD("bobby", bob, YEAR, ZeroAddress, 0), "NotController");
  });
});
