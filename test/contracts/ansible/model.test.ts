import { loadFixture, mine, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { type ContractTransactionResponse, id, ZeroAddress } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import type { Ansible } from "../../../typechain-types";
import { filled, mintQuestion, VOTE_LIFETIME, withMints } from "./fixture";
import { Model } from "./model";
import { Replay } from "./replay";

const ACTORS = 5;
const NAMES = ["a", "b"];
const KEYS = NAMES.map((name) => id(name));

// Actors are indexes. As a target, the index after the last actor is the zero address.
const actor = fc.nat(ACTORS - 1);
const target = fc.nat(ACTORS);
const value = fc
  .tuple(fc.constantFrom(0, 0, 1, 31, 32, 96, 97, 300, 4097), fc.constantFrom("00", "ab"))
  .map(([size, byte]) => filled(size, byte));
const entries = fc.array(fc.tuple(fc.constantFrom(...NAMES), value), { minLength: 1, maxLength: 3 });
const access = fc.tuple(fc.boolean(), fc.boolean());

const stepOf = <Kind extends string, Fields>(
  kind: Kind,
  weight: number,
  fields: { [Name in keyof Fields]: fc.Arbitrary<Fields[Name]> },
) => ({
  weight,
  arbitrary: fc
    .tuple(actor, target, fc.record(fields) as fc.Arbitrary<Fields>)
    .map(([caller, target, rest]) => ({ kind, caller, target, ...rest })),
});

const anyStep = fc.oneof(
  stepOf("write", 8, { entries, byName: fc.boolean() }),
  stepOf("default", 2, { access }),
  stepOf("override", 2, { access }),
  stepOf("clear", 1, {}),
  stepOf("mint", 6, { state: fc.boolean() }),
  // Votes at random would seldom meet on one question, so these two pick an open one.
  stepOf("second", 8, {}),
  stepOf("withdraw", 3, {}),
  stepOf("owner", 3, {}),
  stepOf("wait", 2, { seconds: fc.constantFrom(VOTE_LIFETIME / 2, VOTE_LIFETIME) }),
);
type Step = typeof anyStep extends fc.Arbitrary<infer Value> ? Value : never;

function parse(question: string) {
  const [account, state] = question.split("/");
  return [account!, state === "true"] as const;
}

function questionId(question: string) {
  const [address, state] = parse(question);
  return mintQuestion({ address }, state);
}

/** Takes a step in the model and on the chain: whether the model allows it, and the transaction. */
function take(
  step: Exclude<Step, { kind: "wait" }>,
  model: Model,
  ansible: Ansible,
  caller: string,
  account: string,
): [allowed: boolean, sent: Promise<ContractTransactionResponse>] {
  const open = [...model.votes.keys()].filter((question) => model.voters(question).length > 0);
  const question = open[step.target % open.length] ?? `${account}/true`;
  switch (step.kind) {
    case "write": {
      const allowed = model.write(
        caller,
        account,
        step.entries.map(([name, value]) => [id(name), value]),
      );
      const names = step.entries.map(([name]) => name);
      const keys = names.map((name) => id(name));
      const values = step.entries.map(([, value]) => value);
      if (names.length > 1) {
        return [
          allowed,
          step.byName ? ansible.setManyNamed(account, names, values) : ansible.setMany(account, keys, values),
        ];
      }
      if (step.byName) return [allowed, ansible.setNamed(account, names[0]!, values[0]!)];
      if (values[0] === "0x") return [allowed, ansible.remove(account, keys[0]!)];
      return [allowed, ansible.set(account, keys[0]!, values[0]!)];
    }
    case "default":
      model.defaults.set(caller, step.access);
      return [true, ansible.setDefaultMintAccess(...step.access)];
    case "override":
      model.overrides.set(`${caller}/${account}`, step.access);
      return [true, ansible.setMintAccess(account, ...step.access)];
    case "clear":
      model.overrides.delete(`${caller}/${account}`);
      return [true, ansible.clearMintAccess(account)];
    case "mint":
      return [model.setMintState(caller, account, step.state), ansible.setMintState(account, step.state)];
    case "second":
      return [model.setMintState(caller, ...parse(question)), ansible.setMintState(...parse(question))];
    case "withdraw":
      return [model.withdrawVote(caller, question), ansible.withdrawVote(questionId(question))];
    case "owner":
      return [model.changeOwner(caller, account), ansible.changeOwner(account)];
  }
}

async function expectAgreement(model: Model, replay: Replay, ansible: Ansible, accounts: string[]) {
  for (const part of ["owner", "mints", "values", "defaults", "overrides"] as const) {
    expect(replay[part], `${part} in the logs`).to.eql(model[part]);
  }
  expect(await ansible.owner()).to.equal(model.owner);
  expect([...(await ansible.mints())]).to.have.members([...model.mints]).and.not.be.empty;

  for (const account of accounts) {
    const values = KEYS.map((key) => model.values.get(`${account}/${key}`) ?? "0x");
    expect(await ansible.getMany(account, KEYS)).to.eql(values);
  }
  for (const [account, access] of model.defaults)
    expect(await ansible.defaultMintAccess(account)).to.eql(access);
  for (const [pair, access] of model.overrides) {
    const [account, mint] = pair.split("/");
    expect(await ansible.mintAccess(account!, mint!)).to.eql([...access, true]);
  }
  for (const question of model.asked) {
    const voters = model.voters(question);
    expect([...(await ansible.votersOn(questionId(question)))], question).to.have.members(voters);
    expect(replay.voters(questionId(question), model.now), question).to.have.members(voters);
  }
}

describe("Ansible: against a model", () => {
  it("agrees with the model and with its own logs after every random step", async () => {
    const signers = (await ethers.getSigners()).slice(0, ACTORS);
    const accounts = [...signers.map((signer) => signer.address), ZeroAddress];
    const outcomes = new Set<string>();

    async function run(steps: Step[]) {
      const { ansible, owner, mintA, mintB, mintC } = await loadFixture(withMints);
      const model = new Model(owner.address);
      for (const mint of [mintA, mintB, mintC]) model.setMintState(owner.address, mint.address, true);
      model.now = (await time.latest()) + 1000;
      const replay = new Replay();
      for (const log of await ethers.provider.getLogs({ address: ansible, fromBlock: 0 })) replay.apply(log);

      for (const step of steps) {
        model.now += step.kind === "wait" ? step.seconds : 10;
        await time.setNextBlockTimestamp(model.now);
        if (step.kind === "wait") {
          await mine();
        } else {
          const mints = signers.filter(({ address }) => model.mints.has(address) && address !== model.owner);
          const callers = step.kind === "second" && mints.length > 0 ? mints : signers;
          const caller = callers[step.caller % callers.length]!;
          const [allowed, sent] = take(
            step,
            model,
            ansible.connect(caller),
            caller.address,
            accounts[step.target]!,
          );
          if (allowed) {
            for (const log of (await (await sent).wait())!.logs) {
              replay.apply(log);
              outcomes.add(ansible.interface.parseLog(log)!.name);
            }
          } else {
            await expect(sent).to.be.reverted;
            outcomes.add(`refused ${step.kind}`);
          }
        }
        if (model.owner === ZeroAddress) outcomes.add("no owner");
        await expectAgreement(model, replay, ansible, accounts);
      }
    }

    const steps = fc.array(anyStep, { minLength: 60, maxLength: 60 });
    await fc.assert(fc.asyncProperty(steps, run), { seed: 1966, numRuns: 6, endOnFailure: true });

    // Guards against a change to the generators that leaves a rule unvisited.
    expect([...outcomes]).to.include.members([
      "no owner",
      ...["MintWrote", "MintCreated", "MintRevoked", "VotePassed", "VoteWithdrawn", "OwnerChanged"],
      ...["write", "mint", "withdraw", "owner"].map((kind) => `refused ${kind}`),
    ]);
  });
});
