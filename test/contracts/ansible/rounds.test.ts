import { loadFixture, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { keccak256, type Signer, ZeroAddress } from "ethers";
import { inRound } from "../../../src/client/questions";
import type { Ansible } from "../../../typechain-types";
import { eventsOf, VOTE_LIFETIME, withMints } from "./fixture";

const CANDIDATE = `0x${"11".repeat(20)}`;
const LIMITS = { maxGasPrice: 1, senderCap: 2, totalCap: 3, period: 4 };

/** Five mints with the owner, so that two late votes and one more would be a majority. */
async function withFiveMints() {
  const context = await withMints();
  await context.ansible.setMintState(context.alice, true);
  await context.ansible.changeOwner(ZeroAddress);
  await context.ansible.connect(context.mintA).setMintState(context.bob, true);
  for (const mint of [context.mintB, context.mintC])
    await context.ansible.connect(mint).setMintState(context.bob, true);
  await context.owner.sendTransaction({ to: context.ansible, value: 1000 });
  const { mintA, mintB, mintC, alice, bob } = context;
  return { ...context, majority: [mintA, mintB, mintC], others: [alice, bob] };
}

type Encode = (abi: Ansible["interface"]) => string;
const questions: Record<string, { ask: Encode; undo?: Encode; effect: string }> = {
  "a sweep": {
    ask: (abi) => abi.encodeFunctionData("voteSweep", [ZeroAddress, CANDIDATE, 50]),
    effect: "Swept",
  },
  "the faucet's limits": {
    ask: (abi) => abi.encodeFunctionData("setFaucetLimits", [LIMITS]),
    undo: (abi) => abi.encodeFunctionData("setFaucetLimits", [{ ...LIMITS, period: 5 }]),
    effect: "FaucetLimitsSet",
  },
  "an appointment": {
    ask: (abi) => abi.encodeFunctionData("setMintState", [CANDIDATE, true]),
    undo: (abi) => abi.encodeFunctionData("setMintState", [CANDIDATE, false]),
    effect: "MintCreated",
  },
};

for (const [subject, { ask, undo, effect }] of Object.entries(questions)) {
  describe(`Ansible: rounds of ${subject}`, () => {
    /** Three mints have passed the question, and all have since undone it, so that it could pass again. */
    async function passed() {
      const context = await withFiveMints();
      const { ansible, majority, others } = context;
      const call = ask(ansible.interface);
      const cast = (mint: Signer, data = call) => mint.sendTransaction({ to: ansible, data });
      const votes = async (mints: Signer[], data = call) => {
        const events = [];
        for (const mint of mints) events.push(...(await eventsOf(cast(mint, data))));
        return events;
      };
      expect(await votes(majority)).to.include(effect);
      if (undo) await votes([...majority, ...others], undo(ansible.interface));
      const question = keccak256(call);
      return { ...context, call, question, cast, votes, round: Number(await ansible.roundOf(question)) };
    }

    it("does not let one mint repeat it with the votes that came late", async () => {
      const { ansible, mintA, others, question, votes } = await loadFixture(passed);
      expect(await votes([...others, mintA])).to.eql(["VoteTooLate", "VoteTooLate", "VoteCast"]);
      expect(await ansible.votersOn(question)).to.eql([mintA.address]);
    });

    it("repeats it for the same majority", async () => {
      const { majority, votes } = await loadFixture(passed);
      expect(await votes(majority)).to.include(effect);
    });

    it("counts a late mint's next vote, also after it withdraws one", async () => {
      const { ansible, alice, question, votes } = await loadFixture(passed);
      expect(await votes([alice, alice])).to.eql(["VoteTooLate", "VoteCast"]);
      await ansible.connect(alice).withdrawVote(question);
      expect(await votes([alice])).to.eql(["VoteCast"]);
    });

    it("takes no vote for late after seven days", async () => {
      const { alice, votes } = await loadFixture(passed);
      await time.increase(VOTE_LIFETIME);
      expect(await votes([alice])).to.eql(["VoteCast"]);
    });

    it("refuses a vote that names another round, from any mint", async () => {
      const { ansible, mintA, alice, call, question, round, cast } = await loadFixture(passed);
      for (const mint of [mintA, alice]) {
        for (const named of [0, round + 1]) {
          await expect(cast(mint, inRound(call, named)))
            .to.be.revertedWithCustomError(ansible, "WrongRound")
            .withArgs(question, named, round);
        }
      }
    });

    it("adds up votes that name the round with those that do not", async () => {
      const { mintA, others, call, round, votes } = await loadFixture(passed);
      expect(await votes(others, inRound(call, round))).to.eql(["VoteCast", "VoteCast"]);
      expect(await votes([mintA])).to.include(effect);
    });
  });
}

describe("Ansible: rounds", () => {
  it("takes a vote for late when the mint's earlier one had expired", async () => {
    const { ansible, majority, alice } = await loadFixture(withFiveMints);
    const vote = (mint: Signer) => ansible.connect(mint).voteSweep(ZeroAddress, CANDIDATE, 50);
    await vote(alice);
    await time.increase(VOTE_LIFETIME);
    for (const mint of majority) await vote(mint);
    expect(await eventsOf(vote(alice))).to.eql(["VoteTooLate"]);
  });

  it("keeps no vote for the limits in force, and ends a round when the owner decides", async () => {
    const { ansible, mintA } = await loadFixture(withMints);
    await ansible.setFaucetLimits(LIMITS);
    expect(await eventsOf(ansible.connect(mintA).setFaucetLimits(LIMITS))).to.eql([]);
    await ansible.setFaucetLimits({ ...LIMITS, period: 5 });
    await expect(ansible.connect(mintA).setFaucetLimitsInRound(LIMITS, 0)).to.be.revertedWithCustomError(
      ansible,
      "WrongRound",
    );
  });
});
