import { createLocalJWKSet, createRemoteJWKSet, errors, type JWTVerifyGetKey, jwtVerify } from "jose";
import { messageOf, NamesteadError } from "../errors";

export const DEFAULT_ISSUER = "namestead";
export const DEFAULT_AUDIENCE = "namestead";
export const JWKS_PATH = "/.well-known/jwks.json";

/** Times are in seconds since 1970. */
export interface TokenClaims {
  /** The checksummed address. Key accounts on this, because names change hands. */
  sub: string;
  /** The primary name, or else the address. */
  name: string;
  iss: string;
  aud: string;
  iat: number;
  exp: number;
  /** When the wallet signed. Refreshing keeps it. */
  auth_time: number;
  /** Absent when the login server did not know its chain. */
  chain_id?: number;
}

export interface Jwks {
  keys: object[];
}

export type VerifyTokenOptions = (
  | {
      /** The login server, or its JWKS. The keys are fetched once and cached. */
      url: string | URL;
    }
  | {
      /** What the login server publishes, for a back end that cannot reach it. */
      jwks: Jwks;
    }
) & {
  /** The server's `LOGIN_ISSUER`, when that is set. */
  issuer?: string;
  /** The server's `LOGIN_AUDIENCE`, when that is set. */
  audience?: string;
};

/** The token is malformed, forged, expired or meant for someone else. Answer 401. */
export class InvalidTokenError extends NamesteadError {
  override name = "InvalidTokenError";
}

const remoteKeys = new Map<string, JWTVerifyGetKey>();
const localKeys = new WeakMap<Jwks, JWTVerifyGetKey>();

/**
 * The claims of a login token. Throws `InvalidTokenError` for a bad token, and a plain
 * `NamesteadError` when the keys cannot be fetched.
 *
 * @example const { sub, name } = await verifyToken(token, { url: "http://127.0.0.1:42069" });
 */
export async function verifyToken(token: string, options: VerifyTokenOptions): Promise<TokenClaims> {
  const keys = "jwks" in options ? keysIn(options.jwks) : keysAt(options.url);
  try {
    const { payload } = await jwtVerify<TokenClaims>(token, keys, {
      algorithms: ["ES256"],
      issuer: options.issuer ?? DEFAULT_ISSUER,
      audience: options.audience ?? DEFAULT_AUDIENCE,
      requiredClaims: ["sub", "name", "iat", "exp", "auth_time"],
    });
    return payload;
  } catch (cause) {
    if (cause instanceof NamesteadError) throw cause;
    const problem = cause instanceof errors.JWTExpired ? "has expired" : `is not valid (${messageOf(cause)})`;
    throw new InvalidTokenError(`The token ${problem}. Log in again.`, { cause });
  }
}

function keysIn(jwks: Jwks): JWTVerifyGetKey {
  const keys = localKeys.get(jwks) ?? createLocalJWKSet(jwks);
  localKeys.set(jwks, keys);
  return keys;
}

function keysAt(server: string | URL): JWTVerifyGetKey {
  const url = new URL(server);
  if (!url.pathname.endsWith(".json")) url.pathname = url.pathname.replace(/\/?$/, JWKS_PATH);
  const keys = remoteKeys.get(url.href) ?? createRemoteJWKSet(url);
  remoteKeys.set(url.href, keys);

  return async (header, token) => {
    try {
      return await keys(header, token);
    } catch (cause) {
      if (cause instanceof errors.JWKSNoMatchingKey) throw cause;
      const message = `Cannot fetch the login keys from ${url.origin}${url.pathname}: ${messageOf(cause)}.`;
      throw new NamesteadError(message, { cause });
    }
  };
}
