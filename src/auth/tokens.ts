import { SignJWT } from "jose";
import type { LoginSettings } from "./settings";
import type { SigningKey } from "./signing-key";
import { InvalidTokenError, type TokenClaims, verifyToken } from "./verify-token";

/** What a login or a refresh answers with. */
export interface Grant {
  token: string;
  /** In the form of RFC 3339. */
  expires: string;
  user: string;
}

export type Identity = Pick<TokenClaims, "sub" | "name" | "auth_time" | "chain_id">;

export const nowInSeconds = (): number => Math.floor(Date.now() / 1000);

export class Tokens {
  constructor(
    private readonly key: SigningKey,
    private readonly settings: LoginSettings,
  ) {}

  async issue(identity: Identity): Promise<Grant> {
    const { issuer, audience, tokenLifetime, maxLoginAge } = this.settings;
    const iat = nowInSeconds();
    const exp = Math.min(iat + tokenLifetime, identity.auth_time + maxLoginAge);
    const token = await new SignJWT({
      ...identity,
      iss: issuer,
      aud: audience,
      iat,
      exp,
    } satisfies TokenClaims)
      .setProtectedHeader({ alg: "ES256", typ: "JWT", kid: this.key.id })
      .sign(this.key.privateKey);
    return { token, expires: new Date(exp * 1000).toISOString(), user: identity.name };
  }

  /** The claims of a token that may be refreshed. Throws `InvalidTokenError` for any other. */
  async readRefreshable(token: string): Promise<TokenClaims> {
    const { issuer, audience, maxLoginAge } = this.settings;
    const claims = await verifyToken(token, { jwks: this.key.jwks, issuer, audience });
    // No token outlives its login, unless the maximum age has been lowered since.
    if (nowInSeconds() < claims.auth_time + maxLoginAge) return claims;
    throw new InvalidTokenError("The login has reached its maximum age. Log in again.");
  }
}
