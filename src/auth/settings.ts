import { UsageError } from "../errors";
import { DEFAULT_AUDIENCE, DEFAULT_ISSUER } from "./verify-token";

export type Environment = Readonly<Record<string, string | undefined>>;

/** Times are in seconds. Limits are for one client in a minute, and zero lifts them. */
export interface LoginSettings {
  issuer: string;
  audience: string;
  /** Where clients reach the server, when that is not where it listens. */
  publicOrigin: string | undefined;
  tokenLifetime: number;
  maxLoginAge: number;
  challengeLifetime: number;
  /** The chain id to use while neither a manifest nor a node gives one. */
  chainId: number | undefined;
  maxPending: number;
  maxBodyBytes: number;
  rateLimit: number;
  failureLimit: number;
  /** How many proxies in front of the server append to `X-Forwarded-For`. */
  trustedProxies: number;
  logsRequests: boolean;
}

const SECONDS_IN = { s: 1, m: 60, h: 3_600, d: 86_400 };
const LONGEST_DURATION = 3_650 * SECONDS_IN.d;

export function readSettings(env: Environment): LoginSettings {
  return {
    issuer: env.LOGIN_ISSUER || DEFAULT_ISSUER,
    audience: env.LOGIN_AUDIENCE || DEFAULT_AUDIENCE,
    publicOrigin: origin(env, "LOGIN_URL"),
    tokenLifetime: duration(env, "LOGIN_TOKEN_LIFETIME") ?? SECONDS_IN.h,
    maxLoginAge: duration(env, "LOGIN_MAX_AGE") ?? 7 * SECONDS_IN.d,
    challengeLifetime: duration(env, "LOGIN_CHALLENGE_LIFETIME") ?? 5 * SECONDS_IN.m,
    chainId: count(env, "LOGIN_CHAIN_ID", 1),
    maxPending: count(env, "LOGIN_MAX_PENDING", 2) ?? 20_000,
    maxBodyBytes: count(env, "LOGIN_MAX_BODY", 1) ?? 65_536,
    rateLimit: count(env, "LOGIN_RATE_LIMIT", 0) ?? 1_200,
    failureLimit: count(env, "LOGIN_FAILURE_LIMIT", 0) ?? 300,
    trustedProxies: count(env, "LOGIN_TRUSTED_PROXIES", 0) ?? 0,
    logsRequests: !/^(|0|false|no|off)$/i.test(env.LOGGING?.trim() ?? ""),
  };
}

/** The RPC URL in the form that eth-auth takes it. */
export function infuraUrl({ INFURA_API_URL: url, INFURA_API_KEY: key }: Environment): string | undefined {
  if (!url) return undefined;
  return key ? `${url}${/[/=]$/.test(url) ? "" : "/"}${key}` : url;
}

function count(env: Environment, name: string, min: number): number | undefined {
  const text = env[name]?.trim();
  if (!text) return undefined;
  const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (Number.isSafeInteger(value) && value >= min) return value;
  throw new UsageError(`${name} is ${JSON.stringify(text)}. Give a whole number of ${min} or more.`);
}

function duration(env: Environment, name: string): number | undefined {
  const text = env[name]?.trim();
  if (!text) return undefined;
  const [, amount, unit = "s"] = text.match(/^(\d+)([smhd])?$/) ?? [];
  const seconds = Number(amount) * SECONDS_IN[unit as keyof typeof SECONDS_IN];
  if (seconds >= 1 && seconds <= LONGEST_DURATION) return seconds;
  throw new UsageError(
    `${name} is ${JSON.stringify(text)}. Give a time from a second to ten years, such as 90s, 15m, 12h or 7d.`,
  );
}

function origin(env: Environment, name: string): string | undefined {
  const text = env[name]?.trim();
  if (!text) return undefined;
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw new UsageError(`${name} must be a URL such as https://login.example.com.`);
}
