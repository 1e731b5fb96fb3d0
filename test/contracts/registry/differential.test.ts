import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id, namehash, type Signer, toBeHex, ZeroAddress, ZeroHash } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import type { ENS } from "../../../typechain-types";
import { deployLegacyRegistry } from "../support/legacy";
import { recordOf } from "../support/records";

// Few names and accounts, so that random calls meet each other's results.
const NODES = [ZeroHash, ...["a", "b", "a.a", "b.a", "a.b", "b.b"].map((name) => namehash(name))];
const ACCOUNTS = 3;

// The first two want one key of the table. The last two end in the bits that mark an entry as not in the table.
const RESOLVERS = [
  `0x${"11".repeat(20)}`,
  `0x${"99".repeat(16)}${"11".repeat(4)}`,
  `0x${"ff".repeat(20)}`,
  `0x${"22".repeat(16)}00000000`,
  `0x${"00".repeat(19)}01`,
];

const account = fc.nat(ACCOUNTS - 1);
const address = fc.oneof(
  { arbitrary: account, weight: 4 },
  { arbitrary: fc.constantFrom("zero", "registry"), weight: 1 },
);
const step = fc.record({
  method: fc.constantFrom(
    "setOwner",
    "setResolver",
    "setTTL",
    "setRecord",
    "setSubnodeOwner",
    "setSubnodeRecord",
    "setApprovalForAll",
  ),
  caller: account,
  node: fc.constantFrom(...NODES.slice(0, 4)),
  label: fc.constantFrom(id("a"), id("b")),
  owner: address,
  resolver: fc.oneof(
    { arbitrary: fc.constantFrom(ZeroAddress, ...RESOLVERS), weight: 5 },
    { arbitrary: fc.bigInt(0n, 2n ** 160n - 1n).map((value) => toBeHex(value, 20)), weight: 1 },
  ),
  ttl: fc.oneof(fc.constantFrom(0n, 60n, 2n ** 64n - 1n), fc.bigInt(0n, 2n ** 64n - 1n)),
  approved: fc.boolean(),
});
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

async function fixture() {
  const signers = (await ethers.getSigners()).slice(0, ACCOUNTS);
  const ours = (await ethers.deployContract("ENSRegistry")) as unknown as ENS;
  const theirs = await deployLegacyRegistry();
  for (const registry of [ours, theirs]) {
    await registry.setSubnodeOwner(ZeroHash, id("a"), signers[1]!);
    await registry.setSubnodeOwner(ZeroHash, id("b"), signers[2]!);
  }
  return { signers, ours, theirs };
}

async function fallbackFixture() {
  const ours = await ethers.deployContract("ENSRegistryWithFallback", [await deployLegacyRegistry()]);
  return { ...(await fixture()), ours: ours as unknown as ENS };
}

/** The raw logs of a step, with the registry's own address masked, or "reverted". */
async function run(registry: ENS, signers: Signer[], step: Step) {
  const { node, label, resolver, ttl } = step;
  const owner =
    typeof step.owner === "number" ? signers[step.owner] : { zero: ZeroAddress, registry }[step.owner];
  const args = {
    setOwner: [node, owner],
    setResolver: [node, resolver],
    setTTL: [node, ttl],
    setRecord: [node, owner, resolver, ttl],
    setSubnodeOwner: [node, label, owner],
    setSubnodeRecord: [node, label, owner, resolver, ttl],
    setApprovalForAll: [owner, step.approved],
  }[step.method];
  try {
    const sent = await registry.connect(signers[step.caller]).getFunction(step.method as string)(...args);
    const self = (await registry.getAddress()).slice(2).toLowerCase();
    const { logs } = await sent.wait();
    return JSON.stringify(
      logs.map((log: { topics: string[]; data: string }) => [log.topics, log.data]),
    ).replaceAll(self, "registry");
  } catch (error) {
    if (!/revert/.test(String(error))) throw error;
    return "reverted";
  }
}

const stateOf = (registry: ENS, signers: Signer[]) =>
  Promise.all([
    ...NODES.flatMap((node) => [recordOf(registry, node), registry.recordExists(node)]),
    ...signers.flatMap((owner) => signers.map((operator) => registry.isApprovedForAll(owner, operator))),
  ]);

describe("ENSRegistry beside ENS's compiled registry", () => {
  it("has the same events, reverts and state after random calls", async () => {
    const accepted = new Set<string>();
    let reverts = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 30 }), async (steps) => {
        const { signers, ours, theirs } = await loadFixture(fixture);
        for (const step of steps) {
          const outcome = await run(ours, signers, step);
          expect(outcome).to.equal(await run(theirs, signers, step));
          if (outcome === "reverted") reverts++;
          else accepted.add(step.method);
        }
        expect(await stateOf(ours, signers)).to.deep.equal(await stateOf(theirs, signers));
      }),
      { seed: 137, numRuns: 20 },
    );
    expect(accepted.size, "methods that succeeded at least once").to.equal(7);
    expect(reverts).to.be.above(0);
  });

  for (const [title, creation, registries] of [
    ["made with its resolver", "setSubnodeRecord", fixture],
    ["made without one", "setSubnodeOwner", fixture],
    ["in a registry with a fallback", "setSubnodeRecord", fallbackFixture],
  ] as const) {
    it(`agrees on every change from one resolver to another, for a name ${title}`, async () => {
      const { signers, ours, theirs } = await loadFixture(registries);
      const resolvers = [ZeroAddress, ...RESOLVERS];
      const changes = ["setResolver", "setRecord", "setSubnodeRecord"];
      const pairs = resolvers.flatMap((first) => resolvers.map((second) => [first, second] as const));

      for (const [index, [first, second]] of pairs.entries()) {
        const node = namehash(`${index}`);
        const base = { caller: 0, owner: 0, label: id(`${index}`), ttl: 2n ** 64n - 1n, approved: false };
        const change = changes[(index + Math.floor(index / resolvers.length)) % changes.length]!;
        for (const [method, resolver] of [
          [creation, first],
          [change, second],
          ["setSubnodeOwner", second],
          [change, first],
        ] as const) {
          const step = {
            ...base,
            method,
            resolver,
            node: method.includes("Subnode") ? ZeroHash : node,
          } as Step;
          const outcome = await run(ours, signers, step);
          expect(outcome)
            .to.equal(await run(theirs, signers, step))
            .and.not.equal("reverted");
          expect(await recordOf(ours, node)).to.deep.equal(await recordOf(theirs, node));
        }
      }
    });
  }
});
