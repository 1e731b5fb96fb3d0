import { expect } from "chai";
import { photograph } from "../support/browser";
import {
  button,
  connect,
  copiedBy,
  faults,
  PICTURE_URL,
  page,
  section,
  see,
  sites,
  stack,
  visit,
  withPage,
} from "./fixture";

describe("the page of a name", () => {
  withPage();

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

    await button("Transfer").click();
    await page.getByLabel("New owner").fill(stack.address(3));
    await see("1 subname would stay beneath it");
    await button("Transfer for good").click();
    await see(stack.address(3), section("Ownership"));
    expect(await stack.client(2).getOwner("payroll.test")).to.equal(stack.address(3));
  });

  it("shows the address of a name before a transfer to it, and signs for that address", async () => {
    await stack.client(3).register("heir.test");
    await stack.client(2).register("estate.test");
    await visit("/name/estate.test", 2);
    const sent = await stack.provider.getTransactionCount(stack.address(2));
    await button("Transfer").click();
    const refusals = {
      "nobody.test": "does not resolve to an address",
      "a..test": "is not a valid name",
      "0x12": "is not an address",
    };
    for (const [text, reason] of Object.entries(refusals)) {
      await page.getByLabel("New owner").fill(text);
      await see(reason);
      await page.keyboard.press("Enter");
    }
    await page.getByLabel("New owner").fill("Heir.test");
    await see(`Heir.test resolves to ${stack.address(3)}`);
    await photograph(page, "transfer");

    // The page does not learn that the name has moved on.
    await page.route("/api/resolve?*", () => {});
    await stack.client(3).setRecords("heir.test", { address: stack.address(4) });
    await button("Transfer for good").click();
    await see("Confirmed in block");
    expect(await stack.client(2).getOwner("estate.test")).to.equal(stack.address(3));
    expect(await stack.provider.getTransactionCount(stack.address(2))).to.equal(sent + 1);
  });

  it("shows coins by symbol and each change with its transaction, and copies them", async () => {
    const [client, btc] = [stack.client(5), "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4"];
    const records = { "text.avatar": PICTURE_URL, "text.description": "Builds the settlement service" };
    await client.register("alice.test", { records, primary: true });
    for (const label of ["pay", "vault"]) await client.createSubname("alice.test", label);
    await client.setRecords("alice.test", { "text.url": "https://example.com/alice" });
    const { hash } = await client.setRecords("alice.test", { "coin.0": btc, "coin.base": stack.address(5) });
    await visit("/name/alice.test", 5);
    await see("BTC address set", section("History"));
    expect(await section("Records").getByRole("term").allTextContents()).to.include.members(["BTC", "BASE"]);
    await see("vault.alice.test");
    await photograph(page, "name");

    expect(await copiedBy("Copy coin.btc")).to.equal(btc);
    expect(await copiedBy(/^Copy transaction/)).to.equal(hash);
    // As on a page that is served over plain http.
    await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
    expect(await copiedBy("Copy the owner")).to.equal(stack.address(5));

    await button("Edit records").click();
    await button("+ Add a record").click();
    await page.getByLabel("Key 7", { exact: true }).fill("coin.0");
    await page.getByLabel("Value of coin.0").fill(btc);
    await photograph(page, "records");
    await button("Save records").click();
    await see("There are two values for coin.btc.");
    await button("Remove coin.0").click();
    await button("Remove coin.btc").click();
    await button("Save records").click();
    await see("BTC address removed", section("History"));
    expect(await client.getRecord("alice.test", "coin.0")).to.equal(null);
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

  it("fetches an avatar only from an origin that the operator allows, also after a redirect", async () => {
    const { allowed, other } = sites;
    const show = async (url: string, picture: "img" | "span") => {
      await stack.client(9).setRecords("portrait.test", { "text.avatar": url });
      await visit("/name/portrait.test");
      await section("Records").waitFor();
      await page.locator(`.page-title ${picture}.avatar`).waitFor();
    };
    const loaded = () =>
      page.locator(".page-title img").evaluate((img: HTMLImageElement) => img.decode().then(() => img.src));
    await stack.client(9).register("portrait.test");

    for (const url of [PICTURE_URL, `${allowed.url}/me.svg`]) {
      await show(url, "img");
      expect(await loaded()).to.equal(url);
    }
    await show(`${other.url}/me.svg`, "span");
    await see("This server shows no pictures from there.");
    expect(faults).to.deep.equal([]);

    await show(`${allowed.url}/moved?redirect=${other.url}/me.svg`, "span");
    expect(allowed.asked).to.include("/moved");
    expect(other.asked).to.deep.equal([]);
    expect(faults.splice(0).join()).to.include("img-src");
  });
});
