import { Hono } from "hono";
import type { Index } from "../indexer/indexer";
import type { ChainStatus } from "../indexer/status";
import type { PublicStatus } from "./console-api";

export function publicStatus(index: Index): PublicStatus {
  const { state, chains, problem, isStalled = false } = index.status;
  // Until our own index follows the chain, any that is served is another's.
  const ready = (index.current()?.isReady ?? false) && !(isStalled && state === "following");
  return { ready, state, chains, isHeldUp: problem !== undefined, isStalled };
}

export function monitoringRoutes(index: Index): Hono {
  return new Hono()
    .get("/health", (c) => c.json({ status: "ok" }))
    .get("/ready", (c) => {
      const status = publicStatus(index);
      return c.json(status, status.ready ? 200 : 503);
    })
    .get("/metrics", async (c) =>
      c.text(ownMetrics(publicStatus(index)) + (await index.metrics()), 200, {
        "content-type": "text/plain; version=0.0.4",
      }),
    );
}

function ownMetrics({ ready, isHeldUp, isStalled, chains }: PublicStatus): string {
  const gauge = (name: string, help: string, samples: string[]): string =>
    [
      `# HELP namestead_${name} ${help}`,
      `# TYPE namestead_${name} gauge`,
      ...samples.map((sample) => `namestead_${name}${sample}`),
      "",
    ].join("\n");
  const perChain = (value: (chain: ChainStatus) => number): string[] =>
    chains.map((chain) => `{chain_id="${chain.chainId}"} ${value(chain)}`);
  return [
    gauge("ready", "Whether the index that is served has caught up, and has not stalled", [
      ` ${Number(ready)}`,
    ]),
    gauge("held_up", "Whether a node or the database is keeping the index from moving", [
      ` ${Number(isHeldUp)}`,
    ]),
    gauge("stalled", "Whether the index has stopped following a chain that has more blocks", [
      ` ${Number(isStalled)}`,
    ]),
    gauge(
      "indexed_block",
      "The last block that is indexed",
      perChain(({ indexedBlock }) => indexedBlock ?? 0),
    ),
    gauge(
      "head_block",
      "The last block of the chain",
      perChain(({ headBlock }) => headBlock),
    ),
  ].join("");
}
