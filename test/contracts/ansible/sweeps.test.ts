import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { type AddressLike, MaxUint256, ZeroAddress } from "ethers";
import {
  FalseReturnToken__factory,
  NoReturnToken__factory,
  SweepToken__factory,
} from "../../../typechain-types";
import { eventsOf, withMints } from "./fixture";

/** The contract holds 1,050 of each token and of the native coin. */
async function withFunds() {
  const context = await withMints();
  const { ansible, owner, mintA, mintB, mintC } = context;
  const standard = await new SweepToken__factory(owner).deploy(MaxUint256);
  const silent = await new NoReturnToken__factory(owner).deploy(MaxUint256);
  await standard.approve(ansible, MaxUint256);
  for (const token of [standard, silent]) await ansible.contributeToken(token, 1050);
  await owner.sendTransaction({ to: ansible, value: 1050 });

  async function sweepByMajority(token: AddressLike, to: AddressLike, percent: number) {
    for (const mint of [mintA, mintB]) await ansible.connect(mint).voteSweep(token, to, percent);
    return ansible.connect(mintC).voteSweep(token, to, percent);
  }
  return { ...context, standard, silent, sweepByMajority };
}

describe("Ansible: sweeps", () => {
  for (const kind of ["standard", "silent"] as const) {
    describe(kind === "standard" ? "of a standard token" : "of a token that returns no value", () => {
      it("takes a contribution, and logs it", async () => {
        const { ansible, owner, [kind]: token } = await loadFixture(withFunds);
        await expect(ansible.contributeToken(token, 5))
          .to.emit(ansible, "TokensRecvd")
          .withArgs(owner, token, 5);
        expect(await token.balanceOf(ansible)).to.equal(1055);
      });

      it("sends what the owner asks for", async () => {
        const { ansible, alice, [kind]: token } = await loadFixture(withFunds);
        await expect(ansible.transferToken(token, alice, 7))
          .to.emit(ansible, "Swept")
          .withArgs(token, alice, 7);
        expect(await token.balanceOf(alice)).to.equal(7);
      });

      it("sends the share that a majority votes for, rounded down", async () => {
        const { ansible, alice, sweepByMajority, [kind]: token } = await loadFixture(withFunds);
        await expect(sweepByMajority(token, alice, 33))
          .to.emit(ansible, "Swept")
          .withArgs(token, alice, 346);
        expect(await token.balanceOf(alice)).to.equal(346);
      });
    });
  }

  it("sends native funds on the owner's word", async () => {
    const { ansible, alice } = await loadFixture(withFunds);
    const sent = await ansible.transferNative(alice, 7);
    await expect(sent).to.emit(ansible, "Swept").withArgs(ZeroAddress, alice, 7);
    await expect(sent).to.changeEtherBalances([ansible, alice], [-7, 7]);
  });

  it("sends native funds by a majority, also with no owner", async () => {
    const { ansible, mintA, mintB, alice } = await loadFixture(withFunds);
    await ansible.changeOwner(ZeroAddress);
    await ansible.connect(mintA).voteSweep(ZeroAddress, alice, 100);
    await expect(ansible.connect(mintB).voteSweep(ZeroAddress, alice, 100)).to.changeEtherBalance(
      alice,
      1050,
    );
  });

  it("sweeps the largest balance that a token can have", async () => {
    const { ansible, standard, alice, sweepByMajority } = await loadFixture(withFunds);
    await standard.transfer(ansible, MaxUint256 - 1050n);
    await sweepByMajority(standard, alice, 99);
    expect(await standard.balanceOf(alice)).to.equal((MaxUint256 * 99n) / 100n);
  });

  it("adds up only votes that agree on token, destination and percentage", async () => {
    const { ansible, standard, silent, mintA, mintB, alice, bob } = await loadFixture(withFunds);
    for (const mint of [mintA, mintB]) await ansible.connect(mint).voteSweep(standard, alice, 50);
    expect(await eventsOf(ansible.voteSweep(silent, alice, 50))).to.eql(["VoteCast"]);
    expect(await eventsOf(ansible.voteSweep(standard, bob, 50))).to.eql(["VoteCast"]);
    expect(await eventsOf(ansible.voteSweep(standard, alice, 51))).to.eql(["VoteCast"]);
    await expect(ansible.voteSweep(standard, alice, 50)).to.emit(ansible, "Swept");
  });

  it("needs a new majority to repeat a sweep", async () => {
    const { ansible, standard, mintA, alice, sweepByMajority } = await loadFixture(withFunds);
    await sweepByMajority(standard, alice, 50);
    expect(await eventsOf(ansible.connect(mintA).voteSweep(standard, alice, 50))).to.eql(["VoteCast"]);
    await expect(sweepByMajority(standard, alice, 50)).to.emit(ansible, "Swept");
  });

  it("refuses a direct sweep from a mint, and a vote from a stranger", async () => {
    const { ansible, standard, mintA, alice } = await loadFixture(withFunds);
    const asMint = ansible.connect(mintA);
    await expect(asMint.transferToken(standard, mintA, 1)).to.be.revertedWithCustomError(ansible, "NotOwner");
    await expect(asMint.transferNative(mintA, 1)).to.be.revertedWithCustomError(ansible, "NotOwner");
    await expect(ansible.connect(alice).voteSweep(standard, alice, 1)).to.be.revertedWithCustomError(
      ansible,
      "NotMint",
    );
  });

  it("refuses a percentage outside 1 to 100", async () => {
    const { ansible, standard, alice } = await loadFixture(withFunds);
    for (const percent of [0, 101]) {
      await expect(ansible.voteSweep(standard, alice, percent))
        .to.be.revertedWithCustomError(ansible, "InvalidPercent")
        .withArgs(percent);
    }
  });

  it("refuses the zero address as a destination, and as an ERC-20 token", async () => {
    const { ansible, standard, alice } = await loadFixture(withFunds);
    for (const sweep of [
      () => ansible.transferToken(standard, ZeroAddress, 1),
      () => ansible.transferToken(ZeroAddress, alice, 1),
      () => ansible.transferNative(ZeroAddress, 1),
      () => ansible.voteSweep(standard, ZeroAddress, 1),
    ]) {
      await expect(sweep()).to.be.revertedWithCustomError(ansible, "ZeroAddress");
    }
  });

  it("reverts when the token returns false or is no contract", async () => {
    const { ansible, owner, alice, bob } = await loadFixture(withFunds);
    for (const token of [await new FalseReturnToken__factory(owner).deploy(), bob]) {
      await expect(ansible.transferToken(token, alice, 1))
        .to.be.revertedWithCustomError(ansible, "SafeERC20FailedOperation")
        .withArgs(token);
    }
  });

  it("keeps the earlier votes when the destination rejects native funds", async () => {
    const { ansible, standard, mintA, mintB, sweepByMajority } = await loadFixture(withFunds);
    await expect(sweepByMajority(ZeroAddress, standard, 50)).to.be.revertedWithCustomError(
      ansible,
      "FailedCall",
    );
    expect((await ansible.questionAt(0)).voters).to.eql([mintA.address, mintB.address]);
  });
});
