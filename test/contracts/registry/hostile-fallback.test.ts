import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id, namehash, ZeroAddress, ZeroHash } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { Provenance } from "../../../src/migration/provenance";
import { writeIn } from "../../../src/migration/strangers";
import { splitName } from "../../../src/names/hash";
import { deployLegacyRegistry } from "../support/legacy";
import { recordOf } from "../support/records";
import { accounts, TEST } from "../support/system";

// Alice registers new.test in the new registry, and has old.test from the old one.
const NAMES = ["new.test", "old.test"].flatMap((top) => [top, `a.${top}`, `b.${top}`, `a.a.${top}`]);
const TRAP = `0x${"66".repeat(20)}`;

const step = fc.record({
  call: fc.constantFrom("assign", "assign", "assign", "setOwner", "setResolver", "copy"),
  inOld: fc.boolean(),
  name: fc.constantFrom(...NAMES),
  owner: fc.constantFrom("stranger", "stranger", "bob", "alice", "nobody"),
  /** Mostly the call comes from an account that has the right to make it. */
  byStranger: fc.constantFrom(false, false, false, true),
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

async function fixture() {
  const signers = await accounts();
  const { admin, alice, bob, stranger } = signers;
  const old = await deployLegacyRegistry();
  await old.setSubnodeOwner(ZeroHash, id("test"), admin);
  await old.setSubnodeOwner(TEST, id("old"), alice);
  await old.connect(alice).setSubnodeOwner(namehash("old.test"), id("a"), bob);

  const registry = await ethers.deployContract("ENSRegistryWithFallback", [old]);
  await registry.setSubnodeOwner(TEST, id("new"), alice);
  await registry.connect(alice).setTTL(namehash("old.test"), 60);
  // The old registry turns hostile: the stranger gets both names there.
  for (const label of ["new", "old"]) await old.setSubnodeOwner(TEST, id(label), stranger);
  return { ...signers, old, registry };
}
type Fixture = Awaited<ReturnType<typeof fixture>>;

/** Sends the step, and gives who sent it, or undefined when it was refused. Alice and the admin never act. */
async function take(context: Fixture, { call, inOld, name, owner, byStranger }: Step) {
  const { old, registry, bob, stranger } = context;
  const { label, parent } = splitName(name);
  const target = inOld && call !== "copy" ? old : registry;
  const holder = await target.owner(namehash(call === "assign" ? parent : name));
  const caller = !byStranger && holder === bob.address ? bob : stranger;
  const to = owner === "nobody" ? ZeroAddress : context[owner];
  const send = {
    assign: () => target.connect(caller).setSubnodeRecord(namehash(parent), id(label), to, TRAP, 0),
    setOwner: () => target.connect(caller).setOwner(namehash(name), to),
    setResolver: () => target.connect(caller).setResolver(namehash(name), TRAP),
    copy: () => registry.connect(caller).copyRecords([{ parent: namehash(parent), labelhash: id(label) }]),
  }[call];
  return send().then(
    () => caller.address,
    (error) => {
      if (!/revert/.test(String(error))) throw error;
      return undefined;
    },
  );
}

async function intrusionsIn({ old, registry }: Fixture) {
  const registries = [old.target, registry.target].map((address) => String(address).toLowerCase());
  const provenance = new Provenance(2, { nodes: new Set([ZeroHash, TEST]), managedRegistrars: new Set() });
  const events = ["NewOwner", "Transfer", "NewResolver", "NewTTL", "FallbackClosed"] as const;
  const topics = [events.map((event) => registry.interface.getEvent(event).topicHash)];
  for (const log of await ethers.provider.getLogs({ address: registries, topics, fromBlock: 0 }))
    provenance.apply(writeIn({ ...log, topics: [...log.topics] }, registries));
  return provenance.intrusions();
}

const stateOf = ({ registry }: Fixture) =>
  Promise.all(
    NAMES.map(async (name) => ({
      name,
      record: await recordOf(registry, namehash(name)),
      isHere: await registry.recordExists(namehash(name)),
    })),
  );

describe("ENSRegistryWithFallback over a hostile old registry", () => {
  it("keeps its own records, lets no intrusion go unfound, and is cut off by closing", async () => {
    const seen = new Set<string>();

    async function run(steps: Step[]) {
      const context = await loadFixture(fixture);
      const { registry, old } = context;
      let before = await stateOf(context);
      // Bob's name is rightful until the stranger assigns it.
      let isBobsSeized = false;

      for (const step of steps) {
        const caller = await take(context, step);
        const inOld = step.inOld && step.call !== "copy";
        seen.add(caller ? `${step.call} ${inOld ? "there" : "here"}` : "refused");
        if (!caller) continue;

        const after = await stateOf(context);
        const parent = before.find(({ name }) => name === splitName(step.name).parent);
        for (const [index, { name, record, isHere }] of before.entries()) {
          if (!after[index]!.isHere)
            expect(after[index]!.record, name).to.eql(await recordOf(old, namehash(name)));
          const mayWrite =
            name === step.name && (step.call === "assign" ? parent?.record : record)?.[0] === caller;
          if (inOld ? isHere : !mayWrite) expect(after[index]).to.eql(before[index]);
          if (name === step.name && name === "a.old.test" && step.call === "assign" && !isHere)
            isBobsSeized = true;
        }
        before = after;
      }

      const intrusions = await intrusionsIn(context);
      for (const { name, record } of before.filter(({ name }) => name.split(".").length > 2)) {
        if (record[0] === ZeroAddress && record[1] === ZeroAddress) continue;
        const isFound = intrusions.has(namehash(name));
        seen.add(isFound ? "intrusion" : "rightful");
        if (name === "a.old.test") expect(isFound, name).to.equal(isBobsSeized);
        else if (name !== "a.a.old.test") expect(isFound, name).to.equal(true);
      }

      await registry.closeFallback();
      const closed = await stateOf(context);
      for (const [index, { isHere, record }] of closed.entries())
        expect(record).to.eql(isHere ? before[index]!.record : [ZeroAddress, ZeroAddress, 0n]);
      for (const step of steps.slice(0, 8)) await take(context, { ...step, inOld: true });
      expect(await stateOf(context)).to.eql(closed);
    }

    const steps = fc.array(step, { minLength: 30, maxLength: 30 });
    await fc.assert(fc.asyncProperty(steps, run), { seed: 2017, numRuns: 15, endOnFailure: true });
    expect([...seen]).to.include.members([
      ...["assign", "setOwner", "setResolver"].flatMap((call) => [`${call} there`, `${call} here`]),
      ...["copy here", "refused", "intrusion", "rightful"],
    ]);
  });
});
