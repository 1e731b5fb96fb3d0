import { expect } from "chai";
import { concat, N, Signature, toBeHex } from "ethers";
import { createRemoteJWKSet, jwtVerify } from "jose";
import { privateKeyToAccount } from "viem/accounts";
import { parseSiweMessage, validateSiweMessage } from "viem/siwe";
import { devKey } from "../support/anvil";
import { stopAfterEach } from "../support/resources";
import { type Login, newWallet, startLogin } from "./server";

describe("logging in", () => {
  const use = stopAfterEach();
  const app = { origin: "https://app.example.com" };
  const intranet = { origin: "http://intranet:3000" };
  let login: Login;

  beforeEach(async () => {
    login = use(await startLogin({ ORIGINS: `${app.origin} ${intranet.origin}`, LOGIN_CHAIN_ID: "1337" }));
  });

  it("gives an ethers wallet a token that verifies against the JWKS", async () => {
    const wallet = newWallet();
    const { status, body, headers } = await login.logIn(wallet);
    expect(status).to.equal(200);
    expect(body).to.have.keys("token", "expires", "user");
    expect(body.user).to.equal(wallet.address);
    expect(headers.get("cache-control")).to.equal("no-store");

    const keys = createRemoteJWKSet(new URL("/.well-known/jwks.json", login.url));
    const { payload, protectedHeader } = await jwtVerify(body.token, keys);
    expect(protectedHeader.alg).to.equal("ES256");
    expect(payload).to.include({ sub: wallet.address, name: body.user, iss: "namestead", aud: "namestead" });
    expect(payload.exp! - payload.iat!).to.equal(3600);
    expect(body.expires).to.equal(new Date(payload.exp! * 1000).toISOString());
  });

  it("logs a viem wallet in", async () => {
    const { address, signMessage } = privateKeyToAccount(devKey(1) as `0x${string}`);
    const { body } = await login.logIn({ address, signMessage: (message) => signMessage({ message }) }, app);
    expect(body.user).to.equal(address);
  });

  it("echoes the address as it was sent, and takes either case for the same account", async () => {
    const wallet = newWallet();
    const { body } = await login.ask(wallet.address.toLowerCase());
    expect(body).to.have.keys("address", "challenge");
    expect(body.address).to.equal(wallet.address.toLowerCase());
    const granted = await login.post(`${wallet.address}/`, await wallet.signMessage(body.challenge));
    expect(granted.body.user).to.equal(wallet.address);
  });

  it("asks to sign an EIP-4361 message for the origin and the chain, good for five minutes", async () => {
    const address = newWallet().address as `0x${string}`;
    const message = parseSiweMessage(await login.challenge(address.toLowerCase(), app));
    expect(message).to.include({ address, uri: app.origin, chainId: 1337, version: "1" });
    expect(validateSiweMessage({ message, address, domain: "app.example.com" })).to.equal(true);
    expect(Number(message.expirationTime) - Number(message.issuedAt)).to.equal(300_000);
  });

  describe("takes a signature", () => {
    const encodings: Record<string, (signature: Signature) => string> = {
      "in compact form": ({ compactSerialized }) => compactSerialized,
      "with v as 0 or 1": ({ r, s, yParity }) => concat([r, s, toBeHex(yParity)]),
      "with a high s": ({ r, s, v }) => concat([r, toBeHex(N - BigInt(s), 32), toBeHex(55 - v)]),
      "without 0x": ({ serialized }) => serialized.slice(2),
      "in upper case": ({ serialized }) => serialized.toUpperCase(),
    };
    for (const [title, encode] of Object.entries(encodings)) {
      it(`${title}, and then in no form again`, async () => {
        for (const parities = new Set(); parities.size < 2; ) {
          const wallet = newWallet();
          const signature = Signature.from(await login.sign(wallet));
          parities.add(signature.yParity);
          expect((await login.post(wallet.address, encode(signature))).status).to.equal(200);
          expect((await login.post(wallet.address, signature.serialized)).status).to.equal(404);
        }
      });
    }

    it("from a form, as eth-auth does", async () => {
      const wallet = newWallet();
      const body = new URLSearchParams({ signature: await login.sign(wallet) });
      expect((await login.request(`/login/${wallet.address}`, { method: "POST", body })).status).to.equal(
        200,
      );
    });
  });

  describe("refuses", () => {
    it("a signature when no challenge is pending", async () => {
      const wallet = newWallet();
      const { status, body } = await login.post(wallet.address, await wallet.signMessage("hello"));
      expect([status, body.reason]).to.eql([404, "no_challenge"]);
    });

    it("another signer", async () => {
      const { address } = newWallet();
      const { status, body } = await login.post(
        address,
        await newWallet().signMessage(await login.challenge(address)),
      );
      expect([status, body.reason]).to.eql([403, "wrong_signature"]);
    });

    for (const [title, from, to] of [
      ["chain", "Chain ID: 1337", "Chain ID: 1"],
      ["origin", "app.example.com", "app.example.org"],
    ] as const) {
      it(`a message that names another ${title}`, async () => {
        const wallet = newWallet();
        const message = (await login.challenge(wallet.address, app)).replaceAll(from, to);
        expect((await login.post(wallet.address, await wallet.signMessage(message), app)).status).to.equal(
          403,
        );
      });
    }

    it("a signature that arrives from another origin than its challenge went to", async () => {
      const wallet = newWallet();
      const signature = await login.sign(wallet, app);
      expect((await login.post(wallet.address, signature, intranet)).status).to.equal(404);
      expect((await login.post(wallet.address, signature)).status).to.equal(404);
      expect((await login.post(wallet.address, signature, app)).status).to.equal(200);
    });

    it("malformed input, with a reason", async () => {
      const { address } = newWallet();
      await login.challenge(address);
      const badChecksum = "0xF39Fd6e51aad88F6F4ce6aB8827279cffFb92266";
      const replies = await Promise.all([
        ...["", "0x12", "alice.test", badChecksum, `${address}/x`, "%ff"].map((text) => login.ask(text)),
        ...[undefined, null, 7, ["0x"], "", "0x1", "0xzz"].map((signature) => login.post(address, signature)),
        ...["", "{", "null", "[]"].map((body) =>
          login.request(`/login/${address}`, { method: "POST", body }),
        ),
      ]);
      for (const { status, body } of replies) {
        expect([status, body.reason]).to.eql([400, "malformed_request"]);
        expect(body.error).to.be.a("string");
      }
    });

    it("hex that is no signature", async () => {
      const { address } = newWallet();
      await login.challenge(address);
      for (const digits of ["", "12", "00".repeat(65), "ff".repeat(65), "ff".repeat(64), "1b".repeat(66)])
        expect((await login.post(address, `0x${digits}`)).status).to.equal(403);
    });

    it("too large a body, whether or not its length is announced", async () => {
      const text = JSON.stringify({ signature: "00".repeat(40_000) });
      for (const body of [text, new Blob([text]).stream()]) {
        const reply = await login.request(`/login/${newWallet().address}`, {
          method: "POST",
          body,
          duplex: "half",
        });
        expect([reply.status, reply.body.reason]).to.eql([413, "body_too_large"]);
      }
    });

    it("a body of megabytes, and goes on serving that client", async () => {
      const wallet = newWallet();
      for (let round = 0; round < 5; round++) {
        expect((await login.post(wallet.address, "00".repeat(2_000_000))).status).to.equal(413);
        expect((await login.logIn(wallet)).status).to.equal(200);
      }
    });

    it("other methods", async () => {
      const { status, headers } = await login.request(`/login/${newWallet().address}`, { method: "PUT" });
      expect([status, headers.get("allow")]).to.eql([405, "GET, POST"]);
    });
  });

  describe("from a web page", () => {
    it("answers the preflight, and lets the page read results and errors", async () => {
      const preflight = await login.request("/refresh", {
        method: "OPTIONS",
        headers: { ...app, "access-control-request-headers": "authorization" },
      });
      expect(preflight.status).to.equal(204);
      expect(preflight.headers.get("access-control-allow-headers")).to.equal("authorization");
      for (const { headers } of [preflight, await login.logIn(newWallet(), app), await login.ask("0x", app)])
        expect(headers.get("access-control-allow-origin")).to.equal(app.origin);
    });

    it("refuses an origin that is not allowed, except for the keys and for other routes", async () => {
      const headers = { origin: "https://elsewhere.example" };
      const { address } = newWallet();
      for (const reply of [await login.ask(address, headers), await login.post(address, "0x", headers)]) {
        expect([reply.status, reply.body.reason]).to.eql([403, "origin_not_allowed"]);
        expect(reply.headers.has("access-control-allow-origin")).to.equal(false);
      }
      for (const path of ["/.well-known/jwks.json", "/other"])
        expect((await login.request(path, { headers })).status).to.equal(200);
    });

    it("refuses what is not an origin, even when any is allowed", async () => {
      const open = use(await startLogin({ ORIGINS: "*" }));
      for (const origin of ["null", "https://a.example wants you", `https://${"a".repeat(300)}`])
        expect((await open.ask(newWallet().address, { origin })).status).to.equal(403);
    });

    it("works on a host without a dot", async () => {
      expect(await login.challenge(newWallet().address, intranet)).to.match(/^intranet:3000 wants you/);
    });

    it("works on the server's own origin, which browsers state in a POST but not in a GET", async () => {
      const proxied = use(await startLogin({ LOGIN_URL: "https://login.example.com/" }));
      const origin = proxied.url;
      for (const [hint, uri] of [
        [{ referer: `${origin}/names` }, origin],
        [{ "sec-fetch-site": "same-origin" }, origin],
        [{}, "https://login.example.com"],
      ] as const) {
        const wallet = newWallet();
        const message = await proxied.challenge(wallet.address, hint);
        expect(parseSiweMessage(message).uri).to.equal(uri);
        const { status } = await proxied.post(wallet.address, await wallet.signMessage(message), { origin });
        expect(status).to.equal(200);
      }
    });
  });
});
