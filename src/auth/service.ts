import type { Hono } from "hono";
import { parseGateways } from "../client/offchain/allowed-gateways";
import type { OriginPolicy } from "../http/origins";
import { homePaths } from "../stack/home";
import { type ChainOptions, LoginChain } from "./chain";
import { MemoryStore } from "./challenges/memory-store";
import type { ChallengeStore } from "./challenges/store";
import { loginRoutes } from "./http/routes";
import { Logins } from "./logins";
import { type Environment, readSettings } from "./settings";
import { loadSigningKey } from "./signing-key";
import { Tokens } from "./tokens";

export interface LoginServiceOptions {
  /** The folder that keeps the signing key. */
  home: string;
  env: Environment;
  /** The server's own URL. */
  url: string;
  allowsOrigin: OriginPolicy;
  /** Where a primary name may be looked up off chain. The default is the setting `GATEWAYS`. */
  gateways?: readonly string[];
  chain?: ChainOptions | undefined;
  log(line: string): void;
}

export interface LoginService {
  /** The login routes and no others, to be mounted at `/`. */
  app: Hono;
  close(): Promise<void>;
}

/** The wallet login. It does not wait for the chain, which need not be up. */
export async function createLoginService(options: LoginServiceOptions): Promise<LoginService> {
  const { home, env, url, allowsOrigin, gateways = parseGateways(env.GATEWAYS), log } = options;
  const settings = readSettings(env);
  const chain = options.chain && new LoginChain(options.chain, log, gateways);
  const key = await loadSigningKey(homePaths(home).loginKey, env.ETH_PRIVKEY);
  const store = env.DATABASE_URL
    ? await openPostgresStore(env.DATABASE_URL, log)
    : new MemoryStore(settings.maxPending);
  const tokens = new Tokens(key, settings);
  const ownOrigin = settings.publicOrigin ?? new URL(url).origin;
  const logins = new Logins({ store, tokens, chain, settings, ownOrigin });

  return {
    app: loginRoutes({ logins, jwks: key.jwks, settings, allowsOrigin, log }),
    async close() {
      chain?.close();
      await store.close();
    },
  };
}

/** Loaded on demand, so that a server without Postgres starts without pg. */
function openPostgresStore(url: string, log: (line: string) => void): Promise<ChallengeStore> {
  const { PostgresStore } =
    require("./challenges/postgres-store") as typeof import("./challenges/postgres-store");
  return PostgresStore.open(url, log);
}
