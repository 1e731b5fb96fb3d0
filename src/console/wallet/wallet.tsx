import { BrowserProvider, getAddress, JsonRpcProvider, JsonRpcSigner, Network } from "ethers";
import { type ComponentChildren, createContext, type RefObject, type VNode } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { useServer } from "../data/server";
import { type BrowserWallet, useBrowserWallets } from "./discovery";

const STORAGE_KEY = "namestead.wallet";

export interface Connection {
  address: string;
  /** Undefined for a development account. */
  wallet?: BrowserWallet;
  isOnOurChain: boolean;
  signer(): JsonRpcSigner;
}

interface Wallets {
  wallets: BrowserWallet[];
  connection?: Connection;
  /** Where a wallet is chosen. */
  dialog: RefObject<HTMLDialogElement>;
  /** Takes a wallet, the address of a development account, or nothing to disconnect. */
  choose(choice?: BrowserWallet | string): Promise<void>;
}

const WalletContext = createContext<Wallets>(null as never);

export const useWallet = (): Wallets => useContext(WalletContext);

/** Whether `account` is the one that is connected. */
export const useIsMe = (account: string): boolean =>
  useWallet().connection?.address.toLowerCase() === account.toLowerCase();

export function WalletProvider({ children }: { children: ComponentChildren }): VNode {
  const { manifest, rpcUrl, devAccounts } = useServer();
  const wallets = useBrowserWallets();
  const dialog = useRef<HTMLDialogElement>(null);
  const [choice, setChoice] = useState(() => localStorage.getItem(STORAGE_KEY));
  const [account, setAccount] = useState<{ address: string; chainId: number }>();
  const wallet = wallets.find(({ info }) => info.rdns === choice);

  const readAccount = async ({ provider }: BrowserWallet): Promise<void> => {
    const [[address], chainId] = await Promise.all([
      provider.request({ method: "eth_accounts" }),
      provider.request({ method: "eth_chainId" }),
    ]);
    setAccount(address && { address: getAddress(address.toLowerCase()), chainId: Number(chainId) });
  };

  useEffect(() => {
    if (!wallet) return;
    const refresh = (): void => void readAccount(wallet).catch(() => setAccount(undefined));
    const events = ["accountsChanged", "chainChanged"];
    refresh();
    for (const event of events) wallet.provider.on?.(event, refresh);
    return () => {
      for (const event of events) wallet.provider.removeListener?.(event, refresh);
    };
  }, [wallet]);

  const choose: Wallets["choose"] = async (next) => {
    if (typeof next === "object") {
      await next.provider.request({ method: "eth_requestAccounts" });
      await readAccount(next);
    }
    const id = typeof next === "object" ? next.info.rdns : (next ?? "");
    localStorage.setItem(STORAGE_KEY, id);
    setChoice(id);
  };

  let connection: Connection | undefined;
  if (wallet && account) {
    const { address, chainId } = account;
    connection = {
      address,
      wallet,
      isOnOurChain: chainId === manifest.chainId,
      signer: () => new JsonRpcSigner(new BrowserProvider(wallet.provider), address),
    };
  } else if (choice && rpcUrl && devAccounts.includes(choice)) {
    // The embedded chain holds these keys and signs by itself.
    const network = new Network("embedded", manifest.chainId);
    connection = {
      address: choice,
      isOnOurChain: true,
      signer: () =>
        new JsonRpcSigner(new JsonRpcProvider(rpcUrl, network, { staticNetwork: network }), choice),
    };
  }
  return (
    <WalletContext.Provider value={{ wallets, connection, dialog, choose }}>
      {children}
    </WalletContext.Provider>
  );
}
