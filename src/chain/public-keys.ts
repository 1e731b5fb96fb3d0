import { HDNodeWallet } from "ethers";
import { isDevelopmentNode } from "./lag";
import type { Rpc } from "./rpc";

const DEVELOPMENT_CHAIN_IDS = [1337, 31337];

/** The phrases of Anvil and Hardhat, of Ganache, and of Truffle, whose first two keys Besu's examples use too. */
const PHRASES = [
  "test test test test test test test test test test test junk",
  "myth like bonus scare over problem client lizard pioneer submit female collect",
  "candy maple cake sugar pudding cream honey rich smooth crumble sweet treat",
];
const ACCOUNTS_PER_PHRASE = 20;

/** The funded accounts of `geth --dev` and of Besu's development network. */
const ACCOUNTS = ["0x71562b71999873db5b286df957af199ec94617f7", "0xfe3b557e8fb62b89f4916b721be55ceb828dbd73"];

/** Whether everyone knows the key of `account`, on a chain where that matters. */
export async function isExposed(rpc: Rpc, chainId: number, account: string): Promise<boolean> {
  // Many private networks keep the id 1337 of the example that they started from.
  if (DEVELOPMENT_CHAIN_IDS.includes(chainId) && (await isDevelopmentNode(rpc))) return false;
  return hasPublicKey(account);
}

export const hasPublicKey = (account: string): boolean =>
  ACCOUNTS.includes(account.toLowerCase()) || PHRASES.some((phrase) => accountsOf(phrase).includes(account));

function accountsOf(phrase: string): string[] {
  const parent = HDNodeWallet.fromPhrase(phrase, undefined, "m/44'/60'/0'/0");
  return Array.from({ length: ACCOUNTS_PER_PHRASE }, (_, index) => parent.deriveChild(index).address);
}
