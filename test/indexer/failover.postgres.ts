import { execFileSync } from "node:child_process";
import { expect } from "chai";
import { Client } from "pg";
import { sleep } from "../../src/chain/wait";
import { connectDatabase } from "../../src/indexer/postgres/connect";
import { devKey } from "../support/anvil";
import { type Deployment, startDeployment } from "../support/deployment";
import { expectIndexToEqualChain } from "../support/index-oracle";
import { type Postgres, startPostgres } from "../support/postgres";
import { eventually } from "../support/process";
import { type Server, startServer } from "../support/server";

describe("two servers on one Postgres, of which one is killed", () => {
  let postgres: Postgres;
  let deployment: Deployment;
  let env: Deployment["env"] & { DATABASE_URL: string; ETH_PRIVKEY: string };
  let indexing: Server;
  let names = 0;
  const servers: Server[] = [];

  const serve = async () => {
    const server = await startServer({ env });
    servers.push(server);
    await server.caughtUp(deployment);
    return server;
  };
  const register = async () => {
    const name = `name${++names}.test`;
    await deployment.client(1).register(name);
    return name;
  };
  const ponderOf = ({ child }: Server) => Number(execFileSync("pgrep", ["-P", String(child.pid)]));
  const stateOf = async ({ url }: Server) =>
    ((await (await fetch(`${url}/ready`)).json()) as { state: string }).state;

  /** Asks `survivor` without a pause, from before `kill` until it has indexed a name that came after. */
  const expectToOutlive = async (survivor: Server, kill: () => unknown) => {
    // The newest name is in a block that is not final, which a takeover undoes and indexes again.
    const newest = await register();
    await survivor.caughtUp(deployment);

    const answers = new Set<string>();
    let isOver = false;
    const keepAsking = async (ask: () => Promise<unknown>) => {
      for (; !isOver; await sleep(20)) answers.add(String(await ask().catch((error) => error)));
    };
    const lookUp = `{ domains(where: { name: "${newest}" }) { name owner { id } resolver { texts } } }`;
    const asking = [
      keepAsking(async () => (await fetch(`${survivor.url}/ready`)).status),
      keepAsking(async () => (await survivor.query(lookUp)).domains[0]?.name),
    ];
    try {
      await kill();
      await register();
      await survivor.caughtUp(deployment);
      await eventually(async () => expect(await stateOf(survivor)).to.equal("following"));
    } finally {
      isOver = true;
      await Promise.all(asking);
    }
    expect([...answers]).to.have.members(["200", newest]);
    await expectIndexToEqualChain(survivor, deployment);
  };

  before(async () => {
    [postgres, deployment] = await Promise.all([startPostgres(), startDeployment()]);
    await deployment.anvil.provider.send("anvil_mine", [40]);
    env = { ...deployment.env, DATABASE_URL: await postgres.createDatabase(), ETH_PRIVKEY: devKey(9) };
    indexing = await serve();
  });
  after(async () => {
    await Promise.all([...servers.map((server) => server.stop()), deployment.stop()]);
    postgres.stop();
  });

  it("answers every request when the standby is killed", async () => {
    const standby = await serve();
    await expectToOutlive(indexing, () => standby.stop("SIGKILL"));
  });

  it("answers every request and takes over when the server that indexes is killed", async () => {
    const [killed, standby] = [indexing, await serve()];
    expect(await stateOf(standby)).to.equal("starting");
    await expectToOutlive(standby, () => killed.stop("SIGKILL"));
    indexing = standby;
  });

  it("does so when that server's Ponder is killed with it", async () => {
    const [killed, standby] = [indexing, await serve()];
    await expectToOutlive(standby, () => {
      process.kill(ponderOf(killed), "SIGKILL");
      return killed.stop("SIGKILL");
    });
    indexing = standby;
  });

  it("answers every request while its own Ponder starts again", () =>
    expectToOutlive(indexing, () => process.kill(ponderOf(indexing), "SIGKILL")));

  it("asks again when Postgres ends a query to break a deadlock with the writer", async () => {
    const url = await postgres.createDatabase();
    const [reader, writer] = [await connectDatabase(url), new Client(url)];
    await writer.connect();
    await writer.query("create table a as select 1 as one; create table b as select 2 as two");
    await writer.query("set deadlock_timeout = '1min'; begin; lock b");

    const reading = reader.query("select * from a, b");
    await eventually(
      async () => expect(await reader.query("select from pg_locks where not granted")).not.to.be.empty,
    );
    await writer.query("lock a; commit");
    expect(await reading).to.deep.equal([{ one: 1, two: 2 }]);
    await Promise.all([reader.close(), writer.end()]);
  });
});
