import { createClient } from "../../../src/client/client";
import { labelOf } from "../../../test/support/populate";
import { type Server, startServer } from "../../../test/support/server";
import { atMost, figure, type Measurement } from "../report";
import { secondsFor, until, untilReady } from "../timing";
import type { Site } from "./site";

const has = async (server: Server, name: string): Promise<boolean> =>
  (await server.query(`{ domains(where: { name: "${name}" }) { id } }`)).domains.length === 1;

/** Starts a second `serve` beside the one that indexes `site`, kills the first, and asks the second all the while. */
export async function measureFailover(site: Site, first: Server): Promise<Measurement[]> {
  const second = await startServer(site);
  await untilReady(second.url);

  const times: number[] = [];
  let failures = 0;
  let isOver = false;
  const asking = (async () => {
    while (!isOver) {
      const start = performance.now();
      const name = `${labelOf((times.length * 7919) % site.names)}.test`;
      if (!(await has(second, name).catch(() => false))) failures++;
      times.push(performance.now() - start);
    }
  })();

  const name = `after-${Date.now()}.test`;
  const seconds = await secondsFor(async () => {
    await first.stop("SIGKILL");
    await createClient(site.manifest, site.geth.wallet(0)).register(name);
    await until(() => has(second, name));
  });
  isOver = true;
  await asking;
  await second.stop();

  return [
    { what: "seconds from the kill until a new name is in the index", measured: seconds.toFixed(1) },
    atMost(`lookups that failed meanwhile, of ${figure(times.length)}`, failures, 0),
    { what: "the slowest of them, ms", measured: times.reduce((a, b) => Math.max(a, b)).toFixed(0) },
  ];
}
