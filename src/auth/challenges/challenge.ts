import { randomUUID } from "node:crypto";

/** EIP-4361 has no way to leave the chain out. */
const FALLBACK_CHAIN_ID = 1;

export interface Challenge {
  /** A Sign-In with Ethereum message (EIP-4361). */
  message: string;
  /** Undefined when the server did not know its chain. */
  chainId: number | undefined;
  /** In milliseconds since 1970. */
  expiresAt: number;
}

export interface ChallengeTerms {
  /** Checksummed. */
  address: string;
  origin: string;
  chainId: number | undefined;
  lifetimeSeconds: number;
}

/** viem's `createSiweMessage` is of no use here: it refuses hosts without a dot, which private networks have. */
export function createChallenge({ address, origin, chainId, lifetimeSeconds }: ChallengeTerms): Challenge {
  const issuedAt = Date.now();
  const expiresAt = issuedAt + lifetimeSeconds * 1000;
  const message = [
    // The scheme is optional on this line, and older wallets cannot parse it.
    `${origin.replace(/^.*?:\/\//, "")} wants you to sign in with your Ethereum account:`,
    address,
    "",
    "Log in with this account. Signing sends no transaction and costs nothing.",
    "",
    `URI: ${origin}`,
    "Version: 1",
    `Chain ID: ${chainId ?? FALLBACK_CHAIN_ID}`,
    `Nonce: ${randomUUID().replaceAll("-", "")}`,
    `Issued At: ${new Date(issuedAt).toISOString()}`,
    `Expiration Time: ${new Date(expiresAt).toISOString()}`,
  ].join("\n");
  return { message, chainId, expiresAt };
}
