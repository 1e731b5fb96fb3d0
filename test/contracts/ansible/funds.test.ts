import { loadFixture, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { keccak256, parseEther, parseUnits, type Signer, ZeroAddress } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { inRound } from "../../../src/client/questions";
import { SweepToken__factory } from "../../../typechain-types";
import { filled, KEY, withMints } from "./fixture";
import { deployWriter } from "./writer";

const PAYEE = `0x${"11".repeat(20)}`;
const MAJORITY = 3;
const LIMITS = {
  maxGasPrice: parseUnits("5", "gwei"),
  senderCap: parseEther("0.0006"),
  totalCap: parseEther("0.0015"),
  period: 3600n,
};

const step = fc.record({
  kind: fc.constantFrom(
    ...["write", "vote"].flatMap((kind) => Array(4).fill(kind)),
    "batch",
    "give",
    "take",
    "wait",
  ),
  // The owner, three more mints, and a stranger.
  actor: fc.nat(4),
  gwei: fc.constantFrom(2, 50),
  size: fc.constantFrom(0, 1, 96, 300),
  amount: fc.constantFrom(1n, parseEther("0.0001"), parseEther("0.01")),
  inTokens: fc.constantFrom(false, false, true),
  round: fc.constantFrom("unnamed", "unnamed", "current", "first"),
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

async function fixture() {
  const { ansible, owner, mintA, mintB, mintC, alice } = await withMints();
  await ansible.setFaucetLimits(LIMITS);
  await owner.sendTransaction({ to: ansible, value: parseEther("0.005") });
  const token = await new SweepToken__factory(owner).deploy(parseEther("100"));
  await token.approve(ansible, parseEther("100"));
  const writers = [await deployWriter(owner, ansible), await deployWriter(owner, ansible, "re-enters on")];
  return { ansible, token, writers, actors: [owner, mintA, mintB, mintC, alice] };
}
type Fixture = Awaited<ReturnType<typeof fixture>>;

async function take({ ansible, token, writers }: Fixture, actor: Signer, step: Step) {
  const price = { gasPrice: parseUnits(String(step.gwei), "gwei") };
  const asActor = ansible.connect(actor);
  if (step.kind === "write") return asActor.set(actor, KEY, filled(step.size), price);
  if (step.kind === "batch")
    return writers[step.actor % 2]!.connect(actor).setEach([KEY, KEY], [filled(step.size), "0x"], price);
  if (step.kind === "give")
    return step.inTokens
      ? ansible.contributeToken(token, step.amount)
      : actor.sendTransaction({ to: ansible, value: step.amount });
  if (step.kind === "take")
    return step.inTokens
      ? asActor.transferToken(token, PAYEE, step.amount)
      : asActor.transferNative(PAYEE, step.amount);

  const { data } = await asActor.voteSweep.populateTransaction(
    step.inTokens ? token : ZeroAddress,
    PAYEE,
    10,
  );
  const round = step.round === "first" ? 0 : Number(await ansible.roundOf(keccak256(data)));
  return actor.sendTransaction({ to: ansible, data: step.round === "unnamed" ? data : inRound(data, round) });
}

/** Who knows that a question has passed, and who has asked for it in that knowledge. */
class Consent {
  readonly given = new Set<string>();
  #unaware = new Set<string>();

  vote(mint: string, namesRound: boolean) {
    if (!this.#unaware.delete(mint) || namesRound) this.given.add(mint);
  }

  pass(mints: string[]) {
    this.#unaware = new Set(mints.filter((mint) => !this.given.has(mint)));
    this.given.clear();
  }
}

describe("Ansible: its funds, under random steps", () => {
  it("loses only refunds within cost and caps, and sweeps that the owner or a majority meant", async () => {
    const seen = new Set<string>();

    async function run(steps: Step[]) {
      const context = await loadFixture(fixture);
      const { ansible, token, actors } = context;
      const holdings = async () => ({
        coin: await ethers.provider.getBalance(ansible),
        token: await token.balanceOf(ansible),
      });
      const books = await holdings();
      const consents = { coin: new Consent(), token: new Consent() };
      const refunded = new Map<string, bigint>();

      for (const step of steps) {
        if (step.kind === "wait") {
          await time.increase(LIMITS.period);
          refunded.clear();
          continue;
        }
        const actor = actors[step.actor]!;
        const sent = await take(context, actor, step).catch((error) => {
          if (!/revert/.test(String(error))) throw error;
          seen.add(`refused ${step.kind}`);
        });
        const receipt = await sent?.wait();
        const asset = step.inTokens ? "token" : "coin";
        if (receipt && step.kind === "vote") consents[asset].vote(actor.address, step.round !== "unnamed");

        let refund = 0n;
        for (const log of receipt?.logs.filter(({ address }) => address === ansible.target) ?? []) {
          const { name, args } = ansible.interface.parseLog(log)!;
          seen.add(name);
          if (name === "FundsRecvd" || name === "TokensRecvd") books[asset] += args.amount;
          if (name === "Refunded") {
            refund += args.amount;
            refunded.set(args.sender, (refunded.get(args.sender) ?? 0n) + args.amount);
            expect(refunded.get(args.sender)).to.be.at.most(LIMITS.senderCap);
          }
          if (name !== "Swept") continue;
          if (step.kind === "take") expect(step.actor, "the owner").to.equal(0);
          else {
            expect(consents[asset].given.size, "mints that meant it").to.be.at.least(MAJORITY);
            expect(args.amount).to.equal(books[asset] / 10n);
            consents[asset].pass(actors.map(({ address }) => address));
          }
          books[asset] -= args.amount;
        }
        books.coin -= refund;

        expect(refund).to.be.at.most(receipt?.fee ?? 0n);
        expect([...refunded.values()].reduce((sum, amount) => sum + amount, 0n)).to.be.at.most(
          LIMITS.totalCap,
        );
        expect(await holdings()).to.eql(books);
      }
    }

    const steps = fc.array(step, { minLength: 80, maxLength: 80 });
    await fc.assert(fc.asyncProperty(steps, run), { seed: 1974, numRuns: 5, endOnFailure: true });
    expect([...seen]).to.include.members([
      ...["Refunded", "FaucetDry", "Swept", "VotePassed", "VoteTooLate", "TokensRecvd"],
      ...["refused take", "refused vote"],
    ]);
  });
});
