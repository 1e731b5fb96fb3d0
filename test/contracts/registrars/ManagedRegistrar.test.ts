import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { type ContractTransactionResponse, id, namehash, ZeroAddress } from "ethers";
import fc from "fast-check";
import { ROLES } from "../../../src/chain/managed";
import { decodeRevert } from "../../../src/chain/reverts";
import { eventsOf } from "../support/events";
import { recordOf } from "../support/records";
import { ALICE } from "../support/system";
import { fixture } from "./managed-fixture";
import { bare, ways } from "./ways";

describe("ManagedRegistrar", () => {
  it("has every function, event and error of the FIFS registrar", async () => {
    const { managed, fifs } = await loadFixture(fixture);
    const members = fifs.interface.format().filter((line) => !line.startsWith("constructor"));
    expect(managed.interface.format()).to.include.members(members);
  });

  for (const [way, register] of Object.entries(ways)) {
    it(`names the admin when it refuses ${way}`, async () => {
      const { managed, asFifs, admin, bob, stranger } = await loadFixture(fixture);
      await expect(register(asFifs.connect(stranger), "free", stranger.address))
        .revertedWithCustomError(managed, "NotMember")
        .withArgs(stranger, admin);
      await expect(register(asFifs.connect(bob), "payroll", bob.address))
        .revertedWithCustomError(managed, "NameReserved")
        .withArgs(namehash("payroll.test"), admin);
    });
  }

  it("finds a reserved name in a member's batch", async () => {
    const { managed, bob } = await loadFixture(fixture);
    const names = ["one", "payroll", "two"].map((label) => bare(label, bob.address));
    await expect(managed.connect(bob).registerMany(names, ZeroAddress)).revertedWithCustomError(
      managed,
      "NameReserved",
    );
  });

  it("emits each change, and nothing for what is so already", async () => {
    const { managed, alice, bob, stranger } = await loadFixture(fixture);
    expect(await eventsOf(managed.setRoles([bob, stranger], ROLES.member), managed)).to.deep.equal([
      ["RoleChanged", stranger.address, ROLES.member],
    ]);
    expect(await eventsOf(managed.setReserved(["payroll", "hr"], true), managed)).to.deep.equal([
      ["ReservationChanged", id("hr"), "hr", true],
    ]);
    expect(await eventsOf(managed.setAdmin(alice), managed)).to.deep.equal([
      ["RoleChanged", alice.address, ROLES.none],
      ["AdminChanged", alice.address],
    ]);
  });

  it("takes a name back with its resolver and TTL", async () => {
    const { managed, registry, resolver, admin, alice, bob } = await loadFixture(fixture);
    await registry.connect(alice).setTTL(ALICE, 60);
    expect(await eventsOf(managed.takeBack(id("alice"), bob), managed)).to.deep.equal([
      ["TakenBack", ALICE, admin.address, alice.address, bob.address],
    ]);
    expect(await recordOf(registry, ALICE)).to.deep.equal([bob.address, resolver.target, 60n]);
  });

  it("takes back a subname for an issuer only, and leaves the names above it as they were", async () => {
    const { managed, registry, resolver, admin, alice, bob, stranger } = await loadFixture(fixture);
    const [www, pay] = [namehash("www.alice.test"), namehash("pay.www.alice.test")];
    await registry.connect(alice).setSubnodeRecord(ALICE, id("www"), bob, stranger, 60);
    await registry.connect(bob).setSubnodeRecord(www, id("pay"), stranger, resolver, 5);
    const path = ["alice", "www", "pay"].map((label) => id(label));

    await expect(managed.connect(bob).takeBackSubname(path, bob))
      .revertedWithCustomError(managed, "NotIssuer")
      .withArgs(bob, admin);
    await managed.takeBackSubname(path, admin);
    expect(await Promise.all([ALICE, www, pay].map((node) => recordOf(registry, node)))).to.deep.equal([
      [alice.address, resolver.target, 0n],
      [bob.address, stranger.address, 60n],
      [admin.address, resolver.target, 5n],
    ]);
  });

  it("is never without an admin", async () => {
    const { managed } = await loadFixture(fixture);
    await expect(managed.setAdmin(ZeroAddress)).revertedWithCustomError(managed, "ZeroAdmin");
  });

  it("lets each account do what a model says, over random sequences", async () => {
    const LABELS = ["alice", "payroll", "one", "two"];
    const actor = fc.nat(3);
    const step = fc.record({
      kind: fc.constantFrom(...Object.keys(ways), "batch", "role", "reserve", "takeBack", "giveUp", "admin"),
      // Null is whoever has the right, so that the state keeps moving.
      by: fc.option(actor, { freq: 3 }),
      to: actor,
      label: fc.constantFrom(...LABELS),
      role: fc.constantFrom(...Object.values(ROLES)),
      reserve: fc.boolean(),
    });
    const outcomes = new Set<string>();

    const property = fc.asyncProperty(fc.array(step, { minLength: 80, maxLength: 80 }), async (steps) => {
      const { managed, asFifs, registry, ...system } = await loadFixture(fixture);
      const actors = [system.admin, system.alice, system.bob, system.stranger];
      let admin = 0;
      const roles: bigint[] = [ROLES.none, ROLES.issuer, ROLES.member, ROLES.none];
      const reserved = new Set(["payroll"]);
      const owners = new Map([["alice", 1]]);
      const roleOf = (index: number) => (index === admin ? ROLES.issuer : roles[index]);

      for (const [turn, { kind, by, to, label, role, reserve }] of steps.entries()) {
        const caller = by ?? (kind === "giveUp" ? (owners.get(label) ?? admin) : admin);
        const [signer, target] = [actors[caller]!, actors[to]!.address];
        const attempt = async (sent: Promise<ContractTransactionResponse>, refusal: string | false) => {
          const outcome = await sent.then(
            () => "done",
            (error: unknown) => decodeRevert(error)?.name,
          );
          expect(outcome, `${kind} in turn ${turn}`).to.equal(refusal || "done");
          outcomes.add(refusal || kind);
          return !refusal;
        };
        const own = managed.connect(signer);
        const notAdmin = caller !== admin && "NotRegistrarAdmin";

        if (kind === "role") {
          if ((await attempt(own.setRoles([target], role), notAdmin)) && to !== admin) roles[to] = role;
        } else if (kind === "reserve") {
          if (await attempt(own.setReserved([label], reserve), notAdmin))
            reserved[reserve ? "add" : "delete"](label);
        } else if (kind === "admin") {
          if (await attempt(own.setAdmin(target), caller !== 0 && notAdmin))
            [admin, roles[to]] = [to, ROLES.none];
        } else if (kind === "takeBack") {
          if (await attempt(own.takeBack(id(label), target), roleOf(caller) !== ROLES.issuer && "NotIssuer"))
            owners.set(label, to);
        } else if (kind === "giveUp") {
          const sent = registry.connect(signer).setOwner(namehash(`${label}.test`), ZeroAddress);
          if (await attempt(sent, owners.get(label) !== caller && "NotNodeOwner")) owners.delete(label);
        } else {
          const refusal =
            (roleOf(caller) === ROLES.none && "NotMember") ||
            (roleOf(caller) === ROLES.member && reserved.has(label) && "NameReserved") ||
            ((owners.get(label) ?? caller) !== caller && "NameTaken");
          const sent =
            ways[kind]?.(asFifs.connect(signer), label, target) ??
            own.registerMany([bare(`new-${turn}`, target), bare(label, target)], ZeroAddress);
          if (await attempt(sent, refusal)) owners.set(label, to);
        }
        expect(await registry.owner(namehash(`${label}.test`))).to.equal(
          actors[owners.get(label) ?? -1]?.address ?? ZeroAddress,
        );
        expect(await managed.roleOf(target)).to.equal(roleOf(to));
        expect(await managed.reserved(id(label))).to.equal(reserved.has(label));
      }
    });
    await fc.assert(property, { seed: 137, numRuns: 5, endOnFailure: true });

    // Guards against a change to the generators that leaves a rule unvisited.
    expect([...outcomes]).to.include.members([
      ...Object.keys(ways),
      ...["batch", "role", "reserve", "takeBack", "giveUp", "admin"],
      ...["NotMember", "NameReserved", "NameTaken", "NotIssuer", "NotRegistrarAdmin"],
    ]);
  });
});
