import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import type { ConsoleConfig, PublicStatus } from "../../server/console-api";
import { getJson } from "./http";

const POLL_INTERVAL_MS = 1000;
const POLLS_PER_CONFIG = 30;

interface Server extends ConsoleConfig {
  status: PublicStatus;
  isReachable: boolean;
}

const ServerContext = createContext<Server>(null as never);

export const useServer = (): Server => useContext(ServerContext);

/** Keeps the server's settings and status at hand, and says so when it is in trouble. */
export function ServerProvider({ children }: { children: ComponentChildren }): VNode {
  const [known, setKnown] = useState<Omit<Server, "isReachable">>();
  const [isReachable, setReachable] = useState(true);

  useEffect(() => {
    let config: ConsoleConfig | undefined;
    let timer: number;
    let polls = 0;
    const poll = async (): Promise<void> => {
      try {
        const status = await getJson<PublicStatus>("/api/status");
        // An index that is not ready may be following a new deployment. One that is may have changed over unseen.
        if (!config || !status.ready || ++polls % POLLS_PER_CONFIG === 0)
          config = await getJson<ConsoleConfig>("/api/config");
        const next = { ...config, status };
        setKnown((last) => (JSON.stringify(last) === JSON.stringify(next) ? last : next));
        setReachable(true);
      } catch {
        config = undefined;
        setReachable(false);
      }
      timer = window.setTimeout(poll, POLL_INTERVAL_MS);
    };
    void poll();
    return () => clearTimeout(timer);
  }, []);

  const trouble = troubleOf(known?.status, isReachable);
  return (
    <>
      {trouble && (
        <p class="banner" role="alert">
          {trouble}
        </p>
      )}
      {known && <ServerContext.Provider value={{ ...known, isReachable }}>{children}</ServerContext.Provider>}
    </>
  );
}

function troubleOf(status: PublicStatus | undefined, isReachable: boolean): string | undefined {
  if (!isReachable) return "The server cannot be reached. Trying again…";
  if (status?.isHeldUp)
    return "The index is held up, so what you see may be out of date. The server's log says why.";
  if (!status || status.ready) return undefined;
  return status.state === "starting"
    ? "The index is still starting. Names and their history appear once it runs."
    : "The index is catching up with the chain, so some names may be missing.";
}
