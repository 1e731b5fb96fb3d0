import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { id } from "ethers";
import { deployNamestead, FIFSRegistrar__factory, listIndexers } from "../../src";
import { namehash } from "../../src/names/hash";
import { devKey } from "../support/anvil";
import { type Deployment, startDeployment } from "../support/deployment";
import { expectIndexToEqualChain } from "../support/index-oracle";
import { stuckAt } from "../support/lagging-node";
import { mined } from "../support/old-ens";
import { type Postgres, query, startPostgres } from "../support/postgres";
import { eventually, runCli, tempFolder } from "../support/process";
import { startProxy } from "../support/proxy";
import { actRandomly } from "../support/random-activity";
import { type Server, startServer } from "../support/server";

describe("indexers in one Postgres database", () => {
  let postgres: Postgres;
  let deployment: Deployment;
  let proxy: Awaited<ReturnType<typeof startProxy>>;
  let env: Deployment["env"] & { DATABASE_URL: string; ETH_PRIVKEY: string };
  let first: Server;
  let replica: Server;
  const servers: Server[] = [];

  const serve = async (...args: string[]) => {
    servers.push(await startServer({ env }, args));
    return servers.at(-1)!;
  };
  const indexers = () =>
    listIndexers({ query: async (sql, values) => ({ rows: await query(env.DATABASE_URL, sql, values) }) });
  const recovers = async (server: Server) => {
    await eventually(() => expectIndexToEqualChain(server, deployment), 120_000);
    await server.caughtUp(deployment);
  };

  before(async () => {
    [postgres, deployment] = await Promise.all([startPostgres(), startDeployment()]);
    await actRandomly(deployment, 10, 40);
    await mined(
      FIFSRegistrar__factory.connect(
        deployment.manifest.registrars.test!.address,
        deployment.anvil.wallet(1),
      ).register(id("hidden"), deployment.address(1)),
    );
    await deployment.anvil.provider.send("anvil_mine", [150]);
    proxy = await startProxy(deployment.anvil.url);
    env = {
      ...deployment.env,
      RPC_URL: `${proxy.url}/secret-key`,
      DATABASE_URL: await postgres.createDatabase(),
      ETH_PRIVKEY: devKey(9),
    };
  });
  after(async () => {
    await Promise.all([...servers.map((server) => server.stop()), proxy.stop(), deployment.stop()]);
    postgres.stop();
  });

  it("resumes after kill -9 of the whole server during backfill", async () => {
    // The node keeps back the later logs, so that the backfill is under way and cannot end.
    proxy.fault = async ({ method, params }, forward) =>
      method === "eth_getLogs" && Number(params[0].fromBlock) > 30 ? 429 : forward();
    const killed = await serve();
    await killed.printed(/Indexing chain 31337: block [1-9]\d* of/);
    expect((await fetch(`${killed.url}/ready`)).status).to.equal(503);
    const ponder = Number(execFileSync("pgrep", ["-P", String(killed.child.pid)]));
    process.kill(ponder, "SIGKILL");
    await killed.stop("SIGKILL");

    proxy.fault = (_, forward) => forward();
    first = await serve();
    await recovers(first);
    expect(await indexers()).to.have.length(1);
  });

  it("records itself in ensnode.metadata, without a secret", async () => {
    const head = await deployment.anvil.provider.getBlockNumber();
    await eventually(async () => {
      const [{ indexingStatus }] = await indexers();
      expect(indexingStatus).to.deep.include({
        state: "following",
        chains: [{ chainId: 31337, indexedBlock: head, headBlock: head }],
      });
    });
    const [row] = await query(env.DATABASE_URL, "select * from ensnode.metadata");
    expect(row).to.include({
      key: "indexing_metadata_context",
      ens_indexer_schema_name: (await indexers())[0]!.schema,
    });
    expect(row.value).to.have.keys("version", "data");
    expect(row.value.data).to.have.keys("indexingStatus", "publicConfig", "schemaChecksum");
    expect(JSON.stringify(row)).not.to.match(/secret-key|hunter2|127\.0\.0\.1/);
  });

  it("gives a second indexer its own schema, and the first one's RPC cache", async () => {
    const starts: number[] = [];
    proxy.fault = ({ method, params }, forward) => {
      if (method === "eth_getLogs" && params[0].fromBlock) starts.push(Number(params[0].fromBlock));
      return forward();
    };
    const second = await serve("--indexer", "second");
    await recovers(second);
    await second.stop();

    expect(starts.filter((start) => start < 150)).to.deep.equal([]);
    expect((await indexers()).map(({ publicConfig }) => publicConfig.name)).to.have.members([
      "default",
      "second",
    ]);
  });

  it("serves from a replica that does not index, and logs in across servers", async () => {
    replica = await serve("--no-index");
    await recovers(replica);
    expect(await indexers()).to.have.length(2);

    const wallet = deployment.anvil.wallet(5);
    const { challenge } = (await (await fetch(`${first.url}/login/${wallet.address}`)).json()) as {
      challenge: string;
    };
    const response = await fetch(`${replica.url}/login/${wallet.address}`, {
      method: "POST",
      body: JSON.stringify({ signature: await wallet.signMessage(challenge) }),
    });
    const { token } = (await response.json()) as { token: string };
    expect(
      (await fetch(`${first.url}/refresh`, { headers: { authorization: `Bearer ${token}` } })).status,
    ).to.equal(200);
  });

  it("keeps a second server with the same settings as a standby, which takes over", async () => {
    const standby = await serve();
    await recovers(standby);
    await first.stop();
    first = standby;

    await actRandomly(deployment, 13, 10);
    await recovers(standby);
    expect(await indexers()).to.have.length(2);
  });

  it("recovers from a restart of Postgres", async () => {
    postgres.down();
    await actRandomly(deployment, 11, 15);
    await first.printed(/Indexing is held up/);
    postgres.up();
    await recovers(first);
    await recovers(replica);
  });

  it("keeps its schema while the node is behind, and replicas report the stall", async () => {
    const schemas = async () => (await indexers()).map(({ schema }) => schema).sort();
    const before = await schemas();
    proxy.fault = stuckAt(100, deployment.anvil.provider);
    await eventually(async () => {
      const response = await fetch(`${replica.url}/ready`);
      expect(response.status).to.equal(503);
      expect(await response.json()).to.include({ isHeldUp: true, isStalled: true });
    });
    await expectIndexToEqualChain(replica, deployment);

    proxy.fault = (_, forward) => forward();
    await recovers(replica);
    expect(await schemas()).to.deep.equal(before);
  });

  it("serves the old schema during an upgrade, until the new one has caught up", async () => {
    const labelAt = async (server: Server) =>
      (await server.query(`{ domain(id: "${namehash("hidden.test")}") { labelName } }`)).domain.labelName;
    const words = join(tempFolder(), "words.txt");
    writeFileSync(words, "hidden\n");
    await first.stop();
    await eventually(async () =>
      expect(await (await fetch(`${replica.url}/metrics`)).text()).to.include("namestead_held_up 1"),
    );

    // Ponder reads new blocks with their transactions, which nothing else does at the head.
    proxy.fault = async ({ method, params }, forward) =>
      method === "eth_getBlockByNumber" && params[0] === "latest" && params[1] ? 429 : forward();
    first = await serve("--labels", words);
    await first.printed(/Indexing chain/);
    expect((await fetch(`${first.url}/ready`)).status).to.equal(200);
    expect([await labelAt(first), await labelAt(replica)]).to.deep.equal([null, null]);

    proxy.fault = (_, forward) => forward();
    await eventually(async () =>
      expect([await labelAt(first), await labelAt(replica)]).to.deep.equal(["hidden", "hidden"]),
    );
  });

  it("prunes our old schemas, and nobody else's", async () => {
    const foreign = "namestead_theirs_0123456789ab";
    await query(
      env.DATABASE_URL,
      `create schema ${foreign}; insert into ensnode.metadata values ('${foreign}', 'indexing_metadata_context', '{"version": 1, "data": {}}')`,
    );
    const before = await indexers();
    const { pruned } = JSON.parse((await runCli(["indexers", "--prune", "--json"], { env })).stdout);

    const [, old] = before.filter(({ publicConfig }) => publicConfig.name === "default");
    expect(pruned).to.deep.equal([old!.schema]);
    const schemas = (await query(env.DATABASE_URL, "select nspname from pg_namespace")).map(
      ({ nspname }) => nspname,
    );
    expect(schemas)
      .to.include.members([foreign, "ponder_sync", ...(await indexers()).map(({ schema }) => schema)])
      .and.not.to.include(old!.schema);
    await recovers(replica);
  });

  it("does not trust the RPC cache after the chain is reset", async () => {
    await first.stop();
    await deployment.anvil.provider.send("anvil_reset", []);
    deployment = {
      ...deployment,
      manifest: await deployNamestead(deployment.anvil.wallet(0), { deployment: deployment.path }),
    };
    await actRandomly(deployment, 12, 20);
    await deployment.anvil.provider.send("anvil_mine", [250]);

    await recovers(await serve());
    await recovers(replica);
  });
});
