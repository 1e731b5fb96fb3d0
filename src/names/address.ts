import { dataSlice, getAddress, ZeroAddress } from "ethers";
import { NamesteadError } from "../errors";

export const looksLikeAddress = (text: string): boolean => /^0x[0-9a-f]{40}$/i.test(text);

/** Whether an account is given by an address, perhaps a mistyped one, and not by a name. */
export const isMeantAsAddress = (text: string): boolean => /^0x[^.]*$/i.test(text);

/** The checksummed address in the last 20 bytes of a word, such as a log's topic. */
export const addressInWord = (word = ""): string => getAddress(dataSlice(word, 12));

export const nullIfZero = (address: string): string | null => (address === ZeroAddress ? null : address);

/** The checksummed form of an address. Mixed case must match the checksum (EIP-55). */
export function parseAddress(input: string): string {
  if (!looksLikeAddress(input)) {
    // A private key pasted by mistake must not be repeated in a log.
    const shown = /[0-9a-f]{64}/i.test(input) ? "A value of 64 hex digits or more" : JSON.stringify(input);
    throw new NamesteadError(`${shown} is not an address: that is 0x and 40 hex digits.`);
  }
  try {
    return getAddress(`0x${input.slice(2)}`);
  } catch {
    throw new NamesteadError(
      `${input} has a bad checksum: a digit is mistyped, or the case of a letter changed.`,
    );
  }
}
