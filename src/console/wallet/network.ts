import type { ConsoleConfig } from "../../server/console-api";
import type { BrowserWallet } from "./discovery";

/** Whether the user said no in their wallet, however deep ethers or the SDK has wrapped that. */
export function isRejection(error: unknown): boolean {
  const { code, cause } = (error ?? {}) as { code?: unknown; cause?: unknown };
  return code === 4001 || code === "ACTION_REJECTED" || (cause !== undefined && isRejection(cause));
}

/** Asks the wallet to switch to our chain, and to add it when it does not know it. */
export async function switchNetwork(
  { provider }: BrowserWallet,
  { manifest, rpcUrl }: ConsoleConfig,
): Promise<void> {
  const chainId = `0x${manifest.chainId.toString(16)}`;
  const askToSwitch = (): Promise<unknown> =>
    provider.request({ method: "wallet_switchEthereumChain", params: [{ chainId }] });
  try {
    await askToSwitch();
  } catch (error) {
    // The code for an unknown chain is 4902, but not in every wallet.
    if (isRejection(error)) throw error;
    if (!rpcUrl)
      throw new Error(
        `Add chain ${manifest.chainId} to your wallet first. This server's operator has its RPC URL.`,
      );

    const chain = {
      chainId,
      chainName: `Namestead (chain ${manifest.chainId})`,
      rpcUrls: [rpcUrl],
      nativeCurrency: { name: "Ether", symbol: "ETH", decimals: 18 },
    };
    await provider.request({ method: "wallet_addEthereumChain", params: [chain] });
    await askToSwitch();
  }
}
