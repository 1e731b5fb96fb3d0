import { expect } from "chai";
import { photograph } from "../support/browser";
import { button, page, search, searchBox, section, see, stack, visit, withPage } from "./fixture";

describe("the console's search", () => {
  withPage();

  it("registers a free name with records and primary name in one transaction", async () => {
    const sent = await stack.provider.getTransactionCount(stack.address(1));
    await page.goto("/");
    await button("Connect").click();
    await photograph(page, "connect");
    await button(/^Account 1/).click();
    await search("Treasury");
    await see("treasury.corp is free");
    await photograph(page, "search");
    await page.getByRole("link", { name: "treasury.test" }).click();
    await page.getByLabel("Value of text.url").fill("https://example.com/treasury");
    await page.getByLabel("Make it my primary name").check();
    await photograph(page, "register");
    await button("Register treasury.test").click();

    await section("Records").getByRole("link", { name: "https://example.com/treasury" }).waitFor();
    expect(await stack.client(1).getPrimaryName(stack.address(1))).to.equal("treasury.test");
    expect(await stack.provider.getTransactionCount(stack.address(1))).to.equal(sent + 1);
    await search("treasury.test");
    await see("is taken");
  });

  it("gives a name the address of whoever comes to own it, though it was typed before connecting", async () => {
    await visit("/search?q=early.test");
    await page.getByLabel("Value of text.url").fill("https://example.com/early");
    await button("Connect a wallet").click();
    await button(/^Account 2/).click();
    await button("Register early.test").click();
    await page.waitForURL("/name/early.test");
    expect(await stack.client(2).listRecords("early.test")).to.deep.equal({
      address: stack.address(2),
      "text.url": "https://example.com/early",
    });

    await search("gift.test");
    await page.getByLabel("Value of text.url").fill("https://example.com/gift");
    await page.getByLabel("Owner").fill(stack.address(3));
    await button("Register gift.test").click();
    await page.waitForURL("/name/gift.test");
    const client = stack.client(2);
    expect([await client.getOwner("gift.test"), await client.getAddress("gift.test")]).to.deep.equal([
      stack.address(3),
      stack.address(3),
    ]);

    await search("blank.test");
    await button("Remove address").click();
    await button("Register blank.test").click();
    await page.waitForURL("/name/blank.test");
    expect(await client.getAddress("blank.test")).to.equal(null);
  });

  it("suggests names as they are typed, for the keyboard and the mouse", async () => {
    const option = (name: string) => page.getByRole("option", { name });
    await visit("/");
    await searchBox().pressSequentially("Fle");
    await option("fle.test Free").waitFor();
    await option("fleet.test Registered").waitFor();
    await photograph(page, "suggestions");
    await page.keyboard.press("ArrowUp");
    await page.keyboard.press("Enter");
    await page.waitForURL("/name/fleet.test");
    await section("Ownership").waitFor();

    await searchBox().fill("lighthouse.te");
    await option("lighthouse.test Free").click();
    await see("lighthouse.test is free");

    await searchBox().fill("truck-1");
    await option("truck-10.fleet.test").waitFor();
    await page.keyboard.press("Escape");
    await page.getByRole("listbox").waitFor({ state: "hidden" });
    expect(await searchBox().inputValue()).to.equal("truck-1");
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
});
