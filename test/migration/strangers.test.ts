import { expect } from "chai";
import { Contract, id, namehash, ZeroAddress } from "ethers";
import { deployNamestead } from "../../src";
import { ENSRegistry__factory, ENSRegistryWithFallback__factory } from "../../src/chain/contracts";
import { diagnose } from "../../src/doctor/diagnose";
import { type MigrateOptions, migrate } from "../../src/migration/migrate";
import { splitName } from "../../src/names/hash";
import { fileOf, useChain, walletAt } from "../bulk/fixture";
import { startAnvil } from "../support/anvil";
import { deployOn } from "../support/deployment";
import { deployOldEns, mined } from "../support/old-ens";
import { startProxy } from "../support/proxy";
import { startReleased } from "../support/released";
import { stopAfterEach } from "../support/resources";

const [ADMIN, ALICE, BOB, OWNER, STRANGER] = [0, 1, 2, 3, 4];
const TRAP = `0x${"66".repeat(20)}`;
const words = ["acme", "pay", "www", "eu", "late"];

/** As the released one: in the old registry, accounts 1 and 2 have alice.test and bob.test. */
async function startToday() {
  const anvil = await startAnvil();
  const old = await deployOldEns(anvil.wallet(ADMIN));
  await old.onboard("alice", anvil.wallet(ALICE));
  await old.onboard("bob", anvil.wallet(BOB));
  return deployOn(anvil, { oldRegistry: old.address });
}

for (const [generation, start] of Object.entries({
  "today's": startToday,
  "the released": () => startReleased({ oldRegistry: true }),
})) {
  describe(`strangers' names, in ${generation} registry`, () => {
    const chain = useChain(start);
    const started = stopAfterEach();

    const old = (account: number) =>
      ENSRegistry__factory.connect(chain.manifest.oldRegistry!, chain.anvil.wallet(account));
    const here = (account: number) =>
      ENSRegistryWithFallback__factory.connect(
        chain.manifest.contracts.ENSRegistry.address,
        chain.anvil.wallet(account),
      );
    const assign = (
      registry: Pick<ReturnType<typeof old>, "setSubnodeRecord">,
      name: string,
      owner: number,
    ) => {
      const { label, parent } = splitName(name);
      return mined(registry.setSubnodeRecord(namehash(parent), id(label), chain.address(owner), TRAP, 0));
    };
    async function registerInOld(label: string, account: number) {
      const address = await old(account).owner(namehash("test"));
      const registrar = new Contract(
        address,
        ["function register(bytes32,address)"],
        chain.anvil.wallet(account),
      );
      await mined(registrar.register!(id(label), chain.address(account)));
    }
    async function intrude() {
      await chain.client(OWNER).register("acme.test");
      await registerInOld("acme", STRANGER);
      await assign(old(STRANGER), "pay.acme.test", STRANGER);
    }

    const run = (options: MigrateOptions = {}) =>
      migrate(chain.manifest, chain.anvil.wallet(ADMIN), { words, ...options });
    const listed = async (options: MigrateOptions = { dryRun: true }) =>
      (await run(options)).attention.filter(({ kind }) => kind === "stranger").map(({ subject }) => subject);
    const hasRecord = (name: string) => here(ADMIN).recordExists(namehash(name));

    it("lists them at any depth, never copies them, and closes once their one command has run", async () => {
      await intrude();
      await assign(old(STRANGER), "eu.pay.acme.test", BOB);
      await mined(old(STRANGER).setOwner(namehash("acme.test"), chain.address(OWNER)));

      expect(await run()).to.include({ copied: 4, uncopied: 0, strangers: 2 });
      expect(await listed()).to.eql(["pay.acme.test", "eu.pay.acme.test"]);
      expect([await hasRecord("pay.acme.test"), await hasRecord("eu.pay.acme.test")]).to.eql([false, false]);
      await expect(run({ close: true })).to.be.rejectedWith(
        /2 names[\s\S]*pay\.acme\.test[\s\S]*--accept-strangers/,
      );

      const findings = await diagnose(chain.manifest, chain.anvil.provider);
      const problems = findings.filter(({ status }) => status === "problem");
      expect(problems).to.have.length(2);
      expect(problems[0]!.message).to.include(chain.address(STRANGER));
      const name = problems[0]!.fix!.match(/namestead delete '(.*)'/)![1]!;
      expect((await chain.cli(OWNER, "delete", name, "--yes")).code).to.equal(0);

      expect(await here(ADMIN).resolver(namehash("eu.pay.acme.test"))).to.equal(ZeroAddress);
      expect(await run({ close: true })).to.include({ closed: true, strangers: 0, uncopied: 0 });
    });

    it("follows one into the new registry, and closes over it only when told to", async () => {
      await intrude();
      await assign(old(STRANGER), "www.acme.test", STRANGER);
      await mined(here(STRANGER).setOwner(namehash("pay.acme.test"), chain.address(BOB)));
      await assign(here(BOB), "eu.pay.acme.test", BOB);
      expect(await listed({})).to.eql(["pay.acme.test", "www.acme.test", "eu.pay.acme.test"]);

      const { code, stdout } = await chain.cli(ADMIN, "migrate", "--close", "--accept-strangers", "--json");
      expect([code, JSON.parse(stdout).closed]).to.eql([0, true]);
      expect(await listed()).to.eql(["pay.acme.test", "eu.pay.acme.test"]);
      const findings = await diagnose(chain.manifest, chain.anvil.provider);
      const theirs = findings.filter(({ fix }) => fix?.includes("namestead delete"));
      expect(theirs.map(({ status }) => status)).to.eql(["warning", "warning"]);
      expect(findings.filter(({ status }) => status === "problem")).to.eql([]);
    });

    it("is not fooled by a name that is given to the rightful owner, given up, or borrowed", async () => {
      await intrude();
      await assign(old(STRANGER), "www.acme.test", OWNER);
      await assign(old(STRANGER), "eu.acme.test", STRANGER);
      await mined(old(STRANGER).setOwner(namehash("eu.acme.test"), ZeroAddress));
      await assign(old(STRANGER), "eu.pay.acme.test", STRANGER);
      await chain.client(OWNER).deleteName("eu.pay.acme.test");
      expect(await listed()).to.eql(["pay.acme.test", "www.acme.test", "eu.acme.test"]);

      await chain.client(OWNER).deleteName("acme.test", { beneath: true });
      expect(await listed()).to.eql([]);
      await assign(old(STRANGER), "www.pay.acme.test", STRANGER);
      expect(await listed()).to.eql(["www.pay.acme.test"]);
      await chain.client(OWNER).deleteName("www.pay.acme.test");
      await assign(here(OWNER), "pay.acme.test", STRANGER);
      expect(await listed()).to.eql([]);
    });

    it("finds one that was laid before the name above it was registered", async () => {
      await registerInOld("acme", STRANGER);
      await assign(old(STRANGER), "pay.acme.test", STRANGER);
      await mined(old(STRANGER).setOwner(namehash("acme.test"), ZeroAddress));
      expect(await listed()).to.eql([]);
      await chain.client(OWNER).register("acme.test");
      expect(await listed({})).to.eql(["pay.acme.test"]);
    });

    it("copies the old subnames of a name that was carried over or transferred, but not its seller's later ones", async () => {
      await assign(old(ALICE), "www.alice.test", BOB);
      await mined(here(ALICE).setTTL(namehash("alice.test"), 60));
      await assign(old(ALICE), "eu.alice.test", BOB);
      await chain.client(ALICE).transfer("alice.test", chain.address(OWNER));
      await assign(old(BOB), "pay.www.alice.test", BOB);
      await assign(old(ALICE), "pay.alice.test", ALICE);
      await registerInOld("late", STRANGER);
      await assign(old(STRANGER), "www.late.test", STRANGER);

      expect(await listed({})).to.eql(["pay.alice.test"]);
      for (const name of ["www.alice.test", "eu.alice.test", "pay.www.alice.test", "www.late.test"])
        expect(await hasRecord(name), name).to.equal(true);
    });

    it("copies what an owner of a name in both registries made in the old one", async () => {
      await chain.client(OWNER).register("acme.test");
      await registerInOld("acme", OWNER);
      await assign(old(OWNER), "pay.acme.test", BOB);
      await chain.client(OWNER).transfer("acme.test", chain.address(ALICE));
      expect(await run()).to.include({ strangers: 0, uncopied: 0 });
      expect(await hasRecord("pay.acme.test")).to.equal(true);
    });

    it("counts what the old registrar gives out once the TLD is managed", async () => {
      await registerInOld("late", STRANGER);
      const manifest = await deployNamestead(chain.anvil.wallet(ADMIN), {
        deployment: fileOf(JSON.stringify(chain.manifest), "private.json"),
        managed: ["test"],
      });
      await registerInOld("acme", STRANGER);
      const { attention } = await migrate(manifest, chain.anvil.wallet(ADMIN), { words });
      expect(attention[0]).to.include({ kind: "stranger", subject: "acme.test" });
      expect([await hasRecord("late.test"), await hasRecord("acme.test")]).to.eql([true, false]);
    });

    it("reports a name that is seized while it is being copied", async () => {
      await assign(old(ALICE), "www.alice.test", BOB);
      await chain.client(ALICE).transfer("alice.test", chain.address(OWNER));
      let seizing: Promise<unknown> | undefined;
      const proxy = started(
        await startProxy(chain.anvil.url, async ({ method }, forward) => {
          if (method === "eth_sendRawTransaction") seizing ??= assign(old(ALICE), "www.alice.test", ALICE);
          await seizing;
          return forward();
        }),
      );
      expect(await migrate(chain.manifest, await walletAt(chain, ADMIN, proxy.url))).to.include({
        strangers: 1,
      });
      expect(await hasRecord("www.alice.test")).to.equal(generation === "the released");
    });
  });
}
