import { expect } from "chai";
import { installWallet, photograph } from "../support/browser";
import { button, connect, page, see, stack, visit, withPage } from "./fixture";

describe("wallets in the console", () => {
  withPage();

  it("connects a browser wallet, adds the network, signs in, and shows each state of a transaction", async () => {
    const wallet = await installWallet(page, stack.rpcUrl, stack.address(8));
    await page.goto("/search?q=bridge.test");
    await button("Connect").click();
    await button(/Test Wallet/).waitFor();
    expect(await button("Browser wallet").count()).to.equal(0);
    await button(/Test Wallet/).click();
    await button("Switch network").click();
    await button("Switch network").waitFor({ state: "detached" });
    expect(wallet.known).to.include("0x7a69");

    wallet.beforeSending = async () => {
      await see("Pending: confirm it in your wallet");
      await see(/Waiting for /, page.getByRole("status"));
      return { code: 4001, message: "User rejected the request." };
    };
    await button("Register bridge.test").click();
    await see("Rejected in your wallet.");

    wallet.beforeSending = async () => void (await stack.client(9).register("bridge.test"));
    await button("Register bridge.test").click();
    await see(/^Register bridge.testFailed: /);

    await button(/^0x2361/).click();
    await button("Sign in").click();
    await see("Signed in as 0x2361…1E8f");
  });

  it("finds a wallet that only sets window.ethereum, and stays signed in over a reload", async () => {
    await installWallet(page, stack.rpcUrl, stack.address(8), { announces: false });
    await page.goto("/");
    await connect(/Browser wallet/);
    await button(/^0x2361/).click();
    await button("Sign in").click();
    await see("Signed in as");
    await photograph(page, "signed-in");

    await page.reload();
    await button(/^0x2361/).click();
    await see("Signed in as 0x2361…1E8f");
    await button("Sign out").click();
    await page.reload();
    await button(/^0x2361/).click();
    await button("Sign in").waitFor();
  });

  it("refreshes the token before it expires, and forgets one that has", async () => {
    await page.clock.install();
    await visit("/", 8);
    await button(/^0x2361/).click();
    await button("Sign in").click();
    await see("Signed in as");

    const refreshing = page.waitForResponse("/refresh");
    await page.clock.fastForward("31:00");
    expect((await refreshing).status()).to.equal(200);
    await page.clock.fastForward("02:00:00");
    await button("Sign in").waitFor();
  });
});
