import { expect } from "chai";
import { photograph } from "../support/browser";
import { button, connect, page, search, section, see, stack, visit, withPage } from "./fixture";

describe("the pages of an account", () => {
  withPage();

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

  it("lists the names of whoever is connected", async () => {
    const client = stack.client(7);
    await client.register("mine.test", { primary: true });
    await client.register("parked.test", { records: { address: null } });
    await client.register("lent.test", { records: { address: stack.address(6) } });
    await stack.client(6).register("pointing.test", { records: { address: stack.address(7) } });
    const rows = () => section("Names you own").getByRole("listitem").allTextContents();

    await visit("/");
    await page.getByRole("link", { name: "My names" }).click();
    await button("Connect a wallet").click();
    await button(/^Account 7/).click();
    await see("parked.test");
    expect(await rows()).to.deep.equal([
      "lent.testResolves to 0x976E…0aa9",
      "mine.testPrimary",
      "parked.testNo address",
    ]);
    await see("pointing.test", section("Others' names that resolve to you"));
    await photograph(page, "my-names");

    await page.getByLabel("Filter").fill("Park");
    await page.getByText("lent.test").waitFor({ state: "detached" });
    await see("parked.test");
    expect(await rows()).to.have.length(1);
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
});
