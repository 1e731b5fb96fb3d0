import type { Eip1193Provider } from "ethers";
import { useEffect, useState } from "preact/hooks";

/** A wallet as it announces itself (EIP-6963). */
export interface BrowserWallet {
  info: { rdns: string; name: string; icon: string };
  provider: Eip1193Provider & {
    on?(event: string, listener: () => void): void;
    removeListener?(event: string, listener: () => void): void;
  };
}

export function useBrowserWallets(): BrowserWallet[] {
  const [wallets, setWallets] = useState<BrowserWallet[]>([]);
  useEffect(() => {
    const add = (event: Event): void => {
      const wallet = (event as CustomEvent<BrowserWallet>).detail;
      setWallets((known) =>
        known.some(({ info }) => info.rdns === wallet.info.rdns) ? known : [...known, wallet],
      );
    };
    window.addEventListener("eip6963:announceProvider", add);
    window.dispatchEvent(new Event("eip6963:requestProvider"));
    return () => window.removeEventListener("eip6963:announceProvider", add);
  }, []);
  return wallets;
}
