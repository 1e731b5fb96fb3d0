// Backfill on PGlite against Ponder with empty handlers, and the delay from a block to its record.
import { rpcOf } from "../../src/chain/rpc";
import { sleep } from "../../src/chain/wait";
import { makePlan } from "../../src/indexer/plan";
import { type Deployment, startDeployment } from "../../test/support/deployment";
import { EVENTS_A_NAME, populate } from "../../test/support/populate";
import { type Server, startServer } from "../../test/support/server";
import { timeBarePonder } from "./bare-ponder";
import { atMost, figure, report } from "./report";
import { median, secondsFor, until, untilReady } from "./timing";

const EVENTS = 100_000;
const ROUNDS = 3;
const WRITES = 30;

const EMPTY_HANDLERS = `import { ponder } from "ponder:registry";
import { registryAbi, registrarAbi, resolverAbi, ansibleAbi } from "../app/abis.mjs";
const signature = ({ name, inputs }) => name + "(" + inputs.map((input) => [input.type, input.indexed && "indexed", input.name].filter(Boolean).join(" ")).join(", ") + ")";
for (const [contract, abi] of Object.entries({ Registry: registryAbi, Registrar: registrarAbi, Resolver: resolverAbi, Ansible: ansibleAbi })) {
  for (const event of abi) ponder.on(contract + ":" + (event.name === "TextChanged" ? signature(event) : event.name), () => {});
}`;

async function measureDelays(deployment: Deployment, server: Server): Promise<number[]> {
  const client = deployment.client(1);
  await client.register("delay.test");
  const delays: number[] = [];
  for (let write = 0; write < WRITES; write++) {
    // Spreads the writes over the indexer's polling interval.
    await sleep((write * 37) % 200);
    await client.setRecords("delay.test", { "text.write": String(write) });
    const query = `{ domains(where: { name: "delay.test" }) { resolver { textRecords { value } } } }`;
    delays.push(
      await secondsFor(() =>
        until(
          async () => (await server.query(query)).domains[0].resolver.textRecords[0].value === String(write),
        ),
      ),
    );
  }
  return delays;
}

async function main(): Promise<void> {
  const deployment = await startDeployment();
  const { anvil, manifest, path } = deployment;
  await populate(deployment, 0, Math.ceil(EVENTS / EVENTS_A_NAME));
  const { chains } = await makePlan(
    [{ name: "", rpcUrl: anvil.url, manifest, manifestPath: path }],
    rpcOf(anvil.provider),
  );

  const [bare, ours]: [number[], number[]] = [[], []];
  let delays: number[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    bare.push(
      await timeBarePonder({ "src/index.js": EMPTY_HANDLERS }, chains, await anvil.provider.getBlockNumber()),
    );
    const starting = startServer(deployment);
    ours.push(await secondsFor(async () => untilReady((await starting).url)));
    if (round === ROUNDS) delays = await measureDelays(deployment, await starting);
    await (await starting).stop();
  }
  await deployment.stop();

  report(`Backfill of ${figure(EVENTS)} events on PGlite`, [
    {
      what: "Ponder with empty handlers, seconds",
      measured: bare.map((seconds) => seconds.toFixed(1)).join(", "),
    },
    { what: "namestead serve, seconds", measured: ours.map((seconds) => seconds.toFixed(1)).join(", ") },
    atMost("ratio of the medians", median(ours) / median(bare), 1.25),
    { what: "from a receipt to its record in GraphQL, median seconds", measured: figure(median(delays)) },
    atMost(`the same, worst of ${WRITES}`, Math.max(...delays), 1),
  ]);
}

void main();
