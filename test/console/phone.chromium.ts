import { expect } from "chai";
import { photograph } from "../support/browser";
import { button, PICTURE_URL, page, see, stack, visit, withPage } from "./fixture";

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
    await stack.client(0).createSubname(name, "www");
    await visit("/", 0);
    const pages = {
      overview: "/",
      mints: "/mints",
      registrar: "/registrar",
      "my-names": "/names",
      account: `/account/${stack.address(0)}`,
      search: "/search?q=free.test",
      name: `/name/${name}`,
    };
    for (const [title, path] of Object.entries(pages)) {
      await page.goto(path);
      await page.locator("section li, section dd, section input").first().waitFor();
      await page.locator(".loading").first().waitFor({ state: "detached" });
      await photograph(page, `phone-${title}`);
      expect(await page.evaluate("document.documentElement.scrollWidth"), path).to.equal(360);
    }

    for (const form of ["Edit records", "Transfer", "Delete"]) await button(form).click();
    await page.getByLabel("New owner").fill(name);
    await see("resolves to");
    await see("This deletes 2 names");
    await photograph(page, "phone-forms");
    expect(await page.evaluate("document.documentElement.scrollWidth")).to.equal(360);
  });
});
