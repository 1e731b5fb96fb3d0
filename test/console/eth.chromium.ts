import { expect } from "chai";
import { id } from "ethers";
import type { Browser, Page } from "playwright-core";
import { seedEthName } from "../../src";
import { connectEth } from "../../src/chain/eth";
import { devAccount } from "../../src/stack/dev-accounts";
import { launchChromium, openPage, photograph } from "../support/browser";
import { mined } from "../support/old-ens";
import { type Stack, startStack } from "../support/stack";

const DAY = 86_400;

// These tests move the chain's clock, so they have a stack of their own.
describe("the console with .eth", () => {
  let stack: Stack;
  let browser: Browser;
  let page: Page;
  let faults: string[];

  before(async () => {
    [stack, browser] = await Promise.all([startStack(["--eth"]), launchChromium()]);
  });
  after(() => Promise.all([browser?.close(), stack?.stop()]));
  beforeEach(async () => {
    ({ page, faults } = await openPage(browser, stack.url));
  });
  afterEach(async () => {
    await page.context().close();
    expect(faults).to.deep.equal([]);
  });

  const wallet = (account: number) => devAccount(account).connect(stack.provider);
  const seed = (account: number, name: string, options?: Parameters<typeof seedEthName>[3]) =>
    seedEthName(stack.manifest, wallet(account), name, options);
  const status = (name: string) => stack.client(0).getStatus(name);
  const button = (name: string | RegExp) => page.getByRole("button", { name, exact: true });
  const see = (text: string | RegExp) => page.getByText(text).first().waitFor();

  async function visit(path: string, account?: number) {
    await stack.caughtUp({ anvil: stack, manifest: stack.manifest });
    await page.goto(path);
    if (account === undefined) return;
    await button("Connect").click();
    await button(new RegExp(`^Account ${account}`)).click();
  }

  async function photographBothWidths(name: string) {
    await page.locator(".loading").first().waitFor({ state: "detached" });
    await photograph(page, `eth-${name}`);
    await page.setViewportSize({ width: 360, height: 740 });
    await photograph(page, `eth-${name}-phone`);
    expect(await page.evaluate("document.documentElement.scrollWidth"), name).to.equal(360);
    await page.setViewportSize({ width: 1180, height: 800 });
  }

  it("shows the price, and finishes a registration after a reload with the same commitment", async () => {
    await visit("/search?q=ab.eth", 1);
    await see("ab.eth is too short");
    await page.goto("/search?q=alice");
    await page.locator("p", { hasText: "alice.eth is free" }).getByText("Register it").click();
    await page.getByLabel("Duration").selectOption("2 years");
    await see("It costs 0.005 of the chain's coin for 2 years");
    await page.getByLabel("Make it my primary name").check();
    await photographBothWidths("register");
    await button("Register alice.eth").click();
    await see("Waiting 60 seconds");

    await page.reload();
    await see("You began to register it");
    await photographBothWidths("resume");
    await stack.provider.send("evm_increaseTime", [60]);
    await button("Finish registering").click();
    await see(/^Registered to alice.eth until/);

    const { controller } = connectEth(stack.manifest, stack.provider)!;
    expect(await stack.provider.getTransactionCount(stack.address(1))).to.equal(2);
    expect(await stack.provider.getBalance(controller)).to.equal(5n * 10n ** 15n);
    expect(
      await page.evaluate("Object.keys(localStorage).filter((key) => key.endsWith('alice.eth'))"),
    ).to.deep.equal([]);
  });

  it("renews and wraps a name, edits it, gives it a subname, and unwraps it", async () => {
    const { expiry } = await seed(2, "bobby.eth");
    await visit("/name/bobby.eth", 2);
    await button("Renew").click();
    await see("It costs 0.0025");
    await button("Pay and renew").click();
    await see("Renewed until");
    expect((await status("bobby.eth")).expiry).to.equal(expiry + 365 * DAY);

    await button("Wrap").click();
    await button("Wrap it").click();
    await see("Wrapped for");
    await see("parent-cannot-control");
    await button("Edit records").click();
    await page.getByRole("region", { name: "Records" }).getByRole("textbox").last().fill(stack.address(9));
    await button("Save records").click();
    await button("Edit records").waitFor();
    await button("Add a subname").click();
    await page.getByLabel("Label").fill("pay");
    await button("Add").click();
    await button("Add a subname").waitFor();
    await page.getByRole("link", { name: "pay.bobby.eth" }).waitFor();
    await photographBothWidths("wrapped");
    expect(await stack.client(0).getAddress("bobby.eth")).to.equal(stack.address(9));
    expect(await status("pay.bobby.eth")).to.include({ wrapped: true, owner: stack.address(2) });

    await page.goto("/name/pay.bobby.eth");
    await button("Delete").click();
    await see("This deletes 1 name");
    await button("Delete for good").click();
    await see("is not registered");

    await page.goto("/name/bobby.eth");
    await button("Unwrap").click();
    await button("Unwrap it").click();
    await see("Unwrapped to");
    expect(await status("bobby.eth")).to.include({ wrapped: false, owner: stack.address(2) });
  });

  it("lets the holder of a token take over from the manager, and transfer it", async () => {
    await seed(3, "carol.eth");
    const { registrar } = connectEth(stack.manifest, wallet(3))!;
    await mined(registrar.transferFrom(stack.address(3), stack.address(4), id("carol")));
    await visit("/names", 4);
    await page.getByRole("link", { name: "carol.eth" }).click();
    await button("Become its manager").click();
    await button("Edit records").waitFor();
    await button("Transfer").click();
    await page.getByLabel("New owner").fill(stack.address(5));
    await button("Transfer for good").click();
    await page.locator(".notice.confirmed", { hasText: "Transfer carol.eth" }).waitFor();
    expect(await status("carol.eth")).to.include({ owner: stack.address(5), manager: stack.address(5) });
  });

  it("says what fuses and the grace period forbid, and frees a name that has lapsed", async () => {
    await seed(6, "locked.eth", { fuses: 1 + 4 + 32 });
    await seed(6, "gone.eth", { duration: 28 * DAY });
    await stack.client(6).createSubname("gone.eth", "www");
    await stack.client(6).setPrimaryName("www.gone.eth");
    await seed(6, "late.eth", { wrapped: true, duration: 100 * DAY });
    await stack.provider.send("evm_increaseTime", [120 * DAY]);
    await stack.provider.send("evm_mine", []);

    await visit("/names", 6);
    await see("There is none, so apps show the address");
    const rows = page.getByRole("region", { name: "Names you own" }).getByRole("listitem");
    await rows.first().waitFor();
    expect((await rows.allInnerTexts()).join().replace(/\s+/g, " ")).to.match(
      /^gone.eth Lapsed,late.eth Expired,locked.eth Until .*,www.gone.eth Lapsed$/,
    );
    await photographBothWidths("my-names");

    await page.goto("/name/locked.eth");
    await see("It cannot be transferred");
    await see("It can get no new subnames");
    await photographBothWidths("locked");
    expect(await button(/^(Unwrap|Delete|Transfer)$/).count()).to.equal(0);

    await page.goto("/name/late.eth");
    await see("it cannot be edited, transferred or unwrapped");
    await photographBothWidths("grace");
    expect(await button(/^(Unwrap|Edit records|Transfer)$/).count()).to.equal(0);
    await button("Renew").click();
    await see("It costs");
    await button("Pay and renew").click();
    await button("Edit records").waitFor();

    await page.goto("/name/www.gone.eth");
    await see("A name above it has lapsed");
    await page.goto("/name/gone.eth");
    await see("is a premium that halves each day");
    await see("1 subname would stay beneath it");
    await photographBothWidths("lapsed");
    await button("Register gone.eth").click();
    await see("Waiting 60 seconds");
    await stack.provider.send("evm_increaseTime", [60]);
    await stack.provider.send("evm_mine", []);
    await page.locator(".notice.confirmed").waitFor();
    expect(await status("gone.eth")).to.include({ state: "active", owner: stack.address(6) });
    expect((await status("www.gone.eth")).state).to.equal("free");
  });
});
