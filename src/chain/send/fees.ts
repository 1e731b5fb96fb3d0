import { formatEther, formatUnits, parseUnits } from "ethers";
import { NamesteadError } from "../../errors";
import { max, min } from "../bigints";
import { type Rpc, readBalance, readBlock, readQuantity } from "../rpc";

const HIGH_BASE_FEE = parseUnits("100", "gwei");
const LOWEST_CEILING = parseUnits("10", "gwei");
/** Doubling a price of nothing, or of a few wei, would get nowhere. */
const LOWEST_RAISE = parseUnits("0.1", "gwei");
/** What the pools of geth, Besu, Nethermind and Reth ask of a replacement, in percent of the old fees. */
const REPLACEMENT_PERCENT = 110n;

export type Fees =
  { type: 0; gasPrice: bigint } | { type: 2; maxFeePerGas: bigint; maxPriorityFeePerGas: bigint };

/** What gas costs now, and what an account has to pay with. */
export interface Market {
  account: string;
  balance: bigint;
  blockNumber: number;
  /** Undefined on a chain without EIP-1559. */
  baseFee: bigint | undefined;
  /** The fees that should get a transaction into the next block. */
  going: Fees;
}

/** The most that a unit of gas can cost with these fees. */
export const priceOf = (fees: Fees): bigint => (fees.type === 0 ? fees.gasPrice : fees.maxFeePerGas);
export const tipOf = (fees: Fees): bigint => (fees.type === 0 ? fees.gasPrice : fees.maxPriorityFeePerGas);
export const inGwei = (wei: bigint): string => `${formatUnits(wei, "gwei").replace(/\.0$/, "")} gwei`;

const feesOf = (type: Fees["type"], price: bigint, tip: bigint): Fees =>
  type === 0
    ? { type, gasPrice: price }
    : { type, maxFeePerGas: price, maxPriorityFeePerGas: min(tip, price) };

export async function readMarket(rpc: Rpc, account: string): Promise<Market> {
  const [{ baseFee, number }, gasPrice, balance] = await Promise.all([
    readBlock(rpc, "latest"),
    readQuantity(rpc, "eth_gasPrice"),
    readBalance(rpc, account),
  ]);
  const going =
    baseFee === undefined ? feesOf(0, gasPrice, gasPrice) : await londonFees(rpc, baseFee, gasPrice);
  return { account, balance, blockNumber: number, baseFee, going };
}

async function londonFees(rpc: Rpc, baseFee: bigint, gasPrice: bigint): Promise<Fees> {
  const suggested = await readQuantity(rpc, "eth_maxPriorityFeePerGas").catch(() => 0n);
  // Besu suggests no tip, yet mines nothing below its gas price, which must be met after the base fee has fallen too.
  const fall = suggested === 0n && gasPrice > baseFee ? baseFee / 8n : 0n;
  const tip = max(suggested, gasPrice - baseFee + fall);
  // Twice the base fee outlasts five full blocks.
  return feesOf(2, 2n * baseFee + tip, tip);
}

/** The highest price that a transaction first sent in this market may come to offer. */
export const ceilingIn = ({ going }: Market, maxFeePerGas?: bigint): bigint =>
  maxFeePerGas ?? max(10n * priceOf(going), LOWEST_CEILING);

/**
 * The first offer for `gas`: the going fees, or a tip of `leastTip` where the account can pay that.
 * Throws when it holds too little, or when gas costs more than `ceiling`.
 */
export function chooseFees(market: Market, gas: bigint, ceiling: bigint, leastTip = 0n): Fees {
  const { account, balance, baseFee, going } = market;
  const needed = baseFee ?? priceOf(going);
  if (needed > ceiling) {
    throw new NamesteadError(
      `Gas costs ${inGwei(needed)}, which is above the ceiling of ${inGwei(ceiling)}. Raise that with --max-fee.`,
    );
  }
  const offer = (extra: bigint): Fees =>
    feesOf(going.type, min(priceOf(going) + extra, ceiling), tipOf(going) + extra);
  const affordable = [offer(max(leastTip - tipOf(going), 0n)), offer(0n)].find(
    (fees) => gas * priceOf(fees) <= balance,
  );
  if (affordable) return affordable;

  // Nodes of free chains suggest a price all the same.
  if (!baseFee) return { type: 0, gasPrice: 0n };
  throw new NamesteadError(
    `The balance of ${account} is too low: it holds ${formatEther(balance)} of the chain's coin, and gas may cost ${formatEther(gas * priceOf(offer(0n)))}. Fund it, then try again.`,
  );
}

/** Throws unless `account` can pay for `gas`, so that work which could not be finished is not begun. */
export async function assertAffordable(
  rpc: Rpc,
  account: string,
  gas: bigint,
  maxFeePerGas?: bigint,
): Promise<void> {
  const market = await readMarket(rpc, account);
  chooseFees(market, gas, ceilingIn(market, maxFeePerGas));
}

/** Fees that pay `percent` of what `fees` do, as far as `limit` allows. Undefined when no pool would take that for more. */
export function raiseFees(fees: Fees, percent: bigint, market: Market, limit: bigint): Fees | undefined {
  const { going, baseFee = 0n } = market;
  const burnt = fees.type === 2 ? baseFee : 0n;
  const tip = max(((burnt + tipOf(fees)) * percent) / 100n - burnt, tipOf(going), LOWEST_RAISE);
  const price = max((priceOf(fees) * percent) / 100n, priceOf(going), burnt + tip);
  const raised = feesOf(fees.type, min(price, limit), tip);
  return [priceOf, tipOf].every((part) => 100n * part(raised) > REPLACEMENT_PERCENT * part(fees))
    ? raised
    : undefined;
}

/**
 * Whether `account` can go on filling blocks, with `gas` still to pay for. Each full block raises the
 * base fee by an eighth, which would empty any account within a few hundred blocks.
 */
export async function affordsFullBlocks(
  rpc: Rpc,
  account: string,
  gas: bigint,
  maxFeePerGas = 4n * HIGH_BASE_FEE,
): Promise<boolean> {
  const [{ baseFee = 0n }, balance] = await Promise.all([
    readBlock(rpc, "latest"),
    readBalance(rpc, account),
  ]);
  return baseFee <= min(HIGH_BASE_FEE, maxFeePerGas / 2n) && 4n * baseFee * gas <= balance;
}
