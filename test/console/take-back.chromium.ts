import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { connectContracts } from "../../src/chain/contracts";
import { namehash } from "../../src/names/hash";
import { photograph } from "../support/browser";
import { button, page, section, see, stack, visit, withPage } from "./fixture";

describe("taking names back in the console", () => {
  withPage();

  const note = () => page.getByRole("note");
  const ownersOf = (...names: string[]) => Promise.all(names.map((name) => stack.client(0).getOwner(name)));
  /** Leaves `name` free, with a subname of account 9 two levels beneath it. */
  const abandon = async (name: string) => {
    const { registry } = connectContracts(stack.manifest, await stack.provider.getSigner(9));
    for (const made of [name, `eu.${name}`, `pay.eu.${name}`]) await stack.client(9).register(made);
    for (const freed of [`eu.${name}`, name])
      await (await registry.setOwner(namehash(freed), ZeroAddress)).wait();
  };

  it("shows the owner all that a deletion touches, and then deletes it", async () => {
    await stack.client(3).register("shop.test");
    await stack.client(3).createSubname("shop.test", "till", { owner: stack.address(9) });
    await stack.client(9).setPrimaryName("till.shop.test");
    await visit("/name/shop.test", 3);
    await button("Delete").click();
    await see("This deletes 2 names", note());
    await see("loses the primary name till.shop.test", note());
    await photograph(page, "delete");

    await button("Delete for good").click();
    await see("shop.test is free");
    await see("Confirmed.");
    await photograph(page, "deleted");
    expect(await ownersOf("shop.test", "till.shop.test")).to.deep.equal([null, null]);
    expect(await stack.client(0).getAddress("till.shop.test")).to.equal(null);
  });

  it("lets an owner above reclaim a name, with or without its records", async () => {
    const [client, name] = [stack.client(3), "sam.staff.test"];
    await client.register("staff.test");
    await client.register(name, { owner: stack.address(4), records: { "text.url": "https://example.com" } });
    const reclaim = async (account: number, summary: string) => {
      await page.getByLabel("New owner").fill(stack.address(account));
      await see(summary, note());
      await photograph(page, "reclaim");
      await button("Reclaim for good").click();
      await button("Reclaim").waitFor();
      expect(await client.getOwner(name)).to.equal(stack.address(account));
    };

    await visit(`/name/${name}`, 3);
    await button("Reclaim").click();
    await page.getByLabel("Keep its records").check();
    await reclaim(5, "changes its owner alone");
    expect(await client.getRecord(name, "text.url")).to.equal("https://example.com");
    await button("Reclaim").click();
    await reclaim(6, "deletes its records");
    expect(await client.listRecords(name)).to.deep.equal({});
  });

  it("offers that only to those who have the right", async () => {
    const ask = (name: string, account: string) =>
      fetch(`${stack.url}/api/rights?name=${name}&account=${account}`);
    const may = async (name: string, account: number) =>
      (await (await ask(name, stack.address(account))).json()).mayTakeBack;
    expect([await may("fleet.test", 0), await may("fleet.test", 1), await may("test", 0)]).to.deep.equal([
      true,
      false,
      false,
    ]);
    expect((await ask("fleet.test", "nobody")).status).to.equal(400);
  });

  it("names what an earlier owner left beneath a free name, and deletes it with the registration", async () => {
    await abandon("trap.test");
    await visit("/search?q=trap.test", 4);
    await see("pay.eu.trap.test", note());
    await photograph(page, "leftovers");
    await button("Register trap.test").click();
    await page.waitForURL("/name/trap.test");
    expect(await ownersOf("trap.test", "pay.eu.trap.test")).to.deep.equal([stack.address(4), null]);
    expect(await stack.client(0).getAddress("eu.trap.test")).to.equal(null);
  });

  it("names them for a new subname too, however fast it is typed, and can delete them later", async () => {
    await stack.client(9).register("site.test");
    await abandon("old.site.test");
    await stack.client(9).transfer("site.test", stack.address(4));
    await visit("/name/site.test", 4);
    await button("Add a subname").click();
    await page.getByLabel("Label").evaluate(async (input: HTMLInputElement) => {
      input.value = "old";
      input.dispatchEvent(new Event("input"));
      await Promise.resolve();
      input.form?.requestSubmit();
    });
    await see("Subnames were found beneath old.site.test");
    await page.getByLabel("Delete them once it is registered").uncheck();
    await button("Add").click();
    await button("Add a subname").waitFor();
    expect(await ownersOf("old.site.test", "pay.eu.old.site.test")).to.deep.equal([
      stack.address(4),
      stack.address(9),
    ]);

    await button("Delete all subnames").click();
    await see("This deletes 3 names", note());
    await button("Delete for good").click();
    await see("It has no subnames.");
    expect(await ownersOf("site.test", "pay.eu.old.site.test")).to.deep.equal([stack.address(4), null]);
  });

  it("names the subnames at a transfer, and deletes them first if asked", async () => {
    for (const name of ["sold.test", "www.sold.test"]) await stack.client(3).register(name);
    await visit("/name/sold.test", 3);
    await button("Transfer").click();
    await page.getByLabel("New owner").fill(stack.address(4));
    await see("www.sold.test", note());
    await page.getByLabel("Delete them first").check();
    await button("Transfer for good").click();
    await see(stack.address(4), section("Ownership"));
    expect(await ownersOf("sold.test", "www.sold.test")).to.deep.equal([stack.address(4), null]);
  });

  it("shows a delegate that comes back with the name, and removes it", async () => {
    const [client, name, delegate] = [stack.client(3), "loan.test", stack.address(9)];
    await client.register(name);
    await visit(`/name/${name}`, 3);
    await button("Add a delegate").click();
    await page.getByLabel("Delegate", { exact: true }).fill(delegate);
    await button("Add").click();
    await button(`Remove ${delegate}`).waitFor();

    await client.transfer(name, stack.address(4));
    await button("Show delegates").click();
    await see("Dormant", section("Delegates"));
    await photograph(page, "delegates");
    await stack.client(4).transfer(name, stack.address(3));
    await page.getByText("Dormant").waitFor({ state: "detached" });
    await button(`Remove ${delegate}`).click();
    await see("It has none.", section("Delegates"));
    expect(await client.isDelegate(name, delegate)).to.equal(false);
  });
});
