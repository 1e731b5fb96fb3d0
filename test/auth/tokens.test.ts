import { chmodSync, existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { decodeJwt, SignJWT, UnsecuredJWT } from "jose";
import { loadSigningKey } from "../../src/auth/signing-key";
import { InvalidTokenError, verifyToken } from "../../src/auth/verify-token";
import { homePaths } from "../../src/stack/home";
import { devKey } from "../support/anvil";
import { tempFolder } from "../support/process";
import { stopAfterEach } from "../support/resources";
import { type Login, newWallet, startLogin, times, useClock } from "./server";

const tokenFrom = async (login: Login): Promise<string> => (await login.logIn(newWallet())).body.token;
const jwksOf = async (login: Login) => (await login.request("/.well-known/jwks.json")).body;

describe("login tokens", () => {
  const use = stopAfterEach();
  const advance = useClock();

  it("are refreshed until the login reaches its maximum age", async () => {
    const login = use(await startLogin({ LOGIN_TOKEN_LIFETIME: "10m", LOGIN_MAX_AGE: "15m" }));
    const token = await tokenFrom(login);
    const { sub, iat } = decodeJwt(token);
    advance(400);
    const { body } = await login.refresh(token);
    expect(body).to.have.keys("token", "expires", "user");
    expect(decodeJwt(body.token)).to.include({ sub, iat: iat! + 400, auth_time: iat, exp: iat! + 900 });
    advance(500);
    expect((await login.refresh(body.token)).status).to.equal(401);
  });

  it("are refreshed by POST too", async () => {
    const login = use(await startLogin());
    const headers = { authorization: `bearer ${await tokenFrom(login)}` };
    expect((await login.request("/refresh", { method: "POST", headers })).status).to.equal(200);
  });

  it("are refused once expired", async () => {
    const login = use(await startLogin());
    const token = await tokenFrom(login);
    advance(3600);
    expect((await login.refresh(token)).body.error).to.include("expired");
    await expect(verifyToken(token, { url: login.url })).to.be.rejectedWith(InvalidTokenError, "expired");
  });

  it("are refused when missing, changed, unsigned, or signed with another key", async () => {
    const login = use(await startLogin());
    const token = await tokenFrom(login);
    const claims = { ...decodeJwt(token), name: "admin.test" };
    const [header, , signature] = token.split(".");
    const publicKey = Buffer.from(JSON.stringify((await jwksOf(login)).keys[0]));
    for (const forged of [
      "",
      "nonsense",
      [header, Buffer.from(JSON.stringify(claims)).toString("base64url"), signature].join("."),
      token.replace(/[^.]+$/, ""),
      new UnsecuredJWT(claims).encode(),
      await new SignJWT(claims).setProtectedHeader({ alg: "HS256" }).sign(publicKey),
      await tokenFrom(use(await startLogin())),
    ]) {
      const { status, body, headers } = await login.refresh(forged);
      expect([status, body.reason, headers.get("www-authenticate")]).to.eql([401, "invalid_token", "Bearer"]);
      await expect(verifyToken(forged, { url: login.url })).to.be.rejectedWith(InvalidTokenError);
    }
  });

  it("are not refreshed for another issuer, audience or chain, nor beyond a lowered maximum age", async () => {
    const env = { ETH_PRIVKEY: devKey(9), LOGIN_CHAIN_ID: "5" };
    const token = await tokenFrom(use(await startLogin(env)));
    advance(60);
    const statusWith = async (more: object) =>
      (await use(await startLogin({ ...env, ...more })).refresh(token)).status;
    expect(await statusWith({})).to.equal(200);
    for (const more of [
      { LOGIN_ISSUER: "x" },
      { LOGIN_AUDIENCE: "x" },
      { LOGIN_CHAIN_ID: "6" },
      { LOGIN_MAX_AGE: "60" },
    ])
      expect(await statusWith(more)).to.equal(401);
  });

  it("are verified by a back end from the server's URL, the keys' URL, or the keys", async () => {
    const login = use(
      await startLogin({ LOGIN_ISSUER: "https://login.example.com", LOGIN_AUDIENCE: "shop" }),
    );
    const token = await tokenFrom(login);
    const expected = { issuer: "https://login.example.com", audience: "shop" };
    const jwks = await jwksOf(login);
    for (const source of [
      { url: login.url },
      { url: new URL("/.well-known/jwks.json", login.url) },
      { jwks },
    ])
      expect(await verifyToken(token, { ...source, ...expected })).to.eql(decodeJwt(token));
    await expect(verifyToken(token, { jwks })).to.be.rejectedWith(InvalidTokenError);
  });

  it("are not blamed when a back end cannot fetch the keys", async () => {
    const login = use(await startLogin());
    const error = await verifyToken(await tokenFrom(login), { url: `${login.url}/wrong` }).catch(
      (cause) => cause,
    );
    expect(error).not.to.be.instanceOf(InvalidTokenError);
    expect(error.message).to.include("Cannot fetch the login keys");
  });
});

describe("the signing key", () => {
  const use = stopAfterEach();

  it("survives a restart, readable by its owner only, and is not published", async () => {
    const login = await startLogin();
    const token = await tokenFrom(login);
    await login.stop();
    const path = homePaths(login.home).loginKey;
    expect(statSync(path).mode & 0o777).to.equal(0o600);

    chmodSync(path, 0o644);
    const restarted = use(await startLogin({}, undefined, login.home));
    expect((await restarted.refresh(token)).status).to.equal(200);
    expect(statSync(path).mode & 0o777).to.equal(0o600);
    expect((await jwksOf(restarted)).keys[0]).to.have.keys("kty", "crv", "x", "y", "kid", "alg", "use");
  });

  it("is the same for servers that start together in one home", async () => {
    const home = tempFolder();
    const keys = await times(6, () => loadSigningKey(homePaths(home).loginKey, undefined));
    expect(new Set(keys.map(({ id }) => id)).size).to.equal(1);
    expect(readdirSync(home)).to.eql(["login-key.json"]);
  });

  it("is derived from ETH_PRIVKEY alone, in a way that releases keep", async () => {
    const path = homePaths(tempFolder()).loginKey;
    const idFrom = async (secret: string) => (await loadSigningKey(path, secret)).id;
    expect(await idFrom(devKey(9))).to.equal("vq0kb0AEZ4vrIAoJrmSLgFyLbK7yJpli-1z4LnyfkEY");
    expect(await idFrom(devKey(9).slice(2).toUpperCase())).to.equal(await idFrom(devKey(9)));
    expect(await idFrom(devKey(8))).not.to.equal(await idFrom(devKey(9)));
    expect(existsSync(path)).to.equal(false);
  });

  it("is never replaced when its file is damaged", async () => {
    const path = homePaths(tempFolder()).loginKey;
    writeFileSync(path, '{"kty": "EC"}');
    await expect(loadSigningKey(path, undefined)).to.be.rejectedWith("does not hold a P-256 private key");
  });
});
