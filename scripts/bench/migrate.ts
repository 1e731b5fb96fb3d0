// How full `migrate` keeps blocks, and its memory at ten times the names.
import { dataSlice, id, namehash, ZeroAddress, ZeroHash } from "ethers";
import { encodeFunctionData, type Hex } from "viem";
import { abis } from "../../src";
import { Sender } from "../../src/chain/send/sender";
import { chunksOf } from "../../src/chunks";
import type { Migration } from "../../src/migration/migrate";
import { type Anvil, devKey, startAnvil } from "../../test/support/anvil";
import { type Deployment, deployOn } from "../../test/support/deployment";
import { deployOldEns, mined } from "../../test/support/old-ens";
import { startCli } from "../../test/support/process";
import { BLOCK_GAS, withFill } from "./fill";
import { peakMegabytes } from "./growth/usage";
import { atLeast, atMost, figure, type Measurement, report } from "./report";

const NAMES = Number(process.argv[2] ?? 100_000);
const NAMES_A_TRANSACTION = 500;
const NAMES_AN_OWNER = 100;
const SAMPLE_MS = 50;

/** A deployment over ENS's own older registry, in which four names of five have a resolver. */
async function deployOverOldNames(anvil: Anvil, names: number): Promise<Deployment> {
  const admin = anvil.wallet(0);
  const old = await deployOldEns(admin);
  const resolver = (await old.resolver.getAddress()) as Hex;
  // That registry takes one name a call, so a Multicall3 holds the parent while the names are made.
  const { address: multicall } = (await deployOn(anvil)).manifest.contracts.Multicall3;
  const giveParent = (owner: string): Promise<unknown> =>
    mined(old.registry.getFunction("setSubnodeOwner")(ZeroHash, id("test"), owner));
  const parent = namehash("test") as Hex;
  const creation = (index: number): { target: Hex; allowFailure: boolean; callData: Hex } => {
    const owner = dataSlice(id(`owner ${Math.floor(index / NAMES_AN_OWNER)}`), 12) as Hex;
    const callData = encodeFunctionData({
      abi: abis.ENSRegistry,
      functionName: "setSubnodeRecord",
      args: [parent, id(`user-${index}`) as Hex, owner, index % 5 ? resolver : (ZeroAddress as Hex), 0n],
    });
    return { target: old.address as Hex, allowFailure: false, callData };
  };

  await giveParent(multicall);
  const sender = await Sender.for(admin);
  for (const indexes of chunksOf(Array(names).keys(), NAMES_A_TRANSACTION)) {
    const args = [indexes.map(creation)] as const;
    const data = encodeFunctionData({ abi: abis.Multicall3, functionName: "aggregate3", args });
    await sender.send({ to: multicall, data, gasLimit: BigInt(BLOCK_GAS) });
  }
  await giveParent(await old.registrar.getAddress());
  return deployOn(anvil, { oldRegistry: old.address });
}

async function runMigrate({ env }: Deployment): Promise<Migration & { megabytes: number }> {
  const { child, finished } = startCli(["migrate", "--json"], { env: { ...env, PRIVATE_KEY: devKey(0) } });
  let megabytes = 0;
  const sampling = setInterval(() => {
    megabytes = Math.max(megabytes, peakMegabytes(child.pid as number));
  }, SAMPLE_MS);
  const { code, stdout, stderr } = await finished.finally(() => clearInterval(sampling));
  if (code !== 0) throw new Error(stderr);
  return { ...JSON.parse(stdout), megabytes };
}

async function measure(names: number): Promise<{ megabytes: number; measurements: Measurement[] }> {
  // A base fee would rise a thousandfold in a minute of full blocks, and the sender then holds back on purpose.
  const anvil = await startAnvil("--gas-limit", String(BLOCK_GAS), "--base-fee", "0", "--prune-history");
  try {
    const chain = await deployOverOldNames(anvil, names);
    const { copied, gasUsed, megabytes, blocks, leastFill } = await withFill(chain, () => runMigrate(chain));
    if (copied !== names) throw new Error(`${copied} of ${names} names were copied.`);
    const measurements = [
      { what: `gas a name, for ${figure(names)} names`, measured: figure(Math.round(gasUsed / names)) },
      atLeast("  fill of the emptiest block between the first and the last", leastFill, 0.8),
      { what: `  mean fill of all ${blocks}`, measured: figure(gasUsed / BLOCK_GAS / blocks) },
      { what: "  peak memory, MB", measured: figure(Math.round(megabytes)) },
    ];
    return { megabytes, measurements };
  } finally {
    await anvil.stop();
  }
}

async function main(): Promise<void> {
  const small = await measure(NAMES / 10);
  const large = await measure(NAMES);
  report("namestead migrate", [
    ...small.measurements,
    ...large.measurements,
    atMost("peak memory at ten times the names", large.megabytes / small.megabytes, 1.5),
  ]);
}

void main();
