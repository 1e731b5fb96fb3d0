import { N as CURVE_ORDER, dataLength, dataSlice, recoverAddress, Signature, toBeHex } from "ethers";

/** Whether `signature` has the size of one made with a key: 65 bytes, or 64 when compact (EIP-2098). */
export const hasKeySignatureSize = (signature: string): boolean => [64, 65].includes(dataLength(signature));

/** Whether the key of `address` signed `hash`, however the wallet chose to encode that. */
export function isSignedByKey(address: string, hash: string, signature: string): boolean {
  try {
    return recoverAddress(hash, canonical(signature)) === address;
  } catch {
    return false;
  }
}

/**
 * ethers reads the compact form and every convention for v, but refuses a high s. Allowing one is
 * harmless here, because it is the challenge that is used up, not the signature.
 */
function canonical(signature: string): Signature {
  if (dataLength(signature) !== 65) return Signature.from(signature);

  const s = BigInt(dataSlice(signature, 32, 64));
  const v = Signature.getNormalizedV(dataSlice(signature, 64));
  const isHigh = s > CURVE_ORDER / 2n;
  return Signature.from({
    r: dataSlice(signature, 0, 32),
    s: toBeHex(isHigh ? CURVE_ORDER - s : s, 32),
    v: isHigh ? 27 + 28 - v : v,
  });
}
