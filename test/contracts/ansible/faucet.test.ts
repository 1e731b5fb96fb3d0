import {
  loadFixture,
  setNextBlockBaseFeePerGas,
  time,
} from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { encodeBytes32String, parseEther, parseUnits } from "ethers";
import { ethers } from "hardhat";
import { Ansible__factory } from "../../../typechain-types";
import { eventsOf, KEY, OTHER_KEY, withMints } from "./fixture";
import { deployWriter } from "./writer";

const FUNDS = parseEther("1");
const PRICED = { gasPrice: parseUnits("2", "gwei") };
// Any one write uses up a sender's cap.
const TIGHT = { maxGasPrice: PRICED.gasPrice, senderCap: 1000n, totalCap: 1500n, period: 3600n };

async function funded() {
  const context = await withMints();
  await context.owner.sendTransaction({ to: context.ansible, value: FUNDS });
  const paidOut = async () => FUNDS - (await ethers.provider.getBalance(context.ansible));
  const write = (sender: typeof context.alice) =>
    context.ansible.connect(sender).set(sender, KEY, "0x01", PRICED);
  return { ...context, paidOut, write };
}

describe("Ansible: faucet", () => {
  it("logs the funds that it receives", async () => {
    const { ansible, alice } = await loadFixture(withMints);
    await expect(alice.sendTransaction({ to: ansible, value: 5 }))
      .to.emit(ansible, "FundsRecvd")
      .withArgs(alice, 5);
  });

  it("starts with the documented limits", async () => {
    const { ansible } = await loadFixture(withMints);
    expect(await ansible.faucetLimits()).to.eql([
      parseUnits("10", "gwei"),
      parseEther("0.01"),
      parseEther("0.1"),
      86_400n,
    ]);
  });

  it("pays the sender, not the account written to, and logs the amount", async () => {
    const { ansible, mintA, alice, paidOut } = await loadFixture(funded);
    const sent = await ansible.connect(mintA).set(alice, KEY, "0x01", PRICED);
    const amount = await paidOut();
    await expect(sent).to.emit(ansible, "Refunded").withArgs(mintA, amount);
    await expect(sent).to.changeEtherBalances([mintA, alice], [amount, 0]);
  });

  it("pays once for each kind of write", async () => {
    const { ansible, owner } = await loadFixture(funded);
    for (const write of [
      () => ansible.setNamed(owner, "key", "0x01", PRICED),
      () => ansible.setString(owner, "key", "a", PRICED),
      () => ansible.setMany(owner, [KEY, OTHER_KEY], ["0x01", "0x02"], PRICED),
      () => ansible.setManyNamed(owner, ["a", "b"], ["0x01", "0x02"], PRICED),
      () => ansible.remove(owner, KEY, PRICED),
    ]) {
      expect((await eventsOf(write())).filter((name) => name === "Refunded")).to.have.length(1);
    }
  });

  it("pays nothing for an empty batch or a change of access", async () => {
    const { ansible, owner, paidOut } = await loadFixture(funded);
    await ansible.setMany(owner, [], [], PRICED);
    await ansible.setManyNamed(owner, [], [], PRICED);
    await ansible.setDefaultMintAccess(false, false, PRICED);
    expect(await paidOut()).to.equal(0);
  });

  for (const balance of [0, 1000]) {
    it(`keeps the write and names the sender when it holds ${balance} wei`, async () => {
      const { ansible, owner, alice } = await loadFixture(withMints);
      await owner.sendTransaction({ to: ansible, value: balance });
      await expect(ansible.connect(alice).set(alice, KEY, "0x01", PRICED))
        .to.emit(ansible, "FaucetDry")
        .withArgs(alice);
      expect(await ansible.get(alice, KEY)).to.equal("0x01");
    });
  }

  it("owes nothing to an account or a contract when gas is free", async () => {
    const { ansible, owner } = await loadFixture(funded);
    const writer = await deployWriter(owner, ansible);
    await setNextBlockBaseFeePerGas(0);
    expect(await eventsOf(ansible.set(owner, KEY, "0x01", { gasPrice: 0 }))).to.eql(["ValueSet"]);
    await setNextBlockBaseFeePerGas(0);
    expect(await eventsOf(writer.setEach([KEY], ["0x01"], { gasPrice: 0 }))).to.eql(["ValueSet"]);
  });

  it("starts with the faucet off when it is deployed at no cost", async () => {
    const { owner } = await loadFixture(withMints);
    await setNextBlockBaseFeePerGas(0);
    const ansible = await new Ansible__factory(owner).deploy({ gasPrice: 0 });
    expect((await ansible.faucetLimits()).maxGasPrice).to.equal(0);
  });

  for (const gasPrice of [0n, PRICED.gasPrice]) {
    it(`makes no write much dearer for a gift that pays no refund, at a gas price of ${gasPrice}`, async () => {
      const gasAfter = async (gift: bigint) => {
        const { ansible, owner } = await loadFixture(withMints);
        const writer = await deployWriter(owner, ansible);
        await owner.sendTransaction({ to: ansible, value: gift });
        const gas = [];
        for (const write of [
          () => ansible.set(owner, KEY, "0x01", { gasPrice }),
          () => writer.setEach([KEY], ["0x01"], { gasPrice }),
        ]) {
          await setNextBlockBaseFeePerGas(0);
          gas.push(Number((await (await write()).wait())!.gasUsed));
        }
        return gas;
      };
      const plain = await gasAfter(0n);
      for (const gift of [1n, parseUnits("50000", "gwei")])
        for (const [index, gas] of (await gasAfter(gift)).entries())
          expect(gas).to.be.below(plain[index]! * 1.05);
    });
  }

  it("pays no more than the capped gas price", async () => {
    const { ansible, owner, paidOut } = await loadFixture(funded);
    const sent = await ansible.set(owner, KEY, "0x01", { gasPrice: parseUnits("1000", "gwei") });
    const { gasUsed } = (await sent.wait())!;
    expect(await paidOut()).to.be.within(1n, gasUsed * parseUnits("10", "gwei"));
  });

  it("caps each sender, and all senders together, until the period is over", async () => {
    const { ansible, alice, bob, mintA, write } = await loadFixture(funded);
    await ansible.setFaucetLimits(TIGHT);
    await expect(write(alice)).to.emit(ansible, "Refunded").withArgs(alice, 1000);
    const end = BigInt(await time.latest()) + TIGHT.period;
    await expect(write(alice)).to.emit(ansible, "FaucetDry").withArgs(alice);
    await expect(write(bob)).to.emit(ansible, "Refunded").withArgs(bob, 500);

    await time.setNextBlockTimestamp(end - 1n);
    await expect(write(mintA)).to.emit(ansible, "FaucetDry").withArgs(mintA);
    await time.setNextBlockTimestamp(end);
    await expect(write(alice)).to.emit(ansible, "Refunded").withArgs(alice, 1000);
  });

  it("keeps writes working when a cap drops below what was already paid", async () => {
    const { ansible, alice, write } = await loadFixture(funded);
    await write(alice);
    await ansible.setFaucetLimits(TIGHT);
    expect(await eventsOf(write(alice))).to.eql(["ValueSet", "FaucetDry"]);
  });

  it("holds a contract to its cap over many calls in one transaction", async () => {
    const { ansible, owner, paidOut } = await loadFixture(funded);
    await ansible.setFaucetLimits(TIGHT);
    const writer = await deployWriter(owner, ansible);
    await writer.setEach([KEY, OTHER_KEY, KEY], ["0x01", "0x02", "0x03"], PRICED);
    expect(await paidOut()).to.equal(TIGHT.senderCap);
  });

  for (const onPayment of ["rejects", "re-enters on", "uses all the gas of"] as const) {
    it(`keeps the data of a contract that ${onPayment} its refund, and pays it nothing`, async () => {
      const { ansible, owner, paidOut } = await loadFixture(funded);
      const writer = await deployWriter(owner, ansible, onPayment);
      await expect(writer.setEach([KEY], ["0x01"], PRICED))
        .to.emit(ansible, "FaucetDry")
        .withArgs(writer);
      expect(await ansible.getMany(writer, [KEY, encodeBytes32String("reentered")])).to.eql(["0x01", "0x"]);
      expect(await paidOut()).to.equal(0);
    });
  }

  it("does not count a rejected refund against the caps", async () => {
    const { ansible, owner, alice, write } = await loadFixture(funded);
    await ansible.setFaucetLimits(TIGHT);
    await (await deployWriter(owner, ansible, "rejects")).setEach([KEY], ["0x01"], PRICED);
    await expect(write(alice)).to.emit(ansible, "Refunded").withArgs(alice, 1000);
  });

  it("asks for a gas reserve while it is on, and neither asks nor pays when it is off", async () => {
    const { ansible, owner } = await loadFixture(funded);
    const write = () => ansible.set(owner, KEY, "0x01", { ...PRICED, gasLimit: 100_000 });
    await expect(write()).to.be.revertedWithCustomError(ansible, "GasReserveTooLow").withArgs(65_000);
    await ansible.setFaucetLimits({ ...TIGHT, maxGasPrice: 0 });
    expect(await eventsOf(write())).to.eql(["ValueSet"]);
  });

  it("changes its limits by a majority of the mints", async () => {
    const { ansible, mintA, mintB, mintC } = await loadFixture(withMints);
    for (const mint of [mintA, mintB]) {
      expect(await eventsOf(ansible.connect(mint).setFaucetLimits(TIGHT))).to.eql(["VoteCast"]);
    }
    await expect(ansible.connect(mintC).setFaucetLimits(TIGHT))
      .to.emit(ansible, "FaucetLimitsSet")
      .withArgs(Object.values(TIGHT));
    expect(await ansible.faucetLimits()).to.eql(Object.values(TIGHT));
  });

  it("voids the votes for limits that the owner then sets", async () => {
    const { ansible, mintA } = await loadFixture(withMints);
    await ansible.connect(mintA).setFaucetLimits(TIGHT);
    expect(await eventsOf(ansible.setFaucetLimits(TIGHT))).to.eql(["FaucetLimitsSet"]);
    expect((await ansible.questionAt(0)).voters).to.eql([]);
  });

  it("refuses limits from a stranger, and a period of zero", async () => {
    const { ansible, alice } = await loadFixture(withMints);
    await expect(ansible.connect(alice).setFaucetLimits(TIGHT)).to.be.revertedWithCustomError(
      ansible,
      "NotMint",
    );
    await expect(ansible.setFaucetLimits({ ...TIGHT, period: 0 })).to.be.revertedWithCustomError(
      ansible,
      "ZeroPeriod",
    );
  });
});
