import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { installWallet, launchChromium, openPage, photograph } from "../support/browser";
import { tempFolder } from "../support/process";
import { type Stack, startStack } from "../support/stack";

describe("the console", () => {
  let stack: Stack;
  let browser: Browser;
  let page: Page;
  let faults: string[];

  before(async () => {
    const names = join(tempFolder(), "names.csv");
    writeFileSync(
      names,
      ["name", "fleet.test", ...Array.from({ length: 45 }, (_, i) => `truck-${10 + i}.fleet.test`)].join(
        "\n",
      ),
    );
    [stack, browser] = await Promise.all([startStack(["--names", names]), launchChromium()]);
  });
  after(() => Promise.all([browser.close(), stack.stop()]));

  const open = async (options?: BrowserContextOptions) => {
    ({ page, faults } = await openPage(browser, stack.url, options));
  };
  beforeEach(() => open());
  afterEach(async () => {
    await page.context().close();
    expect(faults).to.deep.equal([]);
  });

  const button = (name: string | RegExp) => page.getByRole("button", { name, exact: true });
  const section = (name: string | RegExp) => page.getByRole("region", { name, exact: true });
  const see = (text: string | RegExp, within: Pick<Page, "getByText"> = page) =>
    within.getByText(text).first().waitFor();
  const connect = async (choice: RegExp) => {
    await button("Connect").click();
    await button(choice).click();
  };
  const search = async (text: string) => {
    await page.getByRole("searchbox").fill(text);
    await page.keyboard.press("Enter");
  };

  it("registers a free name with records and primary name in one transaction", async () => {
    await page.goto("/");
    await button("Connect").click();
    await photograph(page, "connect");
    await button(/^Account 1/).click();
    await search("Treasury");
    await see("treasury.test is free");
    await page.getByLabel("Value of text.url").fill("https://example.com/treasury");
    await page.getByLabel("Make it my primary name").check();
    await photograph(page, "register");
    await button("Register treasury.test").click();

    await page.waitForURL("/name/treasury.test");
    await section("Records").getByRole("link", { name: "https://example.com/treasury" }).waitFor();
    expect(await stack.client(1).getPrimaryName(stack.address(1))).to.equal("treasury.test");
    expect(await stack.provider.getTransactionCount(stack.address(1))).to.equal(1);
    await search("treasury.test");
    await see("is taken");
  });

  it("lets the owner edit records, add a subname and transfer", async () => {
    await stack
      .client(2)
      .register("payroll.test", { records: { "text.email": "pay@example.com" }, primary: true });
    await page.goto("/name/payroll.test");
    await see("pay@example.com");
    expect(await button("Edit records").count()).to.equal(0);
    await connect(/^Account 2/);

    await button("Edit records").click();
    await button("Remove text.email").click();
    await button("+ Add a record").click();
    await page.getByLabel("Key 2", { exact: true }).fill("contenthash");
    await page.getByLabel("Value of contenthash").fill("Salaries, paid monthly");
    await button("Save records").click();
    await see("is not a contenthash");
    await page.getByLabel("Key 2", { exact: true }).fill("text.description");
    await button("Save records").click();
    await button("Edit records").waitFor();
    expect(await stack.client(2).listRecords("payroll.test")).to.deep.equal({
      address: stack.address(2),
      "text.description": "Salaries, paid monthly",
    });

    // The field has the focus before the next frame, so that no key is lost.
    const focused = await button("Add a subname").evaluate(async (opener: HTMLElement) => {
      opener.click();
      await Promise.resolve();
      return document.activeElement?.getAttribute("name");
    });
    expect(focused).to.equal("label");
    await page.keyboard.type("bonus");
    await page.keyboard.press("Enter");
    await see("bonus.payroll.test", section(/^Subnames/));
    await page.getByRole("status").locator("div").waitFor({ state: "detached" });
    await photograph(page, "name");

    await button("Transfer").click();
    await page.getByLabel("New owner").fill(stack.address(3));
    await button("Transfer for good").click();
    await see(stack.address(3), section("Ownership"));
    expect(await stack.client(2).getOwner("payroll.test")).to.equal(stack.address(3));
  });

  it("lets an account edit its entries and choose what mints may do", async () => {
    const [client, address] = [stack.client(4), stack.address(4)];
    await stack.client(0).kv.set("plan", "gold", { account: address });
    await page.goto("/");
    await connect(/^Account 4/);
    await search(address);
    await see("It owns no names.");
    await see("by the mint", section("History of entries"));

    await button("Add an entry").click();
    await page.getByLabel("Key").fill("theme");
    await page.getByLabel("Value").fill("dark");
    await button("Save entry").click();
    await button("Edit theme").waitFor();
    await photograph(page, "account");
    await button("Delete plan").click();
    await see("plan deleted");

    await page.getByLabel("Default access").selectOption("Write only");
    await button("Save").click();
    await button("Save").waitFor({ state: "detached" });
    expect(await client.kv.getAccess(address)).to.include({ canWrite: true, canDelete: false });
    expect([await client.kv.getText(address, "theme"), await client.kv.get(address, "plan")]).to.deep.equal([
      "dark",
      null,
    ]);
  });

  it("lets a mint vote", async () => {
    for (const mint of [5, 6]) await stack.client(0).mints.appoint(stack.address(mint));
    await stack.client(5).mints.appoint(stack.address(7));
    await page.goto("/mints");
    await connect(/^Account 6/);
    await see("1 of 2 votes");
    await photograph(page, "mints");
    await button("Vote").click();

    await see("No vote is open.");
    expect((await stack.client(0).mints.list()).mints).to.include(stack.address(7));
  });

  it("connects a browser wallet, adds the network, signs in, and shows each state of a transaction", async () => {
    const wallet = await installWallet(page, stack.rpcUrl, stack.address(8));
    await page.goto("/search?q=bridge");
    await connect(/Test Wallet/);
    await button("Switch network").click();
    await button("Switch network").waitFor({ state: "detached" });
    expect(wallet.known).to.include("0x7a69");

    wallet.beforeSending = async () => {
      await see("Pending: confirm it in your wallet");
      return { code: 4001, message: "User rejected the request." };
    };
    await button("Register bridge.test").click();
    await see("Rejected in your wallet.");

    wallet.beforeSending = async () => void (await stack.client(9).register("bridge.test"));
    await button("Register bridge.test").click();
    await see(/^Register bridge.testFailed: /);

    await button(/^0x2361/).click();
    await button("Sign in").click();
    await see(`Signed in as ${stack.address(8)}`);
  });

  it("shows strangers' records as text, and links only http(s)", async () => {
    const records = {
      "text.<b>key</b>": "<img src=x onerror=alert(1)>",
      "text.url": "javascript:alert(1)",
      "text.site": "http://example.com/",
    };
    await stack.client(9).register("stranger.test", { records: { ...records, address: null } });
    await page.goto("/name/stranger.test");

    await see("<img src=x onerror=alert(1)>", section("Records"));
    expect(await page.locator("main img, main b").count()).to.equal(0);
    expect(await section("Records").getByRole("link").allTextContents()).to.deep.equal([
      "http://example.com/",
    ]);
  });

  it("pages long lists, with a URL for each page", async () => {
    const shown = () => section("Subnames (45)").locator("li .name").allTextContents();
    await page.goto("/name/fleet.test");
    await section("Subnames (45)").getByRole("link", { name: "Next" }).click();
    await page.reload();
    await see("truck-30.fleet.test");
    expect(await shown())
      .to.have.length(20)
      .and.to.include("truck-49.fleet.test");

    await section("Subnames (45)").getByRole("link", { name: "Previous" }).click();
    await see("truck-10.fleet.test");
    await search("ck-5");
    await see("truck-54.fleet.test", section("Names that match"));
    await search("no such");
    await see("is not a valid name");
  });

  it("shows the overview, and fits a phone in the dark", async () => {
    await page.goto("/");
    await see(stack.manifest.contracts.ENSRegistry.address, section("Contracts"));
    await button("ensjs").click();
    await see(`${stack.url}/subgraph`);
    await section("Recent activity").getByRole("link").first().waitFor();
    await photograph(page, "overview");

    await page.context().close();
    await open({ viewport: { width: 360, height: 740 }, colorScheme: "dark" });
    for (const path of ["/", "/mints", `/account/${stack.address(0)}`, "/search?q=free", "/name/resolver"]) {
      await page.goto(path);
      await page.locator("section li, section dd, section input").first().waitFor();
      expect(await page.evaluate("document.documentElement.scrollWidth"), path).to.equal(360);
    }
    await photograph(page, "phone");
  });

  it("says when the server cannot be reached, and recovers", async () => {
    await page.goto("/");
    await see("Recent activity");
    await page.context().setOffline(true);
    await see("The server cannot be reached. Trying again");
    await page.context().setOffline(false);
    await page.locator(".banner").waitFor({ state: "detached" });
    expect(await section("Contracts").count()).to.equal(1);
  });

  it("runs GraphiQL from local files", async () => {
    await page.goto("/graphql");
    await page.locator(".graphiql-query-editor .CodeMirror").waitFor();
    await button(/^Execute query/).click();
    await see('"domains"', page.locator(".result-window"));
    expect(await page.title()).to.include("GraphiQL");
  });
});
