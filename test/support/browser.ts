import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

export function launchChromium() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** A page of its own. `faults` collects script errors, policy violations and requests that leave this machine. */
export async function openPage(browser: Browser, baseURL: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ baseURL, viewport: { width: 1180, height: 800 }, ...options });
  const page = await context.newPage();
  const faults: string[] = [];
  page.setDefaultTimeout(30_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
  );
  page.on(
    "request",
    (request) => /^(http:\/\/127\.0\.0\.1:|data:)/.test(request.url()) || faults.push(request.url()),
  );
  return { page, faults };
}

/** With SCREENSHOTS set to a folder, keeps a picture there. */
export async function photograph(page: Page, name: string) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}

/**
 * Puts a wallet at `window.ethereum`, and announces it (EIP-6963) unless told not to. It starts on another
 * chain and does not know ours. It passes requests to the node, which signs for `address`.
 */
export async function installWallet(page: Page, rpcUrl: string, address: string, { announces = true } = {}) {
  const wallet = {
    chainId: "0x1",
    known: ["0x1"],
    isConnected: false,
    beforeSending: async (): Promise<object | undefined> => undefined,
  };

  await page.exposeFunction("walletRequest", async (method: string, params: Array<{ chainId: string }>) => {
    if (method === "eth_requestAccounts") wallet.isConnected = true;
    if (method.endsWith("ccounts")) return { result: wallet.isConnected ? [address] : [] };
    if (method === "eth_chainId") return { result: wallet.chainId };
    if (method === "wallet_addEthereumChain")
      return { result: wallet.known.push(params[0]!.chainId) && null };
    if (method === "wallet_switchEthereumChain") {
      if (!wallet.known.includes(params[0]!.chainId))
        return { error: { code: 4902, message: "Unknown chain" } };
      wallet.chainId = params[0]!.chainId;
      return { result: null, event: "chainChanged" };
    }
    const error = method === "eth_sendTransaction" ? await wallet.beforeSending() : undefined;
    if (error) return { error };
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    return (
      await fetch(rpcUrl, { method: "POST", headers: { "content-type": "application/json" }, body })
    ).json();
  });

  await page.addInitScript(`
    const listeners = {};
    const provider = {
      on: (event, listener) => (listeners[event] = listener),
      async request({ method, params = [] }) {
        const { result, error, event } = await walletRequest(method, params);
        if (error) throw error;
        listeners[event]?.();
        return result;
      },
    };
    const info = { uuid: "1", rdns: "test.wallet", name: "Test Wallet", icon: "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg'/>" };
    window.ethereum = provider;
    if (${announces}) addEventListener("eip6963:requestProvider", () => dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail: { info, provider } })));
  `);
  return wallet;
}
