import type { Eip1193Provider } from "ethers";
import { useEffect, useState } from "preact/hooks";

/** A wallet as it announces itself (EIP-6963). */
export interface BrowserWallet {
  info: { rdns: string; name: string; icon?: string };
  provider: Eip1193Provider & {
    on?(event: string, listener: () => void): void;
    removeListener?(event: string, listener: () => void): void;
  };
}

const INJECTED = { rdns: "window.ethereum", name: "Browser wallet" };

/** A wallet may set `window.ethereum` late, and most do not say so. A click is the last chance before the list is shown. */
const CHANCES = ["ethereum#initialized", "load", "click"];

/** The wallets that announce themselves, and the one at `window.ethereum` unless it is among them. */
export function useBrowserWallets(): BrowserWallet[] {
  const [announced, setAnnounced] = useState<BrowserWallet[]>([]);
  const [injected, setInjected] = useState<BrowserWallet>();

  useEffect(() => {
    const add = (event: Event): void => {
      const wallet = (event as CustomEvent<BrowserWallet>).detail;
      setAnnounced((known) =>
        known.some(({ info }) => info.rdns === wallet.info.rdns) ? known : [...known, wallet],
      );
    };
    const look = (): void => {
      const provider = (window as { ethereum?: BrowserWallet["provider"] }).ethereum;
      if (typeof provider?.request === "function")
        setInjected((known) => (known?.provider === provider ? known : { info: INJECTED, provider }));
    };
    const listening = new AbortController();
    const { signal } = listening;
    window.addEventListener("eip6963:announceProvider", add, { signal });
    for (const chance of CHANCES) window.addEventListener(chance, look, { signal });
    window.dispatchEvent(new Event("eip6963:requestProvider"));
    look();
    return () => listening.abort();
  }, []);

  return injected && announced.every(({ provider }) => provider !== injected.provider)
    ? [...announced, injected]
    : announced;
}
