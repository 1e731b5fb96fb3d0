import { HDNodeWallet, Mnemonic, wordlists } from "ethers";
import { UsageError } from "../errors";
import { count } from "../plural";

const LENGTHS = [12, 15, 18, 21, 24];

/** The parent of a phrase's accounts, on the path that MetaMask, Hardhat and Anvil use. No message repeats a word. */
export function accountsOfPhrase(text: string): HDNodeWallet {
  const words = text.trim().toLowerCase().split(/\s+/);
  const fault = faultOf(words);
  if (fault) throw new UsageError(`MNEMONIC is not a valid phrase: ${fault}.`);
  return HDNodeWallet.fromPhrase(words.join(" "), undefined, "m/44'/60'/0'/0");
}

function faultOf(words: string[]): string | undefined {
  if (!LENGTHS.includes(words.length))
    return `it has ${count(words.length, "word")}, where 12, 15, 18, 21 or 24 are due`;
  const unknown = words.findIndex((word) => wordlists.en?.getWordIndex(word) === -1);
  if (unknown >= 0) return `word ${unknown + 1} is not in the English list of BIP-39`;
  if (!Mnemonic.isValidMnemonic(words.join(" ")))
    return "its checksum is wrong, so a word is mistaken or out of order";
  return undefined;
}
