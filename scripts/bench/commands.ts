// How long short commands take, against Node.js alone and against loading ethers.
import { startDeployment } from "../../test/support/deployment";
import { CLI, ROOT, start } from "../../test/support/process";
import { atMost, figure, report } from "./report";
import { median, secondsFor } from "./timing";

const ROUNDS = 41;

/** The arguments of `node`. */
const RUNS = {
  "node -e 0": ["-e", "0"],
  "loading ethers": ["-e", 'require("ethers")'],
  "--help": [CLI, "--help"],
  "resolve --help": [CLI, "resolve", "--help"],
  resolve: [CLI, "resolve", "alice.test"],
  "resolve, beyond ASCII": [CLI, "resolve", "zoë.test"],
};
type Run = keyof typeof RUNS;

async function main(): Promise<void> {
  const deployment = await startDeployment();
  for (const name of ["alice.test", "zoë.test"])
    await deployment.client(1).register(name, { records: { "text.url": "https://example.com" } });
  // Node.js would read these at every start, which adds the same to both sides and so flatters a ratio.
  const env = { ...deployment.env, NODE_EXTRA_CA_CERTS: "" };

  const times = new Map<string, number[]>(Object.keys(RUNS).map((run) => [run, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [run, args] of Object.entries(RUNS)) {
      const seconds = await secondsFor(async () => {
        const { code, stderr } = await start(process.execPath, args, { env, cwd: ROOT }).finished;
        if (code !== 0) throw new Error(`${run} failed: ${stderr}`);
      });
      times.get(run)?.push(seconds * 1000);
    }
  }
  await deployment.stop();

  const ratio = (run: Run, base: Run): number => median(times.get(run) ?? []) / median(times.get(base) ?? []);
  report(`Commands, medians of ${ROUNDS}`, [
    ...[...times].map(([run, each]) => ({ what: `${run}, ms`, measured: median(each).toFixed(0) })),
    atMost("--help over node -e 0", ratio("--help", "node -e 0"), 3),
    { what: "resolve --help over node -e 0", measured: figure(ratio("resolve --help", "node -e 0")) },
    atMost("resolve over loading ethers", ratio("resolve", "loading ethers"), 1.3),
    { what: "the same, beyond ASCII", measured: figure(ratio("resolve, beyond ASCII", "loading ethers")) },
  ]);
}

void main();
