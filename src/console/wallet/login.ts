import { useEffect, useState } from "preact/hooks";
import type { Grant } from "../../auth/tokens";
import { getJson, postJson } from "../data/http";
import type { Connection } from "./wallet";

/** In `sessionStorage`, a token outlasts a reload and goes with its tab. */
const STORAGE_KEY = "namestead.login";
const LEAST_WAIT_MS = 1000;
const MOST_WAIT_MS = 60 * 60 * 1000;

export interface Login extends Grant {
  address: string;
}

const timeLeft = ({ expires }: Login): number => Date.parse(expires) - Date.now();

function stored(): Login | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "");
  } catch {
    return undefined;
  }
}

/** The login of the connected account. Its token is refreshed for as long as the server allows. */
export function useLogin(connection: Connection | undefined): {
  login?: Login;
  signIn(): Promise<void>;
  signOut(): void;
} {
  const [login, setLogin] = useState(stored);
  const keep = (next: Login | undefined): void => {
    if (next) sessionStorage.setItem(STORAGE_KEY, JSON.stringify(next));
    else sessionStorage.removeItem(STORAGE_KEY);
    setLogin(next);
  };

  useEffect(() => {
    if (!login) return;
    if (!(timeLeft(login) > 0)) return keep(undefined);
    let isCurrent = true;
    const refresh = async (): Promise<void> => {
      // After a failure the token is still good, and the next try comes when half of the rest has passed.
      const grant = await getJson<Grant>("/refresh", undefined, {
        authorization: `Bearer ${login.token}`,
      }).catch(() => ({}));
      if (isCurrent) keep({ ...login, ...grant });
    };
    const timer = setTimeout(refresh, Math.min(Math.max(timeLeft(login) / 2, LEAST_WAIT_MS), MOST_WAIT_MS));
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [login]);

  return {
    login: login && login.address === connection?.address && timeLeft(login) > 0 ? login : undefined,
    async signIn() {
      if (!connection) throw new Error("Connect a wallet first.");
      const { address, signer } = connection;
      const { challenge } = await getJson<{ challenge: string }>(`/login/${address}`);
      const signature = await signer().signMessage(challenge);
      keep({ address, ...(await postJson<Grant>(`/login/${address}`, { signature })) });
    },
    signOut: () => keep(undefined),
  };
}
