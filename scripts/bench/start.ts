// How long `namestead up` takes to answer and to be ready, against Ponder alone on an empty chain.
import { startAnvil } from "../../test/support/anvil";
import { startCli, tempFolder } from "../../test/support/process";
import { TestProvider } from "../../test/support/provider";
import { attachStack, FREE_PORTS, SERVING } from "../../test/support/stack";
import { timeBarePonder } from "./bare-ponder";
import { atMost, figure, report } from "./report";
import { median, secondsFor } from "./timing";

const ROUNDS = 5;

const smallestApp = (rpc: string): Record<string, string> => ({
  "ponder.config.ts": `export default {
    chains: { empty: { id: 31337, rpc: "${rpc}" } },
    contracts: { Any: { chain: "empty", abi: [{ type: "event", name: "Ping", inputs: [] }] } },
  };`,
  "src/index.js": 'import { ponder } from "ponder:registry";\nponder.on("Any:Ping", () => {});',
});

/** Seconds from the start of the process. */
interface Start {
  answering: number;
  ready: number;
}

/** Fetches what a browser needs to show the first page. */
async function openConsole(url: string): Promise<void> {
  const get = async (path: string): Promise<string> => {
    const response = await fetch(url + path);
    if (!response.ok) throw new Error(`${path} answered with status ${response.status}`);
    return response.text();
  };
  const assets = (await get("/")).match(/\/assets\/[^"]+/g) ?? [];
  await Promise.all([...assets, "/api/status", "/api/config"].map(get));
}

async function timeUp(cwd: string): Promise<Start> {
  const up = startCli(["up", ...FREE_PORTS], { cwd });
  const answering = await secondsFor(async () => {
    const [, rpcUrl = "", url = ""] = await up.printed(SERVING);
    await Promise.all([new TestProvider(rpcUrl).send("eth_blockNumber", []), openConsole(url)]);
  });
  const ready = answering + (await secondsFor(() => attachStack(up, cwd)));
  await up.stop();
  return { answering, ready };
}

async function main(): Promise<void> {
  const anvil = await startAnvil();
  const bares: number[] = [];
  const starts: Record<"first" | "again", Start[]> = { first: [], again: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const folder = tempFolder();
    bares.push(await timeBarePonder(smallestApp(anvil.url), [], 0));
    starts.first.push(await timeUp(folder));
    starts.again.push(await timeUp(folder));
  }
  await anvil.stop();

  const bare = median(bares);
  const [first, again] = [starts.first, starts.again].map((times) => ({
    answering: median(times.map(({ answering }) => answering)),
    ready: median(times.map(({ ready }) => ready)),
  })) as [Start, Start];
  report(`Starting, medians of ${ROUNDS}`, [
    { what: "Ponder alone on an empty chain, seconds", measured: bare.toFixed(1) },
    { what: "first up, until chain and console answer, seconds", measured: first.answering.toFixed(1) },
    { what: "first up, until the index is ready, seconds", measured: first.ready.toFixed(1) },
    { what: "second up, until chain and console answer, seconds", measured: again.answering.toFixed(1) },
    { what: "second up, until the index is ready, seconds", measured: again.ready.toFixed(1) },
    atMost("first up until ready, over Ponder alone", first.ready / bare, 2),
    atMost("second up until it answers, over Ponder alone", again.answering / bare, 0.4),
    { what: "second up until ready, over Ponder alone", measured: figure(again.ready / bare) },
  ]);
}

void main();
