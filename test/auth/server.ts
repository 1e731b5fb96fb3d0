import { expect } from "chai";
import { Wallet } from "ethers";
import { Hono } from "hono";
import type { ChainOptions } from "../../src/auth/chain";
import { createLoginService } from "../../src/auth/service";
import { originPolicy } from "../../src/http/origins";
import { openServer } from "../../src/http/server";
import { tempFolder } from "../support/process";

type Headers = Record<string, string>;

export interface Account {
  address: string;
  signMessage(message: string): Promise<string>;
}

export type Login = Awaited<ReturnType<typeof startLogin>>;

let accounts = 0;

/** An account that no other test uses. */
export const newWallet = () => new Wallet(`0x${(++accounts).toString(16).padStart(64, "a")}`);

/** Speaks to the login server at `url` as an app would. */
export function loginClient(url: string) {
  async function request(path: string, init?: RequestInit) {
    const response = await fetch(url + path, init);
    const body = JSON.parse((await response.text()) || "{}");
    return { status: response.status, headers: response.headers, body };
  }
  const ask = (address: string, headers?: Headers) => request(`/login/${address}`, { headers });
  const post = (address: string, signature: unknown, headers?: Headers) =>
    request(`/login/${address}`, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify({ signature }),
    });
  async function challenge(address: string, headers?: Headers): Promise<string> {
    const { status, body } = await ask(address, headers);
    expect(status, body.error).to.equal(200);
    return body.challenge;
  }
  /** Asks for a challenge and signs it. */
  const sign = async (account: Account, headers?: Headers) =>
    account.signMessage(await challenge(account.address, headers));

  return {
    url,
    request,
    ask,
    post,
    challenge,
    sign,
    logIn: async (account: Account, headers?: Headers) =>
      post(account.address, await sign(account, headers), headers),
    refresh: (token: string) => request("/refresh", { headers: { authorization: `Bearer ${token}` } }),
  };
}

/** The login on a free port, mounted beside another route as `serve` mounts it. */
export async function startLogin(env: Headers = {}, chain?: ChainOptions, home = tempFolder()) {
  const server = await openServer("127.0.0.1", 0);
  const logs: string[] = [];
  const service = await createLoginService({
    home,
    env,
    url: server.url,
    allowsOrigin: originPolicy(env.ORIGINS, server.origins),
    chain,
    log: (line) => logs.push(line),
  }).catch(async (error) => {
    await server.close();
    throw error;
  });
  server.serve(new Hono().route("/", service.app).all("/other", (context) => context.json({})));
  return {
    ...loginClient(server.url),
    home,
    logs,
    async stop() {
      await server.close();
      await service.close();
    },
  };
}

/** Stops the clock for each test, and returns a function that moves it on. Timers still run. */
export function useClock() {
  const RealDate = Date;
  let now = 0;
  beforeEach(() => {
    now = RealDate.now();
    globalThis.Date = new Proxy(RealDate, {
      construct: (target, args) => Reflect.construct(target, args.length > 0 ? args : [now]),
      get: (target, key) => (key === "now" ? () => now : Reflect.get(target, key)),
    });
  });
  afterEach(() => {
    globalThis.Date = RealDate;
  });
  return (seconds: number) => {
    now += seconds * 1000;
  };
}

export const times = <T>(count: number, task: (index: number) => Promise<T>) =>
  Promise.all(Array.from({ length: count }, (_, index) => task(index)));

export const statusesOf = (replies: Array<{ status: number }>) => replies.map(({ status }) => status).sort();
