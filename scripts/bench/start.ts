// How long `namestead up` takes to be ready, against Ponder alone on an empty chain.
import { startAnvil } from "../../test/support/anvil";
import { tempFolder } from "../../test/support/process";
import { startStack } from "../../test/support/stack";
import { timeBarePonder } from "./bare-ponder";
import { atMost, report } from "./report";
import { median, secondsFor } from "./timing";

const ROUNDS = 5;

const smallestApp = (rpc: string): Record<string, string> => ({
  "ponder.config.ts": `export default {
    chains: { empty: { id: 31337, rpc: "${rpc}" } },
    contracts: { Any: { chain: "empty", abi: [{ type: "event", name: "Ping", inputs: [] }] } },
  };`,
  "src/index.js": 'import { ponder } from "ponder:registry";\nponder.on("Any:Ping", () => {});',
});

async function timeUp(folder: string): Promise<number> {
  const starting = startStack([], folder);
  const seconds = await secondsFor(() => starting);
  await (await starting).stop();
  return seconds;
}

async function main(): Promise<void> {
  const anvil = await startAnvil();
  const times: Record<"bare" | "first" | "again", number[]> = { bare: [], first: [], again: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const folder = tempFolder();
    times.bare.push(await timeBarePonder(smallestApp(anvil.url), [], 0));
    times.first.push(await timeUp(folder));
    times.again.push(await timeUp(folder));
  }
  await anvil.stop();

  const seconds = (values: number[]): string => median(values).toFixed(1);
  report(`Starting, medians of ${ROUNDS}`, [
    { what: "Ponder alone on an empty chain, seconds", measured: seconds(times.bare) },
    { what: "namestead up in an empty folder, seconds", measured: seconds(times.first) },
    { what: "namestead up again, seconds", measured: seconds(times.again) },
    atMost("first start over Ponder alone", median(times.first) / median(times.bare), 2),
  ]);
}

void main();
