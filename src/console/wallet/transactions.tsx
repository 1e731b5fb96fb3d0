import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext, useRef, useState } from "preact/hooks";
import type { SendOptions } from "../../chain/send/options";
import type { Receipt } from "../../chain/send/receipts";
import { poll } from "../../chain/wait";
import type { NamesteadClient } from "../../client/client";
import { messageOf } from "../../errors";
import { graphql } from "../data/http";
import { useServer } from "../data/server";
import { isRejection, switchNetwork } from "./network";
import { useWallet } from "./wallet";

const INDEX_PATIENCE_MS = 10_000;
const SHOW_SUCCESS_MS = 4000;

interface Notice {
  id: number;
  title: string;
  state: "pending" | "confirmed" | "rejected" | "failed";
  detail: string;
}

/** Sends what `act` does from the connected account, shows how it goes, and resolves to whether it succeeded. */
type Transact = (title: string, act: (client: NamesteadClient) => Promise<unknown>) => Promise<boolean>;

const TransactContext = createContext<{ transact: Transact; sent: number }>(null as never);

export const useTransaction = (): Transact => useContext(TransactContext).transact;

/** Grows each time that something this page has sent may have changed the chain. */
export const useSentCount = (): number => useContext(TransactContext).sent;

/** Makes a client of the connected account, and for that brings its wallet to our chain. */
export function useClient(): (options?: SendOptions) => Promise<NamesteadClient> {
  const server = useServer();
  const { connection } = useWallet();
  return async (options = {}) => {
    if (!connection) throw new Error("Connect a wallet first.");
    if (connection.wallet && !connection.isOnOurChain) await switchNetwork(connection.wallet, server);
    const { connectClient } = await import("./client");
    return connectClient(server.manifest, connection.signer(), options);
  };
}

export function TransactionsProvider({ children }: { children: ComponentChildren }): VNode {
  const connect = useClient();
  const [sent, setSent] = useState(0);
  const { connection } = useWallet();
  const [notices, setNotices] = useState<Notice[]>([]);
  const lastId = useRef(0);
  const dismiss = (id: number): void => setNotices((shown) => shown.filter((notice) => notice.id !== id));

  const transact: Transact = async (title, act) => {
    const id = ++lastId.current;
    const show = (state: Notice["state"], detail: string): void =>
      setNotices((shown) =>
        [
          ...shown.filter((notice) => notice.id !== id && notice.state === "pending"),
          { id, title, state, detail },
        ].sort((a, b) => a.id - b.id),
      );
    try {
      if (!connection) throw new Error("Connect a wallet first.");
      show(
        "pending",
        connection.wallet
          ? "Pending: confirm it in your wallet, then wait for its block."
          : "Pending: waiting for its block.",
      );
      const result = await act(await connect({ onProgress: (line) => show("pending", line) }));
      const { blockNumber } = (result ?? {}) as Partial<Receipt>;
      await waitForIndex(blockNumber ?? (await connection.signer().provider.getBlockNumber()));
      show("confirmed", blockNumber ? `Confirmed in block ${blockNumber}.` : "Confirmed.");
      setTimeout(() => dismiss(id), SHOW_SUCCESS_MS);
      return true;
    } catch (error) {
      if (isRejection(error)) show("rejected", "Rejected in your wallet.");
      else show("failed", `Failed: ${messageOf(error)}`);
      return false;
    } finally {
      setSent((count) => count + 1);
    }
  };

  return (
    <TransactContext.Provider value={{ transact, sent }}>
      {children}
      <div class="notices" role="status">
        {notices.map(({ id, title, state, detail }) => (
          <div key={id} class={`notice ${state}`}>
            <p>
              <strong>{title}</strong>
              {detail}
            </p>
            <button type="button" class="quiet" aria-label="Dismiss" onClick={() => dismiss(id)}>
              ✕
            </button>
          </div>
        ))}
      </div>
    </TransactContext.Provider>
  );
}

/** So that the page which follows shows the change. */
async function waitForIndex(block: number): Promise<void> {
  const isIndexed = (): Promise<true | undefined> =>
    graphql<{ _meta: { block: { number: number } } }>("{ _meta { block { number } } }").then(
      ({ _meta }) => _meta.block.number >= block || undefined,
      () => undefined,
    );
  await poll(isIndexed, INDEX_PATIENCE_MS);
}
