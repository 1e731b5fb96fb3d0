// Logins over HTTP against their bare cryptography, and memory under challenges that nobody answers.
import { type ChildProcess, fork } from "node:child_process";
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { hashMessage, hexlify, recoverAddress, Wallet } from "ethers";
import { SignJWT } from "jose";
import { atLeast, atMost, figure, type Measurement, report } from "./report";
import { median, secondsFor } from "./timing";

const CONNECTIONS = 16;
const ROUNDS = 5;
const LOGINS_A_ROUND = 300;
const FLOOD = 100_000;
/** By here the store, which holds 20,000, is full. */
const FLOOD_CHECKPOINT = 25_000;

const agent = new Agent({ keepAlive: true });
const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });

/** `fetch` would take as much of the machine as the server does. */
function call(url: string, body?: object): Promise<Record<string, string>> {
  return new Promise((resolve, reject) => {
    const headers = { origin: "http://localhost:3000", "content-type": "application/json" };
    request(url, { agent, headers, method: body ? "POST" : "GET" }, (response) =>
      text(response).then((reply) => {
        if (response.statusCode === 200) resolve(JSON.parse(reply));
        else reject(new Error(`The server answered ${response.statusCode}: ${reply}`));
      }, reject),
    )
      .on("error", reject)
      .end(body && JSON.stringify(body));
  });
}

/** The seconds it takes to run `task` on each item, `CONNECTIONS` at a time. */
function timeEach<T>(items: readonly T[], task: (item: T) => Promise<unknown>): Promise<number> {
  const queue = items.values();
  const work = async (): Promise<void> => {
    for (const item of queue) await task(item);
  };
  return secondsFor(() => Promise.all(Array.from({ length: CONNECTIONS }, work)));
}

/** Rates a second. A login is both of its requests. The wallet's signing, between them, is not timed. */
async function round(url: string, wallets: Wallet[]): Promise<{ logins: number; bare: number }> {
  const users = wallets.map((wallet) => ({
    wallet,
    path: `${url}/login/${wallet.address}`,
    message: "",
    signature: "",
  }));
  const asking = await timeEach(users, async (user) => {
    user.message = (await call(user.path)).challenge ?? "";
  });
  for (const user of users) user.signature = user.wallet.signMessageSync(user.message);
  const posting = await timeEach(users, ({ path, signature }) => call(path, { signature }));

  const bare = await timeEach(users, ({ message, signature }) =>
    new SignJWT({ sub: recoverAddress(hashMessage(message), signature) })
      .setProtectedHeader({ alg: "ES256" })
      .sign(privateKey),
  );
  return { logins: users.length / (asking + posting), bare: users.length / bare };
}

async function measureSpeed(url: string): Promise<Measurement[]> {
  const wallets = Array.from({ length: LOGINS_A_ROUND }, () => new Wallet(hexlify(randomBytes(32))));
  // The first round warms both processes up.
  await round(url, wallets);
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await round(url, wallets));

  const ratios = rounds.map(({ logins, bare }) => logins / bare);
  return [
    { what: "Logins a second", measured: figure(Math.round(median(rounds.map(({ logins }) => logins)))) },
    {
      what: "Bare recoveries with token signing, a second",
      measured: figure(Math.round(median(rounds.map(({ bare }) => bare)))),
    },
    atLeast(`Logins over the bare rate, median of ${ROUNDS} rounds`, median(ratios), 0.5),
    { what: "The same, in the worst round", measured: figure(Math.min(...ratios)) },
  ];
}

async function measureMemory(url: string, server: ChildProcess): Promise<Measurement[]> {
  async function memoryAfter(challenges: number): Promise<NodeJS.MemoryUsage> {
    await timeEach(Array.from({ length: challenges }), () =>
      call(`${url}/login/${hexlify(randomBytes(20))}`),
    );
    server.send("memory");
    return (await once(server, "message"))[0];
  }
  const samples = [
    await memoryAfter(0),
    await memoryAfter(FLOOD_CHECKPOINT),
    await memoryAfter(FLOOD - FLOOD_CHECKPOINT),
  ] as const;

  const [, full, end] = samples;
  const points = `0, ${figure(FLOOD_CHECKPOINT)} and ${figure(FLOOD)} challenges`;
  const megabytes = (kind: "heapUsed" | "rss"): string =>
    samples.map((sample) => (sample[kind] / 1e6).toFixed(1)).join(", ");
  return [
    { what: `Live heap in MB after ${points}`, measured: megabytes("heapUsed") },
    { what: `Resident MB after ${points}`, measured: megabytes("rss") },
    atMost(
      `Live heap after ${figure(FLOOD)} over that after ${figure(FLOOD_CHECKPOINT)}`,
      end.heapUsed / full.heapUsed,
      1.1,
    ),
  ];
}

async function main(): Promise<void> {
  const server = fork(join(__dirname, "login-server.ts"), { execArgv: [...process.execArgv, "--expose-gc"] });
  try {
    const [url] = (await once(server, "message")) as [string];
    report("Login, with no chain", [...(await measureSpeed(url)), ...(await measureMemory(url, server))]);
  } finally {
    server.kill();
    agent.destroy();
  }
}

void main();
