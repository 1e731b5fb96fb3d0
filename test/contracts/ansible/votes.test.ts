import { loadFixture, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { eventsOf, mintQuestion, VOTE_LIFETIME, withMints } from "./fixture";

/** Two of four mints have voted to appoint Alice: one short of a majority. */
async function withTwoVotes() {
  const context = await withMints();
  const { ansible, mintA, mintB, alice } = context;
  await ansible.connect(mintA).setMintState(alice, true);
  const firstExpiry = (await time.latest()) + VOTE_LIFETIME;
  await time.increase(100);
  await ansible.connect(mintB).setMintState(alice, true);
  return { ...context, firstExpiry, question: mintQuestion(alice, true) };
}

describe("Ansible: votes", () => {
  it("logs a vote with its call and expiry, and lists the question", async () => {
    const { ansible, mintA, alice } = await loadFixture(withMints);
    const call = ansible.interface.encodeFunctionData("setMintState", [alice.address, true]);
    const question = mintQuestion(alice, true);
    const sent = await ansible.connect(mintA).setMintState(alice, true);
    await expect(sent)
      .to.emit(ansible, "VoteCast")
      .withArgs(question, mintA, call, (await time.latest()) + VOTE_LIFETIME);
    expect(await ansible.questionCount()).to.equal(1);
    expect(await ansible.questionAt(0)).to.eql([question, call, [mintA.address]]);
  });

  it("appoints at a strict majority, and not at half", async () => {
    const { ansible, mintC, alice, question } = await loadFixture(withTwoVotes);
    expect(await ansible.isMint(alice)).to.equal(false);
    const sent = ansible.connect(mintC).setMintState(alice, true);
    await expect(sent).to.emit(ansible, "VotePassed").withArgs(question);
    await expect(sent).to.emit(ansible, "MintCreated").withArgs(alice);
    expect(await ansible.votersOn(question)).to.eql([]);
  });

  it("revokes at a strict majority, in which the accused mint has a seat", async () => {
    const { ansible, mintA, mintB, mintC, alice } = await loadFixture(withMints);
    await ansible.setMintState(alice, true);
    for (const mint of [mintA, mintB]) await ansible.connect(mint).setMintState(alice, false);
    expect(await ansible.isMint(alice)).to.equal(true);
    await expect(ansible.connect(mintC).setMintState(alice, false))
      .to.emit(ansible, "MintRevoked")
      .withArgs(alice);
  });

  it("counts a repeated vote once", async () => {
    const { ansible, mintA, mintB, alice, question } = await loadFixture(withTwoVotes);
    expect(await eventsOf(ansible.connect(mintA).setMintState(alice, true))).to.eql(["VoteCast"]);
    expect(await ansible.votersOn(question)).to.eql([mintA.address, mintB.address]);
    expect(await ansible.questionCount()).to.equal(1);
  });

  it("stops counting a withdrawn vote", async () => {
    const { ansible, mintA, mintC, alice, question } = await loadFixture(withTwoVotes);
    await expect(ansible.connect(mintA).withdrawVote(question))
      .to.emit(ansible, "VoteWithdrawn")
      .withArgs(question, mintA);
    expect(await eventsOf(ansible.connect(mintC).setMintState(alice, true))).to.eql(["VoteCast"]);
  });

  it("refuses to withdraw a vote that the caller does not have", async () => {
    const { ansible, mintC, bob, question } = await loadFixture(withTwoVotes);
    await expect(ansible.connect(mintC).withdrawVote(question))
      .to.be.revertedWithCustomError(ansible, "NoSuchVote")
      .withArgs(question, mintC);
    await expect(ansible.connect(bob).withdrawVote(question)).to.be.revertedWithCustomError(
      ansible,
      "NotMint",
    );
  });

  for (const [offset, counts] of [
    [-1, true],
    [0, false],
  ] as const) {
    it(counts ? "counts a vote in its last second" : "stops counting a vote at its expiry", async () => {
      const { ansible, mintC, alice, firstExpiry } = await loadFixture(withTwoVotes);
      await time.setNextBlockTimestamp(firstExpiry + offset);
      await ansible.connect(mintC).setMintState(alice, true);
      expect(await ansible.isMint(alice)).to.equal(counts);
    });
  }

  it("starts a vote's lifetime anew when it is repeated", async () => {
    const { ansible, mintA, alice, question, firstExpiry } = await loadFixture(withTwoVotes);
    await time.increase(1000);
    await ansible.connect(mintA).setMintState(alice, true);
    await time.increaseTo(firstExpiry + 500);
    expect(await ansible.votersOn(question)).to.eql([mintA.address]);
  });

  it("voids the vote of a revoked mint, also when it is appointed again", async () => {
    const { ansible, mintA, mintB, question } = await loadFixture(withTwoVotes);
    for (const state of [false, true]) {
      await ansible.setMintState(mintA, state);
      expect(await ansible.votersOn(question)).to.eql([mintB.address]);
    }
  });

  it("waits for another vote when the mints shrink until the votes are a majority", async () => {
    const { ansible, mintA, mintC, alice } = await loadFixture(withTwoVotes);
    await ansible.setMintState(mintC, false);
    expect(await ansible.isMint(alice)).to.equal(false);
    await expect(ansible.connect(mintA).setMintState(alice, true)).to.emit(ansible, "MintCreated");
  });

  for (const decider of ["mintC", "owner"] as const) {
    it(`carries no vote over once ${decider === "owner" ? "the owner" : "a majority"} has decided`, async () => {
      const context = await loadFixture(withTwoVotes);
      const { ansible, mintC, alice, question } = context;
      await ansible.connect(context[decider]).setMintState(alice, true);
      await ansible.setMintState(alice, false);
      await ansible.connect(mintC).setMintState(alice, true);
      expect(await ansible.votersOn(question)).to.eql([mintC.address]);
    });
  }

  it("carries no vote over once a handover has made the candidate a mint", async () => {
    const { ansible, owner, alice, question } = await loadFixture(withTwoVotes);
    await ansible.changeOwner(alice);
    await ansible.connect(alice).changeOwner(owner);
    expect(await ansible.votersOn(question)).to.eql([]);
  });

  it("carries no vote to revoke over once the mint has left by itself", async () => {
    const { ansible, mintA, mintB } = await loadFixture(withMints);
    await ansible.connect(mintA).setMintState(mintB, false);
    await ansible.connect(mintB).setMintState(mintB, false);
    await ansible.setMintState(mintB, true);
    expect(await ansible.votersOn(mintQuestion(mintB, false))).to.eql([]);
  });
});
