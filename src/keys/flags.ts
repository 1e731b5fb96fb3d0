import type { Flags, FlagValues } from "../flags";

/** The flags that say who signs, and for how much. A secret is never a flag: other users can list those. */
export const SIGNING_FLAGS = {
  keystore: { value: "file", description: "sign with the key in this JSON keystore (KEYSTORE)" },
  from: { value: "address", description: "sign with this account of the node, or of a signer before it" },
  propose: { value: "file", description: "send nothing; write the calls of the multisig --from, for Safe" },
  maxFee: { value: "gwei", description: "the most to offer for a unit of gas (MAX_FEE)" },
} as const satisfies Flags;

export type SigningFlags = FlagValues<typeof SIGNING_FLAGS>;
