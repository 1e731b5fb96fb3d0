// Logins over HTTP against their bare cryptography, and memory under challenges that nobody answers.
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { join } from "node:path";
import { hashMessage, hexlify, recoverAddress, Wallet } from "ethers";
import { SignJWT } from "jose";
import { call, timeEach } from "./load";
import { type MeasuredServer, withServer } from "./measured-server";
import { atLeast, atMost, figure, type Measurement, report } from "./report";
import { median } from "./timing";

const ROUNDS = 5;
const LOGINS_A_ROUND = 300;
const FLOOD = 100_000;
/** By here the store, which holds 20,000, is full. */
const FLOOD_CHECKPOINT = 25_000;

const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });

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

async function measureMemory({ url, memory }: MeasuredServer): Promise<Measurement[]> {
  async function memoryAfter(challenges: number): Promise<NodeJS.MemoryUsage> {
    await timeEach(Array.from({ length: challenges }), () =>
      call(`${url}/login/${hexlify(randomBytes(20))}`),
    );
    return memory();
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

void withServer(join(__dirname, "login-server.ts"), [], async (server) =>
  report("Login, with no chain", [...(await measureSpeed(server.url)), ...(await measureMemory(server))]),
);
