import { expect } from "chai";
import { FailureLimit } from "../../src/auth/http/limits";
import { Refusal } from "../../src/auth/refusal";
import { sleep } from "../../src/chain/wait";
import { stopAfterEach } from "../support/resources";
import { newWallet, startLogin, statusesOf, times, useClock } from "./server";

describe("login limits", () => {
  const use = stopAfterEach();
  const advance = useClock();

  it("let a test suite log in hundreds of times", async () => {
    const login = use(await startLogin());
    const wallet = newWallet();
    for (let count = 0; count < 320; count++) expect((await login.logIn(wallet)).status).to.equal(200);
  });

  it("answer 429 with the time to wait, and admit the client after it", async () => {
    const login = use(await startLogin({ LOGIN_RATE_LIMIT: "3" }));
    const { address } = newWallet();
    expect(statusesOf(await times(4, () => login.ask(address)))).to.eql([200, 200, 200, 429]);
    expect(statusesOf(await times(4, () => login.refresh("x")))).to.eql([401, 401, 401, 429]);
    const { body, headers } = await login.ask(address);
    expect([body.reason, headers.get("retry-after")]).to.eql(["too_many_requests", "20"]);
    advance(20);
    expect(statusesOf(await times(2, () => login.ask(address)))).to.eql([200, 429]);
  });

  it("do not stop the owner's login when a stranger at the same IP address has used them up", async () => {
    const login = use(await startLogin({ LOGIN_RATE_LIMIT: "3", LOGIN_FAILURE_LIMIT: "2" }));
    const owner = newWallet();
    const signature = await login.sign(owner);
    const wrong = await newWallet().signMessage("hello");
    expect(statusesOf(await times(3, () => login.ask(owner.address)))).to.eql([200, 200, 429]);
    expect(statusesOf(await times(4, () => login.post(owner.address, wrong)))).to.eql([403, 403, 429, 429]);
    expect((await login.post(owner.address, signature)).status).to.equal(200);
  });

  it("check the signatures of a client that keeps failing one at a time, from a bounded queue", async () => {
    const limit = new FailureLimit(1);
    const refuse = () => Promise.reject(new Refusal("wrong_signature", ""));
    await expect(limit.attempt("client", refuse)).to.be.rejectedWith(Refusal);

    let running = 0;
    const results = await times(300, () =>
      limit
        .attempt("client", async () => {
          const together = ++running;
          await sleep(0);
          running--;
          return together;
        })
        .catch((error) => error.status),
    );
    expect(results).to.eql([...Array(256).fill(1), ...Array(44).fill(429)]);
  });

  describe("tell clients apart", () => {
    /** The statuses of one request for each `X-Forwarded-For`, when a client may make only one. */
    async function statusesFor(proxies: string, ...forwardedFor: string[]) {
      const login = use(await startLogin({ LOGIN_RATE_LIMIT: "1", LOGIN_TRUSTED_PROXIES: proxies }));
      const statuses = [];
      for (const hops of forwardedFor)
        statuses.push((await login.ask(newWallet().address, { "x-forwarded-for": hops })).status);
      return statuses;
    }

    it("without regard to forwarding headers, by default", async () => {
      expect(await statusesFor("", "192.0.2.1", "192.0.2.2")).to.eql([200, 429]);
    });

    it("by what the trusted proxies saw, not by what the client claims", async () => {
      expect(await statusesFor("1", "192.0.2.1", "192.0.2.2", "192.0.2.9, 192.0.2.1:555")).to.eql([
        200, 200, 429,
      ]);
      expect(await statusesFor("2", "192.0.2.1, 192.0.2.7", "x, 192.0.2.1, 192.0.2.8")).to.eql([200, 429]);
      expect(await statusesFor("1", "nonsense", "")).to.eql([200, 429]);
    });

    it("by network on IPv6, and not by how an address is written", async () => {
      expect(await statusesFor("1", "2001:db8::1", "2001:db8:0:1::1", "[2001:DB8:0:0:1::2]:1")).to.eql([
        200, 200, 429,
      ]);
      expect(await statusesFor("1", "::ffff:192.0.2.1", "::ffff:192.0.2.2", "192.0.2.1")).to.eql([
        200, 200, 429,
      ]);
    });
  });
});
