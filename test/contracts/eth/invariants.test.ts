import { time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { dnsEncode, id, namehash, ZeroAddress } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { splitName } from "../../../src/names/hash";
import {
  CAN_EXTEND_EXPIRY,
  CANNOT_CREATE_SUBDOMAIN,
  CANNOT_SET_RESOLVER,
  CANNOT_TRANSFER,
  CANNOT_UNWRAP,
  DAY,
  deployPuppet,
  EMANCIPATED,
  type Eth,
  GRACE,
  LOCKED,
  useEth,
} from "./fixture";

const NAMES = ["alice.eth", "pay.alice.eth", "deep.pay.alice.eth"];
const STEPS_PER_SEED = 150;
/** Short, so that a run sees the name lapse and be registered anew. */
const LEASE = 100 * DAY;
const SEEDS = [1, 2, 3, 4];

type Puppet = Awaited<ReturnType<typeof deployPuppet>>;
type Invocation = Parameters<Puppet["plan"]>;

/** What the chain says of a name. `controller` is its holder in the wrapper, or else its owner in the registry. */
interface State {
  holder: string;
  fuses: number;
  expiry: number;
  inRegistry: string;
  controller: string;
  resolver: string;
}

const KINDS = [
  ...[
    "register",
    "renew",
    "wrap",
    "wrap",
    "unwrap",
    "transfer",
    "setRecord",
    "setResolver",
    "setFuses",
    "setFuses",
  ],
  ...["assign", "assign", "assignRecord", "setChildFuses", "extend", "seize", "giveToWrapper", "wait"],
] as const;

const move = fc.record({
  kind: fc.constantFrom(...KINDS),
  depth: fc.nat(NAMES.length - 1),
  /** An index into the accounts, or past them for nobody. */
  to: fc.oneof({ weight: 9, arbitrary: fc.nat(2) }, { weight: 1, arbitrary: fc.constant(3) }),
  parentFuses: fc.constantFrom(0, 0, EMANCIPATED, EMANCIPATED, LOCKED, CAN_EXTEND_EXPIRY),
  holderFuses: fc.constantFrom(1, 1, 1, 0, CANNOT_TRANSFER, CANNOT_SET_RESOLVER, CANNOT_CREATE_SUBDOMAIN),
  days: fc.constantFrom(0, 20, 60, 200, 9999),
});
type Move = typeof move extends fc.Arbitrary<infer T> ? T : never;

/** A move, who tries it, and what its receiver tries from inside the hook. */
const step = fc.record({
  move,
  actor: fc.constantFrom("fitting", "fitting", "fitting", "fitting", "parent", "anyone"),
  reentry: fc.option(move, { freq: 2 }),
});

function invocation(eth: Eth, move: Move, actor: string, to: string, now: number): Invocation {
  const { wrapper, registry } = eth;
  const name = NAMES[move.depth]!;
  const { label, parent } = splitName(name);
  const [node, parentNode, labelhash] = [namehash(name), namehash(parent), id(label)];
  const [fuses, expiry, isEth] = [move.parentFuses, now + move.days * DAY, parent === "eth"];
  const calls: Record<string, Invocation> = {
    wrap: isEth
      ? [wrapper, "wrapETH2LD", [label, to, move.holderFuses, ZeroAddress]]
      : [wrapper, "wrap", [dnsEncode(name), to, ZeroAddress]],
    unwrap: isEth
      ? [wrapper, "unwrapETH2LD", [labelhash, to, to]]
      : [wrapper, "unwrap", [parentNode, labelhash, to]],
    transfer: [wrapper, "safeTransferFrom", [actor, to, node, 1, "0x"]],
    setRecord: [wrapper, "setRecord", [node, to, to, 0]],
    setResolver: [wrapper, "setResolver", [node, to]],
    setFuses: [wrapper, "setFuses", [node, move.holderFuses]],
    assign: [wrapper, "setSubnodeOwner", [parentNode, label, to, fuses, expiry]],
    assignRecord: [wrapper, "setSubnodeRecord", [parentNode, label, to, to, 0, fuses, expiry]],
    setChildFuses: [wrapper, "setChildFuses", [parentNode, labelhash, fuses, expiry]],
    extend: [wrapper, "extendExpiry", [parentNode, labelhash, expiry]],
    seize: [registry, "setSubnodeRecord", [parentNode, labelhash, to, to, 0]],
    giveToWrapper: [registry, "setOwner", [node, wrapper.target]],
    register: [eth.base, "register", [id("alice"), to, LEASE]],
    renew: [wrapper, "renew", [id("alice"), move.days * DAY]],
  };
  return calls[move.kind] ?? [wrapper, "name", []];
}

const AS_PARENT: readonly string[] = ["assign", "assignRecord", "setChildFuses", "extend", "seize"];

describe("the wrapper's invariants, under random calls by contracts that re-enter", () => {
  const eth = useEth();
  const seen = new Map<string, number>();
  const note = (what: string) => seen.set(what, (seen.get(what) ?? 0) + 1);

  /** One call, because Hardhat's network takes some milliseconds for each. */
  async function observer() {
    const multicall = await ethers.deployContract("Multicall3");
    const questions = NAMES.map(namehash).flatMap((node) => [
      { target: eth.wrapper, callData: eth.wrapper.interface.encodeFunctionData("getData", [node]) },
      { target: eth.registry, callData: eth.registry.interface.encodeFunctionData("owner", [node]) },
      { target: eth.registry, callData: eth.registry.interface.encodeFunctionData("resolver", [node]) },
    ]);
    const decode = (types: string[], data?: string) => ethers.AbiCoder.defaultAbiCoder().decode(types, data!);
    return async (): Promise<State[]> => {
      const [, answers] = await multicall.aggregate.staticCall(questions);
      return NAMES.map((_, depth) => {
        const [holder, fuses, expiry] = decode(["address", "uint32", "uint64"], answers[3 * depth]);
        const [inRegistry, resolver] = [1, 2].map((at) => decode(["address"], answers[3 * depth + at])[0]);
        const controller = holder === ZeroAddress ? inRegistry : holder;
        return { holder, fuses: Number(fuses), expiry: Number(expiry), inRegistry, controller, resolver };
      });
    };
  }

  /** @param actors Those who may have made a call: the sender, and a receiver who re-entered. */
  function checkName(was: State, is: State, parent: State | undefined, actors: string[], now: number) {
    if (is.holder !== ZeroAddress)
      expect(is.inRegistry, "the token and the registry agree").to.equal(eth.wrapper.target);
    expect(is.expiry, "an expiry never moves back").to.be.at.least(was.expiry);
    if (parent) expect(is.expiry, "a child never outlives its parent").to.be.at.most(parent.expiry);
    if (parent && is.fuses & EMANCIPATED)
      expect(parent.fuses & LOCKED, "its parent is locked").to.equal(LOCKED);
    if (is.fuses & CANNOT_UNWRAP) expect(is.holder, "a locked name is wrapped").not.to.equal(ZeroAddress);
    if (was.expiry < now) return void (was.fuses & EMANCIPATED && note("an emancipated name lapsed"));

    expect(is.fuses & was.fuses, "fuses only burn").to.equal(was.fuses);
    if (was.fuses & CANNOT_TRANSFER) expect(is.holder, "CANNOT_TRANSFER").to.equal(was.holder);
    if (was.fuses & CANNOT_SET_RESOLVER) expect(is.resolver, "CANNOT_SET_RESOLVER").to.equal(was.resolver);
    // An unwrapped .eth name also obeys the holder of its token in the registrar.
    const hasOneMaster = parent || was.holder !== ZeroAddress;
    if (!(was.fuses & EMANCIPATED) || !hasOneMaster || actors.includes(was.controller)) return;
    expect({ ...is, expiry: 0 }, "only its own holder changes an emancipated name").to.eql({
      ...was,
      expiry: 0,
    });
    if (parent && actors.includes(parent.controller)) note("a parent faced an emancipated child");
  }

  async function checkRegistrar({ holder, expiry }: State, now: number) {
    if (holder === ZeroAddress) return;
    expect(await eth.base.nameExpires(id("alice")), "the expiries agree").to.equal(expiry - GRACE);
    if (expiry - GRACE > now) expect(await eth.base.ownerOf(id("alice"))).to.equal(eth.wrapper.target);
  }

  async function deployAccounts() {
    const puppets = [await deployPuppet(), await deployPuppet(), await deployPuppet()];
    for (const { act, address } of puppets) {
      for (const contract of [eth.registry, eth.base])
        await act(contract, "setApprovalForAll", [eth.wrapper.target, true]);
      await eth.base.addController(address);
      await eth.wrapper.setController(address, true);
    }
    return puppets;
  }

  for (const seed of SEEDS) {
    it(`hold for seed ${seed}`, async () => {
      const [puppets, observe] = [await deployAccounts(), await observer()];
      const addressAt = (index: number) => puppets[index]?.address ?? ZeroAddress;
      await eth.wrapper.registerAndWrapETH2LD("alice", addressAt(0), LEASE, ZeroAddress, seed % 2);
      let [states, now] = [await observe(), await time.latest()];

      for (const { move, actor: who, reentry } of fc.sample(step, { seed, numRuns: STEPS_PER_SEED })) {
        // Little can be done with a lapsed name, so a run does not linger there.
        if (who === "anyone" && (await eth.base.available(id("alice")))) move.kind = "register";
        const above = who === "parent" || AS_PARENT.includes(move.kind) ? 1 : 0;
        const fitting = who === "anyone" ? undefined : states[move.depth - above]?.controller;
        const actor = puppets.find(({ address }) => address === fitting) ?? puppets[move.days % 3]!;
        const receiver = puppets[move.to];
        if (reentry && receiver)
          await receiver.plan(
            ...invocation(
              eth,
              { ...reentry, depth: move.depth },
              receiver.address,
              addressAt(reentry.to),
              now,
            ),
          );

        const actors = [actor.address];
        if (move.kind === "wait") await time.increase(Math.min(move.days, 200) * DAY + 1);
        else {
          const call = invocation(eth, move, actor.address, addressAt(move.to), now);
          const sent = await actor.act(...call).catch((error: Error) => {
            if (!/revert/.test(error.message)) throw error;
          });
          if (sent) note(move.kind);
          for (const log of (await sent?.wait())?.logs ?? []) {
            const event = actor.contract.interface.parseLog(log);
            if (event?.name !== "Reentered") continue;
            actors.push(log.address);
            note(event.args.success ? "a hook re-entered" : "a hook was refused");
          }
        }

        const before = states;
        [states, now] = [await observe(), await time.latest()];
        for (const [depth, state] of states.entries())
          checkName(before[depth]!, state, states[depth - 1], actors, now);
        await checkRegistrar(states[0]!, now);
      }
    });
  }

  it("have met, in those runs, a success of every kind of call, and every hard case", () => {
    const cases = [
      "a hook re-entered",
      "a hook was refused",
      "an emancipated name lapsed",
      "a parent faced an emancipated child",
    ];
    expect([...seen.keys()]).to.include.members([...KINDS.filter((kind) => kind !== "wait"), ...cases]);
  });
});
