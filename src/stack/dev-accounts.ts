import { HDNodeWallet } from "ethers";

/** Anvil and Hardhat fund the accounts of this phrase. Everyone knows their keys. */
const DEV_PHRASE = "test test test test test test test test test test test junk";

let parent: HDNodeWallet | undefined;

/** One of the ten funded accounts of the embedded chain. Account 0 deploys. */
export function devAccount(index: number): HDNodeWallet {
  parent ??= HDNodeWallet.fromPhrase(DEV_PHRASE, undefined, "m/44'/60'/0'/0");
  return parent.deriveChild(index);
}

export const devAccounts = (): HDNodeWallet[] => Array.from({ length: 10 }, (_, index) => devAccount(index));
