import { expect } from "chai";
import { infuraUrl, readSettings } from "../../src/auth/settings";
import { UsageError } from "../../src/errors";
import { devKey, startAnvil } from "../support/anvil";
import { startDeployment } from "../support/deployment";
import { runCli, startCli } from "../support/process";
import { stopAfterEach } from "../support/resources";
import { loginClient, newWallet } from "./server";

describe("namestead auth", () => {
  const use = stopAfterEach();

  async function startAuth(env: Record<string, string>, ...args: string[]) {
    const run = use(startCli(["auth", "--port", "0", ...args], { env }));
    const [, url] = await run.printed(/(?:ready at |"url": ")(http:[\d/.:]+)/);
    return { run, login: loginClient(url!) };
  }

  it("runs with no settings, keeps quiet, and stops cleanly", async () => {
    const { run, login } = await startAuth({}, "--json");
    expect((await login.request("/health")).status).to.equal(200);
    expect((await login.request("/nothing")).status).to.equal(404);
    expect((await login.logIn(newWallet(), { origin: "http://localhost:5173" })).status).to.equal(200);
    const { code, stdout, stderr } = await run.stop();
    expect([code, stderr, JSON.parse(stdout).url]).to.eql([0, "", login.url]);
  });

  it("takes eth-auth's settings, and logs requests without their secrets", async () => {
    const deployment = use(await startDeployment());
    await deployment.client(1).register("alice.test", { primary: true });
    const { run, login } = await startAuth({
      INFURA_API_URL: `${deployment.anvil.url}/?key=`,
      INFURA_API_KEY: "hunter2",
      NAMESTEAD_DEPLOYMENT: deployment.path,
      ORIGINS: "http://localhost:8888 https://example.org",
      ETH_PRIVKEY: devKey(9).slice(2),
      LOGGING: "true",
    });
    const wallet = deployment.anvil.wallet(1);
    const headers = { origin: "https://example.org" };
    const signature = await login.sign(wallet, headers);
    const { token, user } = (await login.post(wallet.address, signature, headers)).body;
    expect(user).to.equal("alice.test");
    await login.refresh(token);
    await login.request(`/refresh?token=${token}`);
    await login.ask(devKey(9));

    const { stdout, stderr } = await run.stop();
    expect(stdout).to.include(`200 POST /login/${wallet.address}`);
    expect(stdout.match(/ \d+ ms$/gm)).to.have.length(5);
    for (const secret of ["hunter2", token, signature.slice(2), devKey(9).slice(2)])
      expect(stdout + stderr).not.to.include(secret);
  });

  it("runs with no manifest, and a node that has stopped", async () => {
    const anvil = await startAnvil();
    await anvil.stop();
    const { login } = await startAuth({ RPC_URL: anvil.url });
    const wallet = newWallet();
    expect((await login.logIn(wallet)).body.user).to.equal(wallet.address);
  });

  it("exits with 2 for a bad key, and does not repeat it", async () => {
    const { code, stderr } = await runCli(["auth", "--port", "0"], { env: { ETH_PRIVKEY: "hunter2" } });
    expect(code).to.equal(2);
    expect(stderr).to.include("ETH_PRIVKEY").and.not.include("hunter2");
  });
});

describe("login settings", () => {
  it("read times with and without a unit", () => {
    const lifetimes = ["90", "90s", "15m", "12h", "7d"].map(
      (text) => readSettings({ LOGIN_TOKEN_LIFETIME: text }).tokenLifetime,
    );
    expect(lifetimes).to.eql([90, 90, 900, 43_200, 604_800]);
  });

  it("name the setting that is wrong", () => {
    for (const [name, value] of [
      ["LOGIN_TOKEN_LIFETIME", "0"],
      ["LOGIN_MAX_AGE", "a week"],
      ["LOGIN_RATE_LIMIT", "-1"],
      ["LOGIN_TRUSTED_PROXIES", "true"],
      ["LOGIN_URL", "login.example.com"],
    ] as const)
      expect(() => readSettings({ [name]: value })).to.throw(UsageError, name);
  });

  it("turn logging on for any word but those for no", () => {
    const logs = ["true", "1", "yes", "false", "0", ""].map(
      (LOGGING) => readSettings({ LOGGING }).logsRequests,
    );
    expect(logs).to.eql([true, true, true, false, false, false]);
  });

  it("join Infura's URL and key with one slash", () => {
    for (const INFURA_API_URL of ["https://node.example/v3/", "https://node.example/v3"])
      expect(infuraUrl({ INFURA_API_URL, INFURA_API_KEY: "key" })).to.equal("https://node.example/v3/key");
    expect(infuraUrl({ INFURA_API_KEY: "key" })).to.equal(undefined);
  });
});
