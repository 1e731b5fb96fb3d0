import { expect } from "chai";
import { verifyToken } from "../../src/auth/verify-token";
import { devKey } from "../support/anvil";
import { type Postgres, query, startPostgres } from "../support/postgres";
import { eventually, runCli, startCli } from "../support/process";
import { stopAfterEach } from "../support/resources";
import { shouldKeepChallenges } from "./challenges.behaviour";
import { type Login, loginClient, newWallet, startLogin, times } from "./server";

describe("login replicas on Postgres", () => {
  const use = stopAfterEach();
  let postgres: Postgres;
  let env: { DATABASE_URL: string; ETH_PRIVKEY: string };
  const startReplica = async (more = {}) => use(await startLogin({ ...env, ...more }));

  before(async () => {
    postgres = await startPostgres();
  });
  after(() => postgres.stop());
  beforeEach(async () => {
    env = { DATABASE_URL: await postgres.createDatabase(), ETH_PRIVKEY: devKey(9) };
  });

  describe("challenges", () => {
    shouldKeepChallenges(() => times(2, () => startReplica()) as Promise<[Login, Login]>);
  });

  it("start together on an empty database, and keep to their own schema", async () => {
    await times(6, () => startReplica());
    const sql = "select schemaname, tablename from pg_tables where schemaname !~ '^(pg_|information_)'";
    expect(await query(env.DATABASE_URL, sql)).to.eql([
      { schemaname: "namestead_auth", tablename: "challenges" },
    ]);
  });

  it("accept each other's tokens", async () => {
    const [first, second] = [await startReplica(), await startReplica()];
    const wallet = newWallet();
    const { token } = (await first.logIn(wallet)).body;
    expect((await verifyToken(token, { url: second.url })).sub).to.equal(wallet.address);
    expect((await second.refresh(token)).status).to.equal(200);
  });

  it("do not finish a login that began on another chain", async () => {
    const [here, there] = [
      await startReplica({ LOGIN_CHAIN_ID: "5" }),
      await startReplica({ LOGIN_CHAIN_ID: "6" }),
    ];
    const wallet = newWallet();
    const signature = await here.sign(wallet);
    expect((await there.post(wallet.address, signature)).status).to.equal(404);
    expect((await here.post(wallet.address, signature)).status).to.equal(200);
  });

  it("delete expired challenges, and no others", async () => {
    const [old, recent] = [newWallet(), newWallet()];
    const login = await startReplica();
    await login.challenge(old.address);
    await query(env.DATABASE_URL, "update namestead_auth.challenges set expires_at = now() - interval '1s'");
    await login.challenge(recent.address);
    await startReplica();
    const rows = await query(env.DATABASE_URL, "select message from namestead_auth.challenges");
    expect(rows).to.have.length(1);
    expect(rows[0].message).to.include(recent.address);
  });

  it("outlive a restart of Postgres, as does a login in progress", async () => {
    const run = use(startCli(["auth", "--port", "0"], { env }));
    const login = loginClient((await run.printed(/ready at (\S+)/))[1]!);
    const wallet = newWallet();
    const { token } = (await login.logIn(wallet)).body;
    const signature = await login.sign(wallet);

    const asking = Array.from({ length: 100 }, () => login.ask(newWallet().address));
    await Promise.race(asking);
    postgres.down();
    try {
      for (const { status } of await Promise.all(asking)) expect(status).to.be.oneOf([200, 503]);
      const { status, body } = await login.post(wallet.address, signature);
      expect([status, body.reason]).to.eql([503, "unavailable"]);
      expect((await login.refresh(token)).status).to.equal(200);
    } finally {
      postgres.up();
    }

    await eventually(async () => expect((await login.post(wallet.address, signature)).status).to.equal(200));
    const { code, stdout, stderr } = await run.stop();
    expect(code).to.equal(0);
    expect(stdout).to.include("DATABASE_URL fails").and.include("answers again");
    expect(stdout + stderr).not.to.include("hunter2");
  });

  it("say why they cannot start, without the password", async () => {
    const { code, stderr } = await runCli(["auth", "--port", "0"], {
      env: { DATABASE_URL: `${env.DATABASE_URL}_missing` },
    });
    expect(code).to.equal(1);
    expect(stderr).to.include("does not exist").and.not.include("hunter2");
  });
});
