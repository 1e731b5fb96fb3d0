import { formatEther, formatUnits, Interface, ZeroAddress } from "ethers";
import { Ansible__factory } from "../chain/contracts";

/** Amounts are in wei, and the period is in seconds. A `maxGasPrice` of zero turns the faucet off. */
export interface FaucetLimits {
  maxGasPrice: bigint;
  senderCap: bigint;
  totalCap: bigint;
  period: bigint;
}

/** What the ABI-encoded `call`, on which mints vote, would do. */
export function describeQuestion(call: string): string {
  const { name, args } = Ansible__factory.createInterface().parseTransaction({ data: call }) ?? {};
  if (name === "setMintState" && args)
    return args[1] ? `Appoint ${args[0]} as a mint` : `Revoke the mint ${args[0]}`;
  if (name === "voteSweep" && args)
    return `Send ${args[2]}% of the ${args[0] === ZeroAddress ? "native funds" : `token ${args[0]}`} to ${args[1]}`;
  if (name === "setFaucetLimits" && args) return `Set the faucet: ${describeFaucet(args[0])}`;
  return `Call ${call}`;
}

/** The call that votes for `call` only while its question is in `round`. */
export function inRound(call: string, round: number): string {
  const abi = new Interface(Ansible__factory.abi);
  const { name, args = [] } = abi.parseTransaction({ data: call }) ?? {};
  return abi.encodeFunctionData(`${name}InRound`, [...args, round]);
}

export function describeFaucet({ maxGasPrice, senderCap, totalCap, period }: FaucetLimits): string {
  if (maxGasPrice === 0n) return "off";
  return `up to ${formatUnits(maxGasPrice, "gwei")} gwei a gas; ${formatEther(senderCap)} a sender and ${formatEther(totalCap)} in all, each ${period} seconds`;
}
