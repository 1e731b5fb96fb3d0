// Each test replays a kind of fault that was published about ENS's own wrapper or controller, and is
// named after the finding in Code4rena's report. The rest of those reports, like those of 2023-04 and
// 2023-10, is about DNSSEC and vote delegation, which Namestead does not have.
import { time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { dnsEncode, id, namehash, ZeroAddress, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import { eventsOf } from "../support/events";
import {
  ALICE,
  CANNOT_CREATE_SUBDOMAIN,
  CANNOT_TRANSFER,
  CANNOT_UNWRAP,
  DAY,
  deployPuppet,
  EMANCIPATED,
  FOR_EVER,
  GRACE,
  IS_DOT_ETH,
  LOCKED,
  PAY,
  useEth,
  wrapperCalls,
  YEAR,
} from "./fixture";

const DEEP = namehash("deep.pay.alice.eth");

describe("the faults that audits found in ENS", () => {
  const eth = useEth();
  const { as, refused } = wrapperCalls(eth);

  /** Bob has a token for `deep.pay.alice.eth`, and Alice has taken that name in the registry. */
  async function unwrapBehindBobsBack() {
    const { registry, alice, bob } = eth;
    await eth.wrapAlice(CANNOT_UNWRAP);
    await eth.givePay(alice);
    await as("alice").setSubnodeOwner(PAY, "deep", bob, 0, FOR_EVER);
    await as("alice").unwrap(ALICE, id("pay"), alice);
    await registry.connect(alice).setSubnodeOwner(PAY, id("deep"), alice);
  }

  describe("2022-07", () => {
    for (const method of ["setSubnodeOwner", "setSubnodeRecord"] as const) {
      it(`H-01: unwrapping from the hook of ${method} leaves no token behind`, async () => {
        const { wrapper, registry, alice } = eth;
        const puppet = await deployPuppet();
        await eth.wrapAlice(CANNOT_UNWRAP);
        await eth.givePay(alice);
        await puppet.plan(wrapper, "unwrap", [ALICE, id("pay"), alice.address]);

        if (method === "setSubnodeOwner") await eth.givePay(puppet.address, EMANCIPATED);
        else await as("alice")[method](ALICE, "pay", puppet.address, ZeroAddress, 0, EMANCIPATED, FOR_EVER);
        expect(await registry.owner(PAY)).to.equal(alice.address);
        expect(BigInt.asUintN(160, await wrapper._tokens(PAY))).to.equal(0);
      });
    }

    it("H-01: the fuses are burned before the hook runs", async () => {
      const puppet = await deployPuppet();
      await eth.wrapAlice(CANNOT_UNWRAP);
      await eth.givePay(eth.alice);
      await puppet.plan(eth.wrapper, "unwrap", [ALICE, id("pay"), puppet.address]);
      await expect(eth.givePay(puppet.address, LOCKED))
        .to.emit(puppet.contract, "Reentered")
        .withArgs(false, eth.wrapper.interface.encodeErrorResult("OperationProhibited", [PAY]));
    });

    it("H-01: what a hook does to a newly wrapped name is not overwritten", async () => {
      const { wrapper, alice, bob } = eth;
      const puppet = await deployPuppet();
      await eth.base.register(id("alice"), alice, YEAR);
      await puppet.plan(wrapper, "setResolver", [ALICE, bob.address]);
      await as("alice").wrapETH2LD("alice", puppet.address, 0, alice);
      expect(await eth.registry.resolver(ALICE)).to.equal(bob.address);
    });

    it("H-02: unwrapping a parent does not let its expiry fall below its child's", async () => {
      await unwrapBehindBobsBack();
      await eth.givePay(eth.alice, 0, 0);
      expect((await eth.dataOf(PAY)).expiry).to.equal((await eth.dataOf(DEEP)).expiry);
    });

    it("H-03: a parent that can still unwrap cannot emancipate", async () => {
      await eth.wrapAlice(CANNOT_UNWRAP);
      await eth.givePay(eth.bob, EMANCIPATED);
      await refused(as("bob").setSubnodeOwner(PAY, "deep", eth.stranger, EMANCIPATED, FOR_EVER));
      await as("bob").setSubnodeOwner(PAY, "deep", eth.stranger, 0, FOR_EVER);
      await refused(as("bob").setChildFuses(PAY, id("deep"), EMANCIPATED, FOR_EVER));
    });

    it("M-01: an operator in the wrapper has no right to names that are not wrapped", async () => {
      const { alice, bob } = eth;
      await eth.base.register(id("alice"), alice, YEAR);
      await eth.registry.setSubnodeOwner(ZeroHash, id("corp"), alice);
      await as("alice").setApprovalForAll(bob, true);
      await refused(as("bob").wrapETH2LD("alice", bob, 0, ZeroAddress), "Unauthorised");
      await refused(as("bob").wrap(dnsEncode("corp"), bob, ZeroAddress), "Unauthorised");
    });

    it("M-02: a renewal reaches the wrapper, even one that leaves the name in its grace period", async () => {
      await eth.wrapAlice(CANNOT_UNWRAP);
      await time.increase(YEAR + GRACE - DAY);
      for (const duration of [2 * DAY, YEAR]) {
        await eth.controller.renew("alice", duration, ZeroHash, { value: duration });
        const expiry = (await eth.base.nameExpires(id("alice"))) + BigInt(GRACE);
        expect(await eth.dataOf(ALICE)).to.eql({
          owner: eth.alice.address,
          fuses: LOCKED | IS_DOT_ETH,
          expiry,
        });
      }
    });

    it("M-03: a refund reaches a contract that needs gas for it, and cannot be had twice", async () => {
      const { controller } = eth;
      const puppet = await deployPuppet();
      await eth.buy(eth.bob, { label: "bobby" });
      const registration = await eth.commit();
      await puppet.plan(controller, "register", [registration]);
      await puppet.plan(controller, "renew", ["alice", DAY, ZeroHash]);

      const sent = puppet.act(controller, "register", [registration], BigInt(3 * YEAR));
      const outcomes = (await eventsOf(sent, puppet.contract)).filter(([event]) => event === "Reentered");
      expect(outcomes.map(([, success]) => success)).to.deep.equal([false, false]);
      await expect(sent).to.changeEtherBalances([controller, puppet.address], [YEAR, 2 * YEAR]);
    });

    it("M-06, M-08: a malformed name is refused, not read as another", async () => {
      await eth.registry.setSubnodeOwner(ZeroHash, id("corp"), eth.alice);
      const corp = dnsEncode("corp");
      for (const name of ["0x", "0x00", corp.slice(0, -2), `${corp}00`, `${corp}0161`, "0x05636f727000"])
        await refused(as("alice").wrap(name, eth.alice, ZeroAddress), "DNSDecodingFailed");
    });

    it("M-07: unwrapping and wrapping again keeps a name emancipated", async () => {
      const { bob } = eth;
      await eth.wrapAlice(CANNOT_UNWRAP);
      await eth.givePay(bob, EMANCIPATED);
      const before = await eth.dataOf(PAY);
      await as("bob").unwrap(ALICE, id("pay"), bob);
      await refused(eth.givePay(eth.alice));

      await expect(as("bob").wrap(dnsEncode("pay.alice.eth"), bob, ZeroAddress))
        .to.emit(eth.wrapper, "NameWrapped")
        .withArgs(PAY, dnsEncode("pay.alice.eth"), bob, EMANCIPATED, before.expiry);
      await refused(eth.givePay(eth.alice));
    });

    it("M-09: the registrar's token is not unwrapped to a contract that cannot hold it", async () => {
      await eth.wrapAlice();
      await expect(
        as("alice").unwrapETH2LD(id("alice"), eth.prices, eth.alice),
      ).to.be.revertedWithCustomError(eth.base, "ERC721InvalidReceiver");
    });

    it("M-11: a name that was given to the wrapper in the registry still gets its true preimage", async () => {
      const { wrapper, registry, alice } = eth;
      await eth.base.register(id("alice"), alice, YEAR);
      await registry.connect(alice).setSubnodeOwner(ALICE, id("pay"), wrapper);
      await as("alice").wrapETH2LD("alice", alice, 0, ZeroAddress);
      await eth.givePay(alice);
      await as("alice").setSubnodeOwner(PAY, "deep", alice, 0, 0);
      expect(await wrapper.names(DEEP)).to.equal(dnsEncode("deep.pay.alice.eth"));
    });

    it("M-12: a transfer needs the token, even to its holder, and moves exactly one", async () => {
      const { alice, bob } = eth;
      await eth.wrapAlice();
      const error = "ERC1155InsufficientBalance";
      await refused(as("bob").safeTransferFrom(bob, alice, ALICE, 1, "0x"), error);
      for (const amount of [0, 2])
        await refused(as("alice").safeTransferFrom(alice, bob, ALICE, amount, "0x"), error);
      await refused(as("alice").safeBatchTransferFrom(alice, bob, [ALICE, ALICE], [1, 1], "0x"), error);
    });

    it("M-13: the records of a registration cannot borrow the controller's rights", async () => {
      const { base, wrapper, resolver, alice } = eth;
      const register = base.interface.encodeFunctionData("register", [ALICE, alice.address, YEAR]);
      const renew = wrapper.interface.encodeFunctionData("renew", [ALICE, YEAR]);
      const setText = resolver.interface.encodeFunctionData("setText", [PAY, "url", "a"]);
      await expect(eth.buy(alice, { resolver: base, data: [register] })).to.be.revertedWithoutReason();
      await expect(eth.buy(alice, { resolver: wrapper, data: [renew] })).to.be.revertedWithoutReason();
      await expect(eth.buy(alice, { resolver, data: [setText] })).to.be.revertedWithCustomError(
        resolver,
        "CallForAnotherNode",
      );
    });
  });

  describe("2022-11", () => {
    it("H-01: a token whose name was taken in the registry has no holder, and gets no fuses", async () => {
      const { wrapper, alice } = eth;
      await unwrapBehindBobsBack();
      await eth.givePay(alice, LOCKED);
      expect(await wrapper.ownerOf(DEEP)).to.equal(ZeroAddress);
      await refused(as("alice").setChildFuses(PAY, id("deep"), LOCKED, FOR_EVER), "NameIsNotWrapped");

      await as("alice").setSubnodeOwner(PAY, "deep", eth.bob, LOCKED, FOR_EVER);
      expect(await eth.registry.owner(DEEP)).to.equal(wrapper.target);
    });

    it("H-01: nor can that token be sold, or used against an owner whose operator the wrapper is", async () => {
      const { bob, stranger } = eth;
      await unwrapBehindBobsBack();
      await refused(as("bob").safeTransferFrom(bob, stranger, DEEP, 1, "0x"), "ERC1155InsufficientBalance");
      await refused(as("bob").unwrap(PAY, id("deep"), bob), "Unauthorised");
      await refused(as("bob").setResolver(DEEP, bob), "Unauthorised");
      await refused(as("bob").setRecord(DEEP, bob, bob, 0), "Unauthorised");
      await refused(as("bob").setSubnodeOwner(DEEP, "deeper", bob, 0, 0), "Unauthorised");
    });

    it("H-02 and its review: registering anew outside the wrapper does not revive the old token", async () => {
      const { base, registry, wrapper, alice } = eth;
      await eth.wrapAlice(CANNOT_UNWRAP);
      await eth.givePay(alice);
      await time.increase(YEAR + GRACE + 1);
      await base.register(id("alice"), alice, YEAR);

      for (const disguise of [
        () => registry.connect(alice).setOwner(ALICE, wrapper),
        () => base.connect(alice).transferFrom(alice, wrapper, id("alice")),
        () => wrapper.renew(id("alice"), YEAR),
      ]) {
        await disguise();
        expect(await eth.dataOf(ALICE)).to.include({ owner: ZeroAddress, fuses: 0 });
        await refused(eth.givePay(eth.bob, LOCKED), "Unauthorised");
        await refused(as("alice").setChildFuses(ALICE, id("pay"), LOCKED, FOR_EVER), "Unauthorised");
      }
    });

    it("M-01, L-02: an upgrade keeps the holder and the fuses, and hands over that one name", async () => {
      const { base, registry, wrapper, alice, stranger } = eth;
      const name = dnsEncode("alice.eth");
      await eth.wrapAlice(CANNOT_UNWRAP | CANNOT_TRANSFER);
      await as("alice").approve(stranger, ALICE);
      await refused(as("alice").upgrade(name, "0x"), "CannotUpgrade");
      const next = await deployPuppet();
      await wrapper.setUpgradeContract(next.address);
      await next.plan(base, "transferFrom", [wrapper.target, next.address, id("alice")]);
      await refused(as("bob").upgrade(name, "0x"), "Unauthorised");

      const { fuses, expiry } = await eth.dataOf(ALICE);
      const { interface: upgrade } = await ethers.getContractAt("INameWrapperUpgrade", next.address);
      const args = [name, alice.address, fuses, expiry, stranger.address, "0x12"] as const;
      await expect(as("alice").upgrade(name, "0x12"))
        .to.emit(next.contract, "Received")
        .withArgs(upgrade.encodeFunctionData("wrapFromUpgrade", [...args]));
      expect([await base.ownerOf(id("alice")), await registry.owner(ALICE)]).to.eql([
        next.address,
        next.address,
      ]);
      expect(await wrapper.ownerOf(ALICE)).to.equal(ZeroAddress);
      for (const contract of [base, registry])
        expect(await contract.isApprovedForAll(wrapper, next.address)).to.equal(false);
    });

    it("M-02: a lapsed child, or one that was made in the registry, counts as new", async () => {
      const { alice, bob } = eth;
      await eth.base.register(id("alice"), alice, YEAR);
      await eth.registry.connect(alice).setSubnodeOwner(ALICE, id("early"), alice);
      await as("alice").wrapETH2LD("alice", alice, CANNOT_UNWRAP, ZeroAddress);
      await eth.givePay(bob, EMANCIPATED, (await time.latest()) + DAY);
      await as("alice").setFuses(ALICE, CANNOT_CREATE_SUBDOMAIN);
      await time.increase(2 * DAY);

      await refused(eth.givePay(alice));
      await refused(as("alice").setSubnodeRecord(ALICE, "early", alice, ZeroAddress, 0, 0, 0));
    });

    it("M-03: an emancipated child that is given to nobody stays out of its parent's reach", async () => {
      await eth.wrapAlice(CANNOT_UNWRAP);
      await eth.givePay(eth.bob, EMANCIPATED);
      await as("bob").unwrap(ALICE, id("pay"), eth.registry);
      expect(await eth.registry.owner(PAY)).to.equal(ZeroAddress);
      await refused(eth.givePay(eth.alice));
      await refused(as("alice").setSubnodeRecord(ALICE, "pay", eth.alice, ZeroAddress, 0, 0, 0));
    });
  });

  it("from the bug bounty: a .eth name cannot be sold in its grace period", async () => {
    const { alice, bob } = eth;
    await eth.wrapAlice();
    await time.increase(YEAR + 1);
    await refused(as("alice").safeTransferFrom(alice, bob, ALICE, 1, "0x"), "ERC1155InsufficientBalance");
    await refused(as("alice").setRecord(ALICE, bob, ZeroAddress, 0), "Unauthorised");
  });
});
