import { time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id, namehash, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { reverseNode } from "../support/system";
import { ALICE, CANNOT_UNWRAP, DAY, deployPuppet, GRACE, START_PREMIUM, useEth, YEAR } from "./fixture";

const REFERRER = id("referrer");

describe("ETHRegistrarController", () => {
  const eth = useEth();
  const setText = (node: string, value: string) =>
    eth.resolver.interface.encodeFunctionData("setText", [node, "url", value]);
  const expiryOf = async (label: string) => Number(await eth.base.nameExpires(id(label)));

  describe("registering", () => {
    it("sells a name, keeps the price and returns the rest", async () => {
      const { controller, alice, bob } = eth;
      const sent = await eth.buy(bob, { referrer: REFERRER });
      await expect(sent).to.changeEtherBalances([bob, controller], [-YEAR, YEAR]);
      await expect(sent)
        .to.emit(controller, "NameRegistered")
        .withArgs("alice", id("alice"), alice, YEAR, 0, (await time.latest()) + YEAR, REFERRER);
      expect(await eth.base.ownerOf(id("alice"))).to.equal(alice.address);
      expect(await eth.registry.owner(ALICE)).to.equal(alice.address);
    });

    for (const reverseRecord of [0, 1, 2, 3]) {
      it(`writes the records, and the caller's primary names for reverseRecord ${reverseRecord}`, async () => {
        const { resolver, registry, alice, bob } = eth;
        await eth.buy(bob, { resolver, data: [setText(ALICE, "a")], reverseRecord });

        expect(await resolver.text(ALICE, "url")).to.equal("a");
        expect(await registry.resolver(ALICE)).to.equal(resolver.target);
        expect([await registry.owner(ALICE), await eth.base.ownerOf(id("alice"))]).to.eql([
          alice.address,
          alice.address,
        ]);
        expect(await resolver.name(reverseNode(bob.address))).to.equal(reverseRecord & 1 ? "alice.eth" : "");
        expect(await eth.defaultReverse.nameForAddr(bob)).to.equal(reverseRecord & 2 ? "alice.eth" : "");
        expect(await resolver.name(reverseNode(alice.address))).to.equal("");
      });
    }

    it("clears the last owner's records in the PublicResolver and in the resolver that is chosen", async () => {
      const { registry, resolver, alice, bob } = eth;
      const other = await ethers.deployContract("PublicResolver", [registry, ...Array(3).fill(ZeroAddress)]);
      await eth.buy(alice, { resolver, data: [setText(ALICE, "a")] });
      await other.connect(alice).setText(ALICE, "url", "a");
      await time.increase(YEAR + GRACE + 1);

      await eth.buy(bob, { owner: bob, resolver: other });
      expect([await resolver.text(ALICE, "url"), await other.text(ALICE, "url")]).to.deep.equal(["", ""]);
    });

    it("takes a commitment from 60 seconds of age until a day, once", async () => {
      const { controller } = eth;
      const register = () => controller.register(eth.registration(), { value: YEAR });
      const commitment = await controller.makeCommitment(eth.registration());
      await expect(register()).to.be.revertedWithCustomError(controller, "CommitmentNotFound");

      await controller.commit(commitment);
      const madeAt = await time.latest();
      await expect(controller.commit(commitment)).to.be.revertedWithCustomError(
        controller,
        "UnexpiredCommitmentExists",
      );
      await time.setNextBlockTimestamp(madeAt + 59);
      await expect(register())
        .to.be.revertedWithCustomError(controller, "CommitmentTooNew")
        .withArgs(commitment, madeAt + 60, madeAt + 59);
      await time.setNextBlockTimestamp(madeAt + DAY);
      await expect(register()).to.be.revertedWithCustomError(controller, "CommitmentTooOld");

      await controller.commit(commitment);
      await time.setNextBlockTimestamp((await time.latest()) + 60);
      await register();
      expect(await controller.commitments(commitment)).to.equal(0);
    });

    it("binds the commitment to the owner, so that an onlooker cannot take the name", async () => {
      const { controller, stranger } = eth;
      const seen = await eth.commit();
      await expect(
        controller.connect(stranger).register({ ...seen, owner: stranger }, { value: YEAR }),
      ).to.be.revertedWithCustomError(controller, "CommitmentNotFound");
    });

    it("refuses what could never be registered, already at the commitment", async () => {
      const refusals = {
        DurationTooShort: { duration: 28 * DAY - 1 },
        ResolverRequiredWhenDataSupplied: { data: [setText(ALICE, "a")] },
        ResolverRequiredForReverseRecord: { reverseRecord: 2 },
      };
      for (const [error, changes] of Object.entries(refusals))
        await expect(eth.commit(changes)).to.be.revertedWithCustomError(eth.controller, error);
    });

    it("refuses too little money, a taken name, a short label and one with a dot", async () => {
      const { controller, alice } = eth;
      await expect(
        controller.register(await eth.commit(), { value: YEAR - 1 }),
      ).to.be.revertedWithCustomError(controller, "InsufficientValue");
      await eth.base.register(id("taken"), alice, YEAR);
      for (const label of ["taken", "", "ab", "你好", "pay.alice"]) {
        await expect(eth.buy(alice, { label }))
          .to.be.revertedWithCustomError(controller, "NameNotAvailable")
          .withArgs(label);
      }
    });

    it("refuses commitment ages that make no sense", async () => {
      const { base, prices, reverse, defaultReverse, wrapper, controller } = eth;
      for (const [max, error] of [
        [60, "MaxCommitmentAgeTooLow"],
        [YEAR + 1, "MaxCommitmentAgeTooHigh"],
      ] as const) {
        const args = [base, prices, 60, max, reverse, defaultReverse, wrapper];
        await expect(ethers.deployContract("ETHRegistrarController", args)).to.be.revertedWithCustomError(
          controller,
          error,
        );
      }
    });
  });

  describe("renewing", () => {
    it("lets anyone pay for a name, and returns the rest", async () => {
      const { controller, stranger } = eth;
      await eth.buy(eth.alice);
      const expiry = await expiryOf("alice");
      const renew = (value: number) => controller.connect(stranger).renew("alice", DAY, REFERRER, { value });

      await expect(renew(DAY - 1)).to.be.revertedWithCustomError(controller, "InsufficientValue");
      const sent = await renew(YEAR);
      await expect(sent).to.changeEtherBalance(stranger, -DAY);
      await expect(sent)
        .to.emit(controller, "NameRenewed")
        .withArgs("alice", id("alice"), DAY, expiry + DAY, REFERRER);
    });

    it("renews many names, wrapped or not, all or none", async () => {
      const { bulk, base, controller, stranger } = eth;
      await eth.wrapAlice(CANNOT_UNWRAP);
      await base.register(id("bob"), eth.bob, YEAR);
      const before = [await expiryOf("alice"), await expiryOf("bob")];
      const renew = (labels: string[], value: number) =>
        bulk.connect(stranger).renewAll(labels, DAY, REFERRER, { value });

      expect(await bulk.rentPrice(["alice", "bob"], DAY)).to.equal(101 * DAY);
      await expect(renew(["alice", "bob"], 101 * DAY - 1)).to.be.revertedWithCustomError(
        controller,
        "InsufficientValue",
      );
      await expect(renew(["alice", "nobody"], YEAR)).to.be.revertedWithCustomError(base, "NameNotRegistered");
      await expect(renew(["alice", "bob"], YEAR)).to.changeEtherBalances([stranger, bulk], [-101 * DAY, 0]);
      expect([await expiryOf("alice"), await expiryOf("bob")]).to.eql(before.map((expiry) => expiry + DAY));
    });
  });

  describe("money", () => {
    it("pays its takings to the admin alone, also one that is a contract", async () => {
      const { controller, stranger } = eth;
      await eth.buy(eth.alice);
      await expect(controller.connect(stranger).withdraw()).to.be.revertedWithCustomError(
        controller,
        "OwnableUnauthorizedAccount",
      );
      const safe = await deployPuppet();
      await controller.transferOwnership(safe.address);
      await expect(safe.act(controller, "withdraw", [])).to.changeEtherBalance(safe.address, YEAR);
    });

    it("lets the admin return tokens that were sent by mistake", async () => {
      const { controller, bob } = eth;
      const token = await deployPuppet();
      await expect(controller.connect(bob).recoverFunds(token.address, bob, 1)).to.be.revertedWithCustomError(
        controller,
        "OwnableUnauthorizedAccount",
      );
      const scripted = await ethers.deployContract("ScriptedContract");
      const transfer = new ethers.Interface(["function transfer(address,uint256)"]);
      await scripted.script(transfer.encodeFunctionData("transfer", [bob.address, 5]), true, "0x");
      await controller.recoverFunds(scripted, bob, 5);
      await expect(controller.recoverFunds(scripted, bob, 6)).to.be.reverted;
    });

    it("prices a label by its characters, not its bytes, and rounds up", async () => {
      const rentOf = async (label: string, duration = 1) =>
        (await eth.controller.rentPrice(label, duration)).base;
      const labels = ["abc", "💎💎💎", "café", "abcde", "a".repeat(99)];
      expect(await Promise.all(labels.map((label) => rentOf(label)))).to.eql([100n, 100n, 10n, 1n, 1n]);
      await eth.prices.setPrices([1], 0);
      expect([await rentOf("abc", 0), await rentOf("abc", 1)]).to.deep.equal([0n, 1n]);
    });

    it("adds a premium after the grace period, which halves daily and ends on the 21st day", async () => {
      const { controller, alice, bob } = eth;
      await eth.buy(alice);
      const end = (await expiryOf("alice")) + GRACE;
      const premiumAt = async (seconds: number) => {
        await time.increaseTo(end + seconds);
        return (await controller.rentPrice("alice", YEAR)).premium;
      };

      expect(await premiumAt(0)).to.equal(0);
      for (const day of [1, 2, 10, 20]) {
        const expected = (START_PREMIUM >> BigInt(day)) - (START_PREMIUM >> 21n);
        expect(await premiumAt(day * DAY)).to.be.closeTo(expected, 100);
      }
      const registration = await eth.commit({ owner: bob });
      await expect(controller.register(registration, { value: YEAR })).to.be.revertedWithCustomError(
        controller,
        "InsufficientValue",
      );
      expect(await premiumAt(21 * DAY - 1)).to.be.within(1, START_PREMIUM >> 37n);
      expect(await premiumAt(21 * DAY)).to.equal(0);
    });

    it("lets the admin set the prices, to zero too", async () => {
      const { prices, controller, bob } = eth;
      await expect(prices.connect(bob).setPrices([0], 0)).to.be.revertedWithCustomError(
        prices,
        "OwnableUnauthorizedAccount",
      );
      await expect(prices.setPrices([], 0)).to.be.revertedWithCustomError(prices, "NoRents");
      await expect(prices.setPrices([0], 0))
        .to.emit(prices, "PricesChanged")
        .withArgs([0], 0);
      expect(await prices.yearlyRents()).to.deep.equal([0n]);

      await controller.register(await eth.commit());
      await time.increase(YEAR + GRACE + 1);
      await controller.register(await eth.commit({ owner: bob }));
      expect(await eth.registry.owner(namehash("alice.eth"))).to.equal(bob.address);
    });
  });

  it("has the EIP-165 ids of its functions", async () => {
    for (const [contract, names] of [
      [eth.controller, ["rentPrice", "available", "makeCommitment", "commit", "register", "renew"]],
      [eth.bulk, ["rentPrice", "renewAll"]],
    ] as const) {
      const sum = names.reduce((all, name) => all ^ BigInt(contract.getFunction(name).fragment.selector), 0n);
      expect(await contract.supportsInterface(ethers.toBeHex(sum, 4))).to.equal(true);
      expect(await contract.supportsInterface("0xffffffff")).to.equal(false);
    }
  });
});
