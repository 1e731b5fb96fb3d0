import { expect } from "chai";
import { deployNamestead, ENSRegistryWithFallback__factory } from "../../src";
import { labelhash, namehash } from "../../src/names/hash";
import { startAnvil } from "../support/anvil";
import { attachDeployment, type Deployment, deployOn } from "../support/deployment";
import { expectIndexToEqualChain } from "../support/index-oracle";
import { deployOldEns, mined } from "../support/old-ens";
import { eventually } from "../support/process";
import { actRandomly } from "../support/random-activity";
import { rentRandomly } from "../support/random-eth";
import { type Server, startServer } from "../support/server";

describe("the index under random activity, over an old registry", () => {
  let deployment: Deployment;
  let server: Server;
  let act: (seed: number, count: number) => Promise<void>;
  let firstBlock: number;
  const rpc = (method: string, ...params: unknown[]) => deployment.anvil.provider.send(method, params);

  const expectPastToEqualChain = async () => {
    const head = await deployment.anvil.provider.getBlockNumber();
    for (let block = firstBlock; block <= head; block += 7)
      await expectIndexToEqualChain(server, deployment, { block, byTimestamp: block % 2 === 0 });
  };

  before(async () => {
    const anvil = await startAnvil();
    await anvil.provider.send("anvil_setBlockTimestampInterval", [2]);
    const old = await deployOldEns(anvil.wallet(4));
    for (const [index, label] of ["ant", "bee", "cat", "dog"].entries())
      await old.onboard(label, anvil.wallet(1 + (index % 3)));
    deployment = await deployOn(anvil, { oldRegistry: old.address });
    firstBlock = await anvil.provider.getBlockNumber();
    act = async (seed, count) => actRandomly(deployment, seed, count, await old.resolver.getAddress());

    await act(1, 90);
    // With no cache, each batch of a backfill reads what earlier ones wrote.
    server = await startServer(deployment, [], { env: { PONDER_CACHE_BYTES: "0" } });
  });
  after(() => Promise.all([server.stop(), deployment.stop()]));

  it("equals the getters after backfill, and after new blocks", async () => {
    await server.caughtUp(deployment);
    await expectIndexToEqualChain(server, deployment);
    await act(2, 50);
    await server.caughtUp(deployment);
    await expectIndexToEqualChain(server, deployment);
  });

  it("equals the getters at past blocks and times", expectPastToEqualChain);

  it("equals them after a reorganisation, in the past too", async () => {
    const snapshot = await rpc("evm_snapshot");
    await deployment.client(1).register("orphan.test");
    await act(3, 20);
    await server.caughtUp(deployment);

    await rpc("evm_revert", snapshot);
    await act(4, 15);
    await eventually(() => expectIndexToEqualChain(server, deployment));
    await server.caughtUp(deployment);
    expect((await server.query('{ domains(where: { name: "orphan.test" }) { id } }')).domains).to.deep.equal(
      [],
    );
    await expectPastToEqualChain();
  });

  it("follows copies, and ignores the old registry once the fallback is closed", async () => {
    const registry = ENSRegistryWithFallback__factory.connect(
      deployment.manifest.contracts.ENSRegistry.address,
      deployment.anvil.wallet(0),
    );
    await mined(registry.copyRecords([{ parent: namehash("test"), labelhash: labelhash("dog") }]));
    await mined(registry.closeFallback());
    await act(5, 30);
    await server.caughtUp(deployment);

    await expectIndexToEqualChain(server, deployment);
    const { domain } = await server.query(
      `{ domain(id: "${namehash("dog.test")}") { name isMigrated resolvedAddress { id } } }`,
    );
    expect(domain).to.deep.equal({
      name: "dog.test",
      isMigrated: true,
      resolvedAddress: { id: deployment.address(1).toLowerCase() },
    });
  });

  it("gives each account the primary name that the contracts give", async () => {
    for (const account of [1, 2, 3]) {
      const address = deployment.address(account);
      const { account: indexed } = await server.query(
        "query ($id: ID!) { account(id: $id) { primaryName } }",
        { id: address },
      );
      expect(indexed.primaryName).to.equal(await deployment.client(0).getPrimaryName(address));
    }
  });

  it("takes up .eth while it is served, and equals the getters as names are rented, wrapped and lapse", async () => {
    const { anvil, path } = deployment;
    const manifest = await deployNamestead(anvil.wallet(0), { eth: true, deployment: path });
    deployment = attachDeployment(anvil, manifest, path);
    firstBlock = await anvil.provider.getBlockNumber();
    await rentRandomly(deployment, 6, 120);
    await eventually(
      async () => expect((await server.query("{ nameWrappeds { id } }")).nameWrappeds).to.not.be.empty,
      120_000,
    );
    await server.caughtUp(deployment);
    await expectIndexToEqualChain(server, deployment);

    const kinds = ["nameReneweds", "nameTransferreds", "nameUnwrappeds", "fusesSets", "expiryExtendeds"];
    const seen = await server.query(`{ ${kinds.map((kind) => `${kind}(first: 1) { id }`)} }`);
    for (const kind of kinds) expect(seen[kind], kind).to.have.length(1);
    await expectPastToEqualChain();
  });

  it("refuses a block beyond the indexed head", async () => {
    await expect(server.query("{ domains(block: { number: 100000 }) { id } }")).to.be.rejectedWith(
      /Block 100000 is beyond the indexed head, which is block \d+/,
    );
    await expect(server.query("{ domains(block: { number: 1 }, timestamp: 1) { id } }")).to.be.rejectedWith(
      "not both",
    );
  });
});
