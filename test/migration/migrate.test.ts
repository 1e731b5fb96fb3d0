import fifsArtifact from "@ensdomains/ens/build/contracts/FIFSRegistrar.json";
import { expect } from "chai";
import { type Contract, ContractFactory, id, namehash, ZeroAddress, ZeroHash } from "ethers";
import { deployNamestead } from "../../src";
import { connectContracts } from "../../src/chain/contracts";
import { type MigrateOptions, migrate } from "../../src/migration/migrate";
import { reverseName } from "../../src/names/hash";
import { numbered, useChain, walletAt } from "../bulk/fixture";
import { startAnvil } from "../support/anvil";
import { deployOn } from "../support/deployment";
import { deployOldEns, mined } from "../support/old-ens";
import { runCli } from "../support/process";
import { startProxy } from "../support/proxy";
import { stopAfterEach } from "../support/resources";

describe("migrate", () => {
  let old: Awaited<ReturnType<typeof deployOldEns>>;
  const subnames = numbered(60, (index) => `n${index}`);
  const started = stopAfterEach();

  const chain = useChain(async () => {
    const anvil = await startAnvil();
    const [admin, alice, bob] = [anvil.wallet(0), anvil.wallet(1), anvil.wallet(2)];
    old = await deployOldEns(admin);
    await old.onboard("alice", alice);
    await old.onboard("bob", bob);
    const registry = old.registry.connect(alice) as Contract;
    for (const [index, label] of subnames.entries())
      await mined(registry.setSubnodeRecord!(namehash("alice.test"), id(label), bob, old.resolver, index));
    await mined(registry.setSubnodeOwner!(namehash("alice.test"), id("gone"), alice));
    await mined(registry.setOwner!(namehash("gone.alice.test"), ZeroAddress));
    await mined(registry.setApprovalForAll!(bob, true));
    const registrar = await new ContractFactory(fifsArtifact.abi, fifsArtifact.bytecode, admin).deploy(
      old.address,
      namehash("corp"),
    );
    await mined(old.registry.setSubnodeOwner!(ZeroHash, id("corp"), await registrar.waitForDeployment()));
    return deployOn(anvil, { oldRegistry: old.address });
  });
  // The subnames, alice.test, bob.test, their two reverse records, and corp.
  const TO_COPY = 65;

  const contracts = (account = 0) => connectContracts(chain.manifest, chain.anvil.wallet(account));
  const inOld = (account: number, contract = old.registry) =>
    contract.connect(chain.anvil.wallet(account)) as Contract;
  const run = async (account: number, options: MigrateOptions & { url?: string } = {}) =>
    migrate(chain.manifest, await walletAt(chain, account, options.url), options);

  async function observe() {
    const { registry } = contracts();
    const client = chain.client(0);
    const names = ["alice.test", "bob.test", "corp", "gone.alice.test", reverseName(chain.address(1))];
    const nodes = [...names, ...subnames.map((label) => `${label}.alice.test`)].map((name) => namehash(name));
    return {
      entries: await Promise.all(
        nodes.map((node) => Promise.all([registry.owner(node), registry.resolver(node), registry.ttl(node)])),
      ),
      address: await client.getAddress("alice.test"),
      primary: await client.getPrimaryName(chain.address(2)),
    };
  }

  it("keeps every name resolving the same before, during and after, and resumes", async () => {
    const before = await observe();
    expect(before).to.include({ address: chain.address(1), primary: "bob.test" });

    let sent = 0;
    const proxy = started(
      await startProxy(chain.anvil.url, async ({ method, params }, forward) => {
        if (method === "eth_sendRawTransaction" && ++sent > 1)
          return { error: { code: -1, message: "gone away" } };
        if (method === "eth_sendRawTransaction" || method === "eth_call") {
          const isBig = Number(params[0].gas) > 2_500_000;
          if (isBig) return { error: { code: -32000, message: "gas limit too high" } };
        }
        return forward();
      }),
    );
    await expect(run(0, { url: proxy.url })).to.be.rejectedWith("Run it again");
    const { uncopied } = await run(0, { dryRun: true });
    expect(uncopied).to.be.within(1, TO_COPY - 1);
    expect(await observe()).to.deep.equal(before);

    expect(await run(0)).to.include({ copied: uncopied, uncopied: 0, matching: TO_COPY, closed: false });
    expect(await run(0)).to.include({ copied: 0, transactions: 0 });
    expect(await run(0, { close: true })).to.include({ closed: true });
    expect(await observe()).to.deep.equal(before);
  });

  it("finds every name on a node that caps log ranges, and emits the standard events", async () => {
    const proxy = started(
      await startProxy(chain.anvil.url, async ({ method, params: [filter] }, forward) =>
        method === "eth_getLogs" && filter.toBlock - filter.fromBlock >= 10
          ? { error: { code: -32005, message: "Requested range exceeds maximum range limit" } }
          : forward(),
      ),
    );
    const from = (await chain.anvil.provider.getBlockNumber()) + 1;
    expect(await run(0, { url: proxy.url })).to.include({ copied: TO_COPY, transactions: 1 });

    const { registry } = contracts();
    expect(await registry.queryFilter(registry.filters.NewOwner(), from)).to.have.length(TO_COPY);
    expect(await registry.queryFilter(registry.filters.NewTTL(), from)).to.have.length(subnames.length - 1);
  });

  it("never overwrites a new record, and reports what needs a person", async () => {
    await mined(contracts(2).registry.setOwner(namehash("bob.test"), chain.address(3)));
    const { attention } = await run(0, { words: ["corp"] });

    expect(await contracts().registry.owner(namehash("bob.test"))).to.equal(chain.address(3));
    expect(attention.map(({ kind, subject }) => [kind, subject])).to.deep.equal([
      ["differs", "bob.test"],
      ["contract-owner", "corp"],
      ["old-resolver", old.resolver.target],
      ["operator", chain.address(2)],
    ]);
  });

  it("leaves copying other people's names, and closing, to the root's owner", async () => {
    await expect(run(1)).to.be.rejectedWith(`Only the root's owner, ${chain.address(0)}`);
    expect(await run(1, { dryRun: true })).to.include({ uncopied: TO_COPY });
    await run(0);
    await expect(run(1, { close: true })).to.be.rejectedWith("Only the owner of the root");
  });

  it("closes only when every name is copied, after which the old registry has no effect", async () => {
    await run(0);
    await mined(inOld(3, old.registrar).register!(id("late"), chain.address(3)));
    await expect(run(0, { close: true })).to.be.rejectedWith("1 uncopied name");

    await run(0);
    expect(await run(0, { close: true, dryRun: true })).to.include({ closed: false });
    await run(0, { close: true });
    await mined(inOld(3, old.registrar).register!(id("later"), chain.address(3)));
    await mined(inOld(1).setOwner!(namehash("alice.test"), chain.address(3)));

    const owners = ["late.test", "later.test", "alice.test"].map((name) =>
      contracts().registry.owner(namehash(name)),
    );
    expect(await Promise.all(owners)).to.deep.equal([chain.address(3), ZeroAddress, chain.address(1)]);
    expect(await run(0, { close: true })).to.include({ closed: true, transactions: 0, uncopied: 1 });
  });

  it("finds the names that the old registry itself reads from an older one", async () => {
    const wallet = chain.anvil.wallet(0);
    const third = await deployNamestead(wallet, {
      oldRegistry: chain.manifest.contracts.ENSRegistry.address,
    });
    await migrate(third, wallet);
    await migrate(third, wallet, { close: true });
    expect(await connectContracts(third, wallet).registry.owner(namehash("n7.alice.test"))).to.equal(
      chain.address(2),
    );
  });

  it("refuses a deployment that has no old registry", async () => {
    const manifest = { ...chain.manifest, oldRegistry: undefined };
    await expect(migrate(manifest, chain.anvil.wallet(0))).to.be.rejectedWith("--old-registry");
  });

  it("runs from the command line, where a dry run needs no key", async () => {
    const dry = await runCli(["migrate", "--dry-run", "--json"], { env: chain.env });
    expect(JSON.parse(dry.stdout)).to.include({ uncopied: TO_COPY, transactions: 0 });
    expect((await chain.cli(0, "migrate", "--close")).code).to.equal(1);

    const { code, stdout } = await chain.cli(0, "migrate");
    expect(code).to.equal(0);
    expect(stdout).to.include(`Copied ${TO_COPY} names`).and.include("held by the contract");
  });
});
