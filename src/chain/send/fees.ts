import { formatEther, parseUnits } from "ethers";
import { NamesteadError } from "../../errors";
import { type Rpc, readBlock, readQuantity } from "../rpc";

const HIGH_BASE_FEE = parseUnits("100", "gwei");

export type Fees =
  { type: 0; gasPrice: bigint } | { type: 2; maxFeePerGas: bigint; maxPriorityFeePerGas: bigint };

/** The fees with which `account` can pay for `gas`. Throws when it holds too little. */
export async function chooseFees(rpc: Rpc, account: string, gas: bigint): Promise<Fees> {
  const [{ baseFee }, gasPrice, balance] = await Promise.all([
    readBlock(rpc, "latest"),
    readQuantity(rpc, "eth_gasPrice"),
    readQuantity(rpc, "eth_getBalance", account, "latest"),
  ]);

  const fees =
    baseFee === undefined ? ({ type: 0, gasPrice } as const) : await londonFees(rpc, baseFee, gasPrice);
  const cost = gas * (fees.type === 0 ? fees.gasPrice : fees.maxFeePerGas);
  if (cost <= balance) return fees;

  // Nodes of free chains suggest a tip all the same.
  if (baseFee === 0n) return { type: 0, gasPrice: 0n };
  throw new NamesteadError(
    `The balance of ${account} is too low: it holds ${formatEther(balance)} of the chain's coin, and gas may cost ${formatEther(cost)}. Fund it, then try again.`,
  );
}

/**
 * Whether `account` can go on filling blocks, with `gas` still to pay for. Each full block raises the
 * base fee by an eighth, which would empty any account within a few hundred blocks.
 */
export async function affordsFullBlocks(rpc: Rpc, account: string, gas: bigint): Promise<boolean> {
  const [{ baseFee = 0n }, balance] = await Promise.all([
    readBlock(rpc, "latest"),
    readQuantity(rpc, "eth_getBalance", account, "latest"),
  ]);
  return baseFee <= HIGH_BASE_FEE && 4n * baseFee * gas <= balance;
}

async function londonFees(rpc: Rpc, baseFee: bigint, gasPrice: bigint): Promise<Fees> {
  const tip = await readQuantity(rpc, "eth_maxPriorityFeePerGas").catch(() =>
    gasPrice > baseFee ? gasPrice - baseFee : 0n,
  );
  // Twice the base fee outlasts five full blocks.
  const maxFee = 2n * baseFee + tip;
  return { type: 2, maxFeePerGas: maxFee > gasPrice ? maxFee : gasPrice, maxPriorityFeePerGas: tip };
}
