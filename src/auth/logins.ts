import { hashMessage } from "ethers";
import type { LoginChain } from "./chain";
import { type Challenge, createChallenge } from "./challenges/challenge";
import type { ChallengeStore } from "./challenges/store";
import { hasKeySignatureSize, isSignedByKey } from "./key-signature";
import { Refusal } from "./refusal";
import type { LoginSettings } from "./settings";
import { type Grant, nowInSeconds, type Tokens } from "./tokens";
import { InvalidTokenError } from "./verify-token";

export interface LoginParts {
  store: ChallengeStore;
  tokens: Tokens;
  chain: LoginChain | undefined;
  settings: LoginSettings;
  /** The origin that a challenge names when no web page asked for it. */
  ownOrigin: string;
}

/** An origin, or undefined for a client that is not a web page. */
type Origin = string | undefined;

/** Replicas have origins of their own, so a slot never holds the server's. */
const slotOf = (address: string, origin: Origin): string => [address, origin].join(" ");

const mayBeSameChain = (a: number | undefined, b: number | undefined): boolean =>
  a === undefined || b === undefined || a === b;

/** The three steps of a login, apart from HTTP. Addresses are checksummed. */
export class Logins {
  constructor(private readonly parts: LoginParts) {}

  /** The message for `address` to sign. */
  async begin(address: string, origin: Origin): Promise<string> {
    const { store, settings, ownOrigin } = this.parts;
    const fresh = createChallenge({
      address,
      origin: origin ?? ownOrigin,
      chainId: await this.#chainId(),
      lifetimeSeconds: settings.challengeLifetime,
    });
    return (await store.offer(slotOf(address, origin), fresh)).message;
  }

  /** Trades a signature for a token. A wrong one leaves the challenges as they are. */
  async finish(address: string, origins: readonly Origin[], signature: string): Promise<Grant> {
    const { store } = this.parts;
    const chainId = await this.#chainId();
    const byHash = new Map<string, { slot: string; challenge: Challenge }>();
    for (const slot of origins.map((origin) => slotOf(address, origin))) {
      for (const challenge of await store.pending(slot)) {
        if (mayBeSameChain(challenge.chainId, chainId))
          byHash.set(hashMessage(challenge.message), { slot, challenge });
      }
    }
    if (byHash.size === 0) throw noChallenge(address);

    const hash = await this.#findSignedHash(address, [...byHash.keys()], signature);
    const signed = hash && byHash.get(hash);
    if (!signed) throw wrongSignature(address);
    if (!(await store.take(signed.slot, signed.challenge))) throw noChallenge(address);
    return this.#grant(address, nowInSeconds(), chainId ?? signed.challenge.chainId);
  }

  /** Trades a token for a newer one, with the name that the account has now. */
  async refresh(token: string): Promise<Grant> {
    const claims = await this.parts.tokens.readRefreshable(token);
    if (!mayBeSameChain(claims.chain_id, await this.#chainId()))
      throw new InvalidTokenError(`The token is for chain ${claims.chain_id}. Log in again.`);
    return this.#grant(claims.sub, claims.auth_time, claims.chain_id);
  }

  /** The key comes first: that needs no chain, and it also serves an account with code (EIP-7702). */
  async #findSignedHash(address: string, hashes: string[], signature: string): Promise<string | undefined> {
    const hash = hashes.find((candidate) => isSignedByKey(address, candidate, signature));
    try {
      return hash ?? (await this.parts.chain?.findAcceptedHash(address, hashes, signature));
    } catch {
      const outage = "The chain cannot be reached, so contract accounts cannot log in for now.";
      throw hasKeySignatureSize(signature)
        ? wrongSignature(address, outage)
        : new Refusal("unavailable", outage);
    }
  }

  async #grant(address: string, loggedInAt: number, chainId: number | undefined): Promise<Grant> {
    const name = (await this.parts.chain?.primaryName(address)) ?? address;
    return this.parts.tokens.issue({ sub: address, name, auth_time: loggedInAt, chain_id: chainId });
  }

  async #chainId(): Promise<number | undefined> {
    return (await this.parts.chain?.id()) ?? this.parts.settings.chainId;
  }
}

const noChallenge = (address: string): Refusal =>
  new Refusal(
    "no_challenge",
    `${address} has no pending challenge at this origin. One may have expired or been used; ask for another.`,
  );

const wrongSignature = (
  address: string,
  advice = "Sign the challenge as it is, with personal_sign.",
): Refusal =>
  new Refusal("wrong_signature", `That is not a signature by ${address} of a pending challenge. ${advice}`);
