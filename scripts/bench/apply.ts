// What `apply` costs in gas, transactions and time.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type ContractTransactionResponse, dataSlice, getAddress, id, namehash } from "ethers";
import { type Applied, applyNameFile } from "../../src/bulk/apply/apply-file";
import { connectContracts, FIFSRegistrar__factory } from "../../src/chain/contracts";
import { connectNode } from "../../src/chain/node";
import { type Deployment, startDeployment } from "../../test/support/deployment";
import { tempFolder } from "../../test/support/process";
import { BLOCK_GAS, withFill } from "./fill";
import { atLeast, atMost, figure, type Measurement, report } from "./report";

const NAMES = 10_000;
const LOOP_NAMES = 5;
/** `setSubnodeRecord` and `setAddr` in ENS's own contracts, as docs/gas.md has them. */
const ENS_GAS = 132_711;

async function withChain<T>(measure: (chain: Deployment) => Promise<T>): Promise<T> {
  const chain = await startDeployment({}, "--gas-limit", String(BLOCK_GAS));
  try {
    return await measure(chain);
  } finally {
    await chain.stop();
  }
}

/** Applies a file in which every name has an owner and an address of its own. The time includes reading it. */
async function timeApply(chain: Deployment, names: number): Promise<Applied & { seconds: number }> {
  const account = (seed: string): string => getAddress(dataSlice(id(seed), 12));
  const rows = Array.from(
    { length: names },
    (_, i) => `user-${i}.test,${account(`o${i}`)},${account(`a${i}`)}`,
  );
  return timeFile(chain, ["name,owner,address", ...rows]);
}

async function timeFile(chain: Deployment, lines: string[]): Promise<Applied & { seconds: number }> {
  const path = join(tempFolder(), "names.csv");
  writeFileSync(path, lines.join("\n"));

  const signer = chain.anvil.wallet(1).connect(await connectNode(chain.anvil.url));
  const start = performance.now();
  const applied = await applyNameFile(path, chain.manifest, signer);
  return { ...applied, seconds: (performance.now() - start) / 1000 };
}

/** The names a second of a script that makes the three standard calls for each name, and waits for each. */
async function timePlainLoop({ anvil, manifest }: Deployment): Promise<number> {
  const wallet = anvil.wallet(2);
  const { registry, resolver } = connectContracts(manifest, wallet);
  const registrar = FIFSRegistrar__factory.connect(await registry.owner(namehash("test")), wallet);
  const mined = async (sending: Promise<ContractTransactionResponse>): Promise<unknown> =>
    (await sending).wait();

  const start = performance.now();
  for (let i = 0; i < LOOP_NAMES; i++) {
    const node = namehash(`loop-${i}.test`);
    await mined(registrar.register(id(`loop-${i}`), wallet));
    await mined(registry.setResolver(node, resolver));
    await mined(resolver["setAddr(bytes32,address)"](node, wallet));
  }
  return LOOP_NAMES / ((performance.now() - start) / 1000);
}

async function onOneSecondBlocks(chain: Deployment): Promise<Measurement[]> {
  const { gasUsed, transactions, seconds, blocks, leastFill } = await withFill(chain, () =>
    timeApply(chain, NAMES),
  );
  const loop = await timePlainLoop(chain);

  return [
    { what: "gas a name, with owner, resolver and address", measured: figure(Math.round(gasUsed / NAMES)) },
    atMost(`  over ENS's ${figure(ENS_GAS)}`, gasUsed / NAMES / ENS_GAS, 0.55),
    atMost(`transactions for ${figure(NAMES)} names`, transactions, 100),
    atLeast("fill of the emptiest block between the first and the last", leastFill, 0.8),
    { what: `  mean fill of all ${blocks}`, measured: figure(gasUsed / BLOCK_GAS / blocks) },
    { what: "names a second, on one-second blocks", measured: figure(Math.round(NAMES / seconds)) },
    { what: "  of a plain loop that waits for each standard call", measured: figure(loop) },
    { what: "  apply over the loop", measured: figure(Math.round(NAMES / seconds / loop)) },
  ];
}

/** A file that only overwrites records, whose gas is harder to forecast. */
async function overwriting(chain: Deployment): Promise<Measurement> {
  const file = (site: string): string[] => [
    "name,text.url",
    ...Array.from({ length: NAMES }, (_, i) => `user-${i}.test,https://${site}.example/${i}`),
  ];
  await timeFile(chain, file("old"));
  const { leastFill } = await withFill(chain, () => timeFile(chain, file("new")));
  return atLeast("fill of the emptiest block, when overwriting text", leastFill, 0.8);
}

/** Blocks are mined on demand here, so that the time is work and not waiting. */
async function growth(): Promise<Measurement[]> {
  const small = await withChain((chain) => timeApply(chain, NAMES / 10));
  const large = await withChain((chain) => timeApply(chain, NAMES));
  return [
    { what: `seconds for ${figure(NAMES / 10)} names, mined on demand`, measured: figure(small.seconds) },
    { what: `seconds for ${figure(NAMES)}`, measured: figure(large.seconds) },
    atMost("  ten times the rows, over the time for one", large.seconds / small.seconds, 12),
  ];
}

async function main(): Promise<void> {
  // The first part also warms the code up, which would otherwise flatter the ratio of the last.
  report("namestead apply", [
    ...(await withChain(onOneSecondBlocks)),
    await withChain(overwriting),
    ...(await growth()),
  ]);
}

void main();
