import { formatEther } from "ethers";
import { min } from "../chain/bigints";
import { readKnownBlock } from "../chain/lag";
import { readBlock, readQuantity } from "../chain/rpc";
import { ticksPerSecond } from "../chain/time";
import type { Context } from "../client/context";
import { getFaucet, openVotes } from "../client/mints";
import { keepsRounds, readBallots } from "../client/rounds";
import { type Finding, warning } from "./finding";

/** Faucet.sol's `GAS_RESERVE`. */
const GAS_RESERVE = 65_000n;
const TURN_OFF = '"namestead mint faucet --max-gas-price 0"';

/** Looks for what makes writes dear, and for the faults of version 0.1.0's ANSIBLE where they bite. */
export async function checkAnsible(context: Context): Promise<Finding[]> {
  if (await keepsRounds(context)) return checkFreeGas(context, true);
  const findings = await Promise.all([
    checkFreeGas(context, false),
    checkDust(context),
    checkLateVotes(context),
    checkClock(context),
  ]);
  return findings.flat();
}

async function checkFreeGas(context: Context, ignoresDust: boolean): Promise<Finding[]> {
  const [{ maxGasPrice, balance }, isFree] = await Promise.all([getFaucet(context), isGasFree(context)]);
  if (maxGasPrice === 0n || !isFree) return [];
  const enough = ignoresDust ? GAS_RESERVE * maxGasPrice : 1n;
  const effect =
    balance >= enough
      ? "its funds make each write from a contract spend 65,000 gas for nothing"
      : "anyone who sends it funds makes each write from a contract spend 65,000 gas for nothing";
  return [warning(`Gas is free, yet ANSIBLE's faucet is on: ${effect}`, `Turn it off with ${TURN_OFF}.`)];
}

/** Nodes of free chains may suggest a price all the same, so a base fee of zero settles it. */
async function isGasFree({ rpc }: Context): Promise<boolean> {
  const [{ baseFee }, price] = await Promise.all([
    readBlock(rpc, "latest"),
    readQuantity(rpc, "eth_gasPrice"),
  ]);
  return baseFee === 0n || price === 0n;
}

async function checkDust(context: Context): Promise<Finding[]> {
  const [{ maxGasPrice, balance }, price] = await Promise.all([
    getFaucet(context),
    readQuantity(context.rpc, "eth_gasPrice"),
  ]);
  if (balance === 0n || balance >= GAS_RESERVE * min(price, maxGasPrice)) return [];
  return [
    warning(
      `ANSIBLE holds ${formatEther(balance)} of the chain's coin, which pays for no write but makes writes dearer`,
      `Add to it with "namestead mint fund", or turn the faucet off with ${TURN_OFF}.`,
    ),
  ];
}

async function checkLateVotes(context: Context): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { id, description, voters } of await openVotes(context)) {
    const { passed } = await readBallots(context, id);
    const late = voters.filter((voter) => passed && !passed.voters.includes(voter));
    if (late.length === 0) continue;
    findings.push(
      warning(
        `"${description}" passed in block ${passed?.blockNumber}, and the later votes of ${late.join(", ")} count for doing it once more`,
        `A mint that did not mean that should run "namestead mint withdraw ${id.slice(0, 14)}".`,
      ),
    );
  }
  return findings;
}

/** That ANSIBLE takes milliseconds for seconds, and microseconds for nanoseconds. */
async function checkClock({ rpc }: Context): Promise<Finding[]> {
  const { timestamp } = await readKnownBlock(rpc, "latest");
  const ticks = ticksPerSecond(BigInt(timestamp));
  if (ticks === 1000n) {
    return [
      warning(
        "The chain counts milliseconds, which this ANSIBLE takes for seconds: a vote lasts ten minutes, and the faucet's caps refill 1,000 times too fast",
        'Have the mints vote together. Give "namestead mint faucet --period" 1,000 times the seconds that you mean.',
      ),
    ];
  }
  if (ticks !== 1_000_000n) return [];
  return [
    warning(
      "The chain counts microseconds, which this ANSIBLE takes for nanoseconds: a vote lasts 19 years, and the faucet's caps refill 1,000 times too slowly",
      'Have the mints withdraw stale votes. Give "namestead mint faucet --period" a thousandth of the seconds that you mean.',
    ),
  ];
}
