import { expect } from "chai";
import { id, namehash, toBeHex, ZeroAddress, ZeroHash, zeroPadValue } from "ethers";
import { createClient, deployNamestead } from "../../src";
import { hashedLabel } from "../../src/names/hash";
import { apply, csv, numbered, useChain, walletAt } from "../bulk/fixture";
import { attachDeployment, type Deployment, startDeployment } from "../support/deployment";
import { mined } from "../support/old-ens";
import { startProxy } from "../support/proxy";
import { startReleased } from "../support/released";
import {
  ACME,
  abandon,
  assign,
  contractsOf,
  deployResolver,
  entryOf,
  registerAcme,
  remainsOf,
} from "./take-back-fixture";

describe("taking names back", () => {
  const chain = useChain(async () => {
    const deployment = await startDeployment({ tlds: ["test", "shop.example"] }, "--gas-limit", "6000000");
    await registerAcme(deployment);
    return deployment;
  });
  const at = (account: number) => chain.address(account);
  const head = () => chain.anvil.provider.getBlockNumber();
  const publicResolver = () => chain.manifest.contracts.PublicResolver.address;

  /** Runs `work` for `account` through a node that calls `before` ahead of each of its transactions. */
  async function watching<T>(
    account: number,
    before: (index: number, stop: () => void) => unknown,
    work: (client: ReturnType<Deployment["client"]>) => Promise<T>,
  ) {
    const controller = new AbortController();
    let sent = 0;
    const proxy = await startProxy(chain.anvil.url, async ({ method }, forward) => {
      if (method === "eth_sendRawTransaction") await before(sent++, () => controller.abort());
      return forward();
    });
    const wallet = await walletAt(chain, account, proxy.url);
    return work(createClient(chain.manifest, wallet, { signal: controller.signal })).finally(proxy.stop);
  }

  it("plans without sending, then deletes a name with all beneath it and the primary names on them", async () => {
    await chain.client(3).setPrimaryName("eu.pay.acme.test");
    const before = await head();
    const plan = await chain.client(1).planDelete("Acme.test");
    expect(plan).to.deep.equal({
      name: "acme.test",
      owner: null,
      names: ACME.map((name, index) => ({ name, owner: at(index + 1), resolver: publicResolver() })),
      primaryNames: [
        { address: at(1), name: "acme.test" },
        { address: at(3), name: "eu.pay.acme.test" },
      ],
      warnings: [],
    });
    await expect(chain.client(1).deleteName("acme.test", { confirm: () => false })).to.be.rejectedWith(
      "Cancelled",
    );
    expect(await head()).to.equal(before);

    expect(await chain.client(1).deleteName("acme.test")).to.deep.include(plan);
    expect(await remainsOf(chain, ...ACME)).to.deep.equal([]);
    for (const account of [1, 3]) expect(await chain.client(0).getPrimaryName(at(account))).to.equal(null);
    expect(await chain.client(1).deleteName("acme.test")).to.deep.include({ names: [], transactions: 0 });
  });

  it("finds what hides behind unknown labels, ownerless names, depth and other resolvers", async () => {
    const { registry, resolver } = contractsOf(chain, 2);
    const other = await deployResolver(chain, { "addr(bytes32)": zeroPadValue(at(2), 32) });
    const deep = numbered(6, (depth) => `${"x.".repeat(depth + 1)}pay.acme.test`);
    for (const name of deep) await assign(chain, 2, name, at(2));
    await mined(registry.setResolver(namehash(deep[5]!), other));
    await mined(registry.setOwner(namehash(deep[0]!), ZeroAddress));
    await mined(registry.setOwner(namehash(deep[1]!), registry));
    // One name has only records left, and one has no owner but still resolves.
    for (const name of ["left.pay.acme.test", "ghost.pay.acme.test"]) {
      await assign(chain, 2, name, at(2), publicResolver());
      await mined(resolver.setText(namehash(name), "url", "https://trap.example"));
      await assign(chain, 2, name, ZeroAddress, name.startsWith("left") ? ZeroAddress : publicResolver());
    }

    const { names, warnings } = await chain.client(1).deleteName("acme.test");
    expect(names).to.have.length(3 + 4 + 2);
    expect(names.map(({ name }) => name)).to.include(`${hashedLabel(id("ghost"))}.pay.acme.test`);
    expect(warnings.join()).to.include(`Another resolver is unset for 1 name, such as ${other}`);
    expect(
      await remainsOf(chain, ...ACME, ...deep, "left.pay.acme.test", "ghost.pay.acme.test"),
    ).to.deep.equal([]);
  });

  it("is not held up by a resolver that burns all gas, or that answers with megabytes", async () => {
    // INVALID, and RETURN of 3 MB.
    for (const [index, code] of ["0xfe", "0x623000006000f3"].entries()) {
      const resolver = toBeHex(0xbad0 + index, 20);
      await chain.anvil.provider.send("anvil_setCode", [resolver, code]);
      await assign(chain, 2, `r${index}.pay.acme.test`, at(2), resolver);
    }
    await chain.client(1).deleteName("acme.test");
    expect(await chain.client(1).listSubnames("acme.test")).to.deep.equal([]);
  });

  it("lets the owner of any name above, or its operator, leave the names between as they were", async () => {
    await mined(contractsOf(chain, 2).registry.setTTL(namehash("pay.acme.test"), 300));
    await chain.client(0).setOperator(at(5), "registry", true);
    const between = () =>
      Promise.all(["test", "acme.test", "pay.acme.test"].map((name) => entryOf(chain, name)));
    const before = await between();

    await chain.client(5).deleteName(`${hashedLabel(id("eu"))}.pay.acme.test`);
    expect(await remainsOf(chain, "eu.pay.acme.test")).to.deep.equal([]);
    expect(await between()).to.deep.equal(before);
    expect(await chain.client(0).getPrimaryName(at(1))).to.equal("acme.test");
  });

  it("leaves an ownerless name on the way as it was, also one that the registry itself holds", async () => {
    const { registry } = contractsOf(chain, 2);
    const state = async (name: string) => [
      await entryOf(chain, name),
      await registry.recordExists(namehash(name)),
    ];
    await mined(registry.setOwner(namehash("pay.acme.test"), registry));
    await abandon(chain, 1, "acme.test");
    const before = [await state("acme.test"), await state("pay.acme.test")];

    await chain.client(0).deleteName("eu.pay.acme.test");
    expect(await remainsOf(chain, "eu.pay.acme.test")).to.deep.equal([]);
    expect([await state("acme.test"), await state("pay.acme.test")]).to.deep.equal(before);
  });

  it("refuses anyone else, a typo, and the deployment's own names, with nothing sent", async () => {
    const before = await head();
    for (const account of [2, 4]) {
      const whom = `Ask ${at(1)}, who owns acme.test, or ${at(0)}, who owns the root.`;
      await expect(chain.client(account).deleteName("acme.test")).to.be.rejectedWith(whom);
      await expect(chain.client(account).reclaimName("acme.test", at(account))).to.be.rejectedWith(whom);
    }
    const root = chain.client(0);
    await expect(root.deleteName("acne.test")).to.be.rejectedWith("acne.test has never been registered");
    await expect(root.reclaimName("acme.test", ZeroAddress)).to.be.rejectedWith("cannot own a name");
    for (const name of ["test", hashedLabel(id("test")), "shop.example"])
      await expect(root.deleteName(name, { beneath: true })).to.be.rejectedWith("holds a registrar");
    for (const name of ["example", "reverse", "addr.reverse", "resolver", "ansible"])
      await expect(root.reclaimName(name, at(1))).to.be.rejectedWith("names that the deployment needs");
    expect(await head()).to.equal(before);
  });

  it("reclaims a name with a clean slate, or with its records and subnames", async () => {
    await chain.client(0).reclaimName("acme.test", at(4), { keepRecords: true });
    expect(await chain.client(0).getOwner("acme.test")).to.equal(at(4));
    expect(await remainsOf(chain, ...ACME)).to.have.length(12);

    await chain.client(0).reclaimName("acme.test", "pay.acme.test");
    expect(await entryOf(chain, "acme.test")).to.include({ owner: at(2), resolver: publicResolver() });
    expect(await remainsOf(chain, ...ACME)).to.deep.equal(["owner of acme.test", "resolver of acme.test"]);
    expect(await chain.client(0).getPrimaryName(at(1))).to.equal(null);
    expect((await chain.client(0).reclaimName("acme.test", at(2))).transactions).to.equal(0);
  });

  it("withdraws the signer's delegates, and warns of the heir's and of a wildcard above", async () => {
    await chain.client(1).setDelegate("acme.test", at(6), true);
    await chain.client(2).setDelegate("pay.acme.test", at(7), true);
    const { warnings } = await chain.client(1).planReclaim("pay.acme.test", at(2));
    expect(warnings.join()).to.include(`${at(2)} once made ${at(7)} a delegate`);

    const wildcard = await deployResolver(chain, { "supportsInterface(bytes4)": toBeHex(1, 32) });
    await mined(contractsOf(chain, 0).registry.setResolver(ZeroHash, wildcard));
    expect((await chain.client(1).planDelete("pay.acme.test")).warnings).to.deep.equal([]);
    const deleted = await chain.client(1).deleteName("acme.test");
    expect(deleted.warnings.join()).to.include(`The root has a wildcard resolver, ${wildcard}`);

    await chain.client(1).register("acme.test");
    expect(await chain.client(1).isDelegate("acme.test", at(6))).to.equal(false);
  });

  for (const [who, account] of [
    ["the root's owner", 0],
    ["the name's owner", 1],
  ] as const) {
    it(`lets ${who} resume after any transaction, with the registrar in place throughout`, async () => {
      const registrar = await entryOf(chain, "test");
      let runs = 0;
      for (; (await remainsOf(chain, ...ACME)).length > 0; runs++) {
        const run = watching(
          account,
          (_, stop) => stop(),
          (client) => client.deleteName("acme.test"),
        );
        await run.catch((error) => expect(error.name).to.equal("AbortError"));
        expect(await entryOf(chain, "test")).to.deep.equal(registrar);
        expect(runs).to.be.below(6);
      }
      expect(runs).to.be.above(2);
    });
  }

  it("removes what is added while it runs, and fails if the name is changed at the last moment", async () => {
    const late = "late.eu.pay.acme.test";
    const { warnings } = await watching(
      1,
      (index) => index === 0 && chain.client(3).register(late),
      (client) => client.deleteName("acme.test"),
    );
    expect(warnings).to.deep.equal(["What was added to acme.test meanwhile was removed too."]);
    expect(await remainsOf(chain, ...ACME, late)).to.deep.equal([]);

    await chain.client(1).register("acme.test");
    await chain.client(1).setOperator(at(2), "registry", true);
    const outrun = watching(
      1,
      (index) => index === 1 && assign(chain, 2, "last.acme.test", at(2)),
      (client) => client.deleteName("acme.test"),
    );
    await expect(outrun).to.be.rejectedWith("has been changed since");
  });

  it("deletes hundreds of subnames in batches, each of which returns what it borrows", async () => {
    const teams = numbered(120, (index) => `t${index}.acme.test`);
    const rows = teams.flatMap((team) => [`${team},${at(2)},${at(2)}`, `a.${team},${at(3)},${at(3)}`]);
    await apply(chain, 1, csv("name,owner,address", ...rows));
    const kept = () => Promise.all(["test", "acme.test"].map((name) => entryOf(chain, name)));
    const before = await kept();

    const { names, transactions } = await watching(
      0,
      async () => expect(await kept()).to.deep.equal(before),
      (client) => client.deleteName("acme.test", { beneath: true }),
    );
    expect(names).to.have.length(242);
    expect(transactions).to.be.within(10, 30);
    expect(await remainsOf(chain, ...teams.slice(-3), "a.t119.acme.test")).to.deep.equal([]);
    expect(await chain.client(0).listSubnames("acme.test")).to.deep.equal([]);
    expect(await chain.client(0).getPrimaryName(at(1))).to.equal("acme.test");
  });
});

describe("taking names back on a released deployment over an old registry", () => {
  const chain = useChain(() => startReleased({ oldRegistry: true }));
  const old = (account: number) =>
    contractsOf(chain, account).registry.attach(chain.manifest.oldRegistry!) as ReturnType<
      typeof contractsOf
    >["registry"];
  const addInOld = (parent: string, label: string, owner: number) =>
    mined(old(1).setSubnodeOwner(namehash(parent), id(label), chain.address(owner)));

  it("deletes names that only the old registry has, so that they do not show through again", async () => {
    await addInOld("alice.test", "pay", 3);
    const { names, primaryNames, warnings } = await chain.client(0).deleteName("alice.test");

    expect(names.map(({ owner }) => owner)).to.deep.equal([1, 3].map(chain.address));
    expect(primaryNames).to.deep.equal([{ address: chain.address(1), name: "alice.test" }]);
    expect(warnings.join()).to.include("until the fallback is closed");
    expect(await remainsOf(chain, "alice.test", "pay.alice.test")).to.deep.equal([]);
    expect(await chain.client(0).getPrimaryName(chain.address(1))).to.equal(null);
  });

  it("lets an owner in the old registry delete, and keeps the resolver of an old name that stays", async () => {
    await addInOld("alice.test", "pay", 3);
    const before = await entryOf(chain, "alice.test");
    const { warnings } = await chain.client(0).deleteName("pay.alice.test");
    expect(warnings.join()).to.include("alice.test lies on the way and is only in the old registry");
    expect(await entryOf(chain, "alice.test")).to.deep.equal(before);

    await chain.client(2).deleteName("bob.test");
    expect(await remainsOf(chain, "bob.test")).to.deep.equal([]);
  });

  it("keeps an old name's records when asked to", async () => {
    await chain.client(0).reclaimName("bob.test", chain.address(4), { keepRecords: true });
    expect(await chain.client(0).getOwner("bob.test")).to.equal(chain.address(4));
    expect(await chain.client(0).getAddress("bob.test")).to.equal(chain.address(2));
  });
});

describe("taking names back under a managed registrar", () => {
  const [ADMIN, ISSUER, MEMBER] = [7, 8, 6];
  const chain = useChain(async () => {
    // The names are there before the registrar is replaced.
    const open = await startDeployment();
    await registerAcme(open);
    const manifest = await deployNamestead(open.anvil.wallet(0), {
      managed: ["test"],
      deployment: open.path,
    });
    const deployment = attachDeployment(open.anvil, manifest, open.path);
    const { registrar } = deployment.client(0);
    await registrar.allow("test", open.address(ISSUER), { issuer: true });
    await registrar.allow("test", open.address(MEMBER));
    await registrar.setAdmin("test", open.address(ADMIN));
    return deployment;
  });

  for (const [who, account] of Object.entries({ admin: ADMIN, issuer: ISSUER, "root's owner": 0 })) {
    it(`lets the ${who} reclaim and delete at any depth, and leaves the names above as they were`, async () => {
      const client = chain.client(account);
      const above = () => Promise.all(["test", "acme.test"].map((name) => entryOf(chain, name)));
      const before = await above();

      await client.reclaimName("pay.acme.test", chain.address(4), { keepRecords: true });
      expect(await client.getOwner("pay.acme.test")).to.equal(chain.address(4));
      expect(await remainsOf(chain, ...ACME)).to.have.length(12);
      await client.deleteName("eu.pay.acme.test");
      expect(await remainsOf(chain, ...ACME)).to.have.length(8);
      await client.deleteName("acme.test", { beneath: true });
      expect(await remainsOf(chain, ...ACME.slice(1))).to.deep.equal([]);
      expect(await above()).to.deep.equal(before);

      await client.deleteName("acme.test");
      expect(await remainsOf(chain, ...ACME)).to.deep.equal([]);
    });
  }

  it("tells a member whom to ask", async () => {
    await expect(chain.client(MEMBER).planDelete("acme.test")).to.be.rejectedWith(
      `${chain.address(ADMIN)}, the admin of .test`,
    );
  });
});
