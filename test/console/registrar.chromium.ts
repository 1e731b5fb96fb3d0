import { expect } from "chai";
import { photograph } from "../support/browser";
import { button, page, search, section, see, stack, visit, withPage } from "./fixture";

describe("a managed registrar in the console", () => {
  withPage();

  it("lets its admin choose issuers, members and reserved names", async () => {
    const { registrar } = stack.client(0);
    await stack.client(4).register("hr.test");
    await visit("/", 0);
    await page.getByRole("link", { name: "Registrar", exact: true }).click();

    await button("Add issuers").click();
    await page.getByLabel("Accounts").fill("hr.test");
    await see(`hr.test resolves to ${stack.address(4)}`);
    await button("Add").click();
    await section("Issuers (1)").waitFor();

    await button("Add members").click();
    await page.getByLabel("Accounts").fill([5, 6, 7].map(stack.address).join("\n"));
    await button("Add").click();
    await button(`Remove ${stack.address(7)}`).click();
    await section("Members (2)").waitFor();

    await button("Reserve names").click();
    await page.getByLabel("Labels or names").fill("payroll\nlegal.test");
    await button("Reserve").click();
    await see("legal.test is not directly under .corp.");
    await page.getByLabel("Labels or names").fill("Payroll\nlegal.corp\nspare");
    await button("Reserve").click();
    await button("Release spare.corp").click();
    await section("Reserved names (2)").waitFor();
    await photograph(page, "registrar");

    const { issuers, members, reserved } = await registrar.show("corp");
    expect(issuers).to.deep.equal([stack.address(4)]);
    expect(members).to.have.members([5, 6].map(stack.address));
    expect(reserved).to.have.members(["payroll.corp", "legal.corp"]);

    await page.getByRole("link", { name: ".test", exact: true }).click();
    await see("Anyone may register any free name.");
  });

  it("says whom to ask before anything is signed, and lets a member register", async () => {
    const { registrar } = stack.client(0);
    await registrar.reserve(["board.corp", ...Array.from({ length: 25 }, (_, i) => `zone-${10 + i}.corp`)]);
    await visit("/search?q=dana.corp", 1);
    await see(stack.address(0), page.getByRole("alert"));
    expect(await button("Register dana.corp").count()).to.equal(0);
    await photograph(page, "refused");

    await registrar.allow("corp", stack.address(1));
    await button("Register dana.corp").click();
    await page.waitForURL("/name/dana.corp");
    await search("board.corp");
    await see("reserved", page.getByRole("alert"));

    await page.getByRole("link", { name: "Who may register" }).click();
    await page.getByLabel("Filter reserved names").fill("zone-34");
    await see("zone-34.corp");
    expect(await button(/^(Release|Reserve|Add|Remove|Hand over)/).count()).to.equal(0);
  });

  it("lets an issuer register for another, and take the name back", async () => {
    await stack.client(0).registrar.allow("corp", stack.address(2), { issuer: true });
    await visit("/name/erin.corp", 2);
    await page.getByLabel("Owner").fill(stack.address(9));
    await button("Register erin.corp").click();
    await see(stack.address(9), section("Ownership"));
    await button("Delete").click();
    await see("This deletes 1 name");
    await button("Delete for good").click();
    await see("Confirmed.");
    await see("erin.corp is free");
  });

  it("lets its admin hand it over", async () => {
    await visit("/registrar/corp", 0);
    await button("Hand over").click();
    await page.getByLabel("New admin").fill(stack.address(3));
    await button("Hand over for good").click();
    await see(stack.address(3), section("Managed"));
    await stack.client(3).registrar.setAdmin("corp", stack.address(0));
  });
});
