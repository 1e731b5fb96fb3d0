import { expect } from "chai";
import { photograph } from "../support/browser";
import { PICTURE_URL, page, stack, visit, withPage } from "./fixture";

describe("the console on a phone, in the dark", () => {
  withPage({ viewport: { width: 360, height: 740 }, colorScheme: "dark" });

  it("fits every page", async () => {
    const name = `${"long".repeat(12)}.test`;
    const records = {
      "text.avatar": PICTURE_URL,
      "text.url": `https://example.com/${name}`,
      "coin.op": stack.address(0),
    };
    await stack.client(0).register(name, { records, primary: true });
    await visit("/", 0);
    const pages = {
      overview: "/",
      mints: "/mints",
      "my-names": "/names",
      account: `/account/${stack.address(0)}`,
      search: "/search?q=free",
      name: `/name/${name}`,
    };
    for (const [title, path] of Object.entries(pages)) {
      await page.goto(path);
      await page.locator("section li, section dd, section input").first().waitFor();
      await page.locator(".loading").first().waitFor({ state: "detached" });
      await photograph(page, `phone-${title}`);
      expect(await page.evaluate("document.documentElement.scrollWidth"), path).to.equal(360);
    }
  });
});
