import { expect } from "chai";
import { photograph } from "../support/browser";
import { button, page, section, see, stack, withPage } from "./fixture";

describe("the console's frame", () => {
  withPage();

  it("shows the overview", async () => {
    await page.goto("/");
    await see(stack.manifest.contracts.ENSRegistry.address, section("Contracts"));
    await button("ensjs").click();
    await see(`${stack.url}/subgraph`);
    await section("Recent activity").getByRole("link").first().waitFor();
    await photograph(page, "overview");
  });

  it("leads from /NAME and /ADDRESS to their pages, and keeps the API's 404s", async () => {
    await page.goto("/Fleet.test");
    await section("Subnames (45)").waitFor();
    expect(page.url()).to.equal(`${stack.url}/name/fleet.test`);
    await page.goto(`/${stack.address(0)}`);
    await section("Primary name").waitFor();
    expect((await page.goto("/nothing"))?.status()).to.equal(404);
    await see("There is no such page.");

    const ask = (path: string, init?: RequestInit) =>
      fetch(stack.url + path, { redirect: "manual", ...init });
    expect((await ask("/café.test")).headers.get("location")).to.equal("/name/caf%C3%A9.test");
    const missing = await Promise.all([
      ...["/favicon.ico", "/nothing", "/a..test", "/%2F%2Fexample.test"].map((path) => ask(path)),
      ...["/api/fleet.test", "/assets/gone.js"].map((path) =>
        ask(path, { headers: { accept: "text/html" } }),
      ),
      ask("/fleet.test", { method: "POST" }),
    ]);
    for (const response of missing)
      expect([response.status, await response.json()], response.url).to.deep.equal([
        404,
        { error: "There is no such route." },
      ]);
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

  it("shows what needs no index while that starts, and the rest once it runs", async () => {
    const status = { ready: false, state: "starting", chains: [], isHeldUp: false };
    await page.route("**/api/status", (route) => route.fulfill({ json: status }));
    await page.route("**/graphql", (route) => route.fulfill({ status: 503, json: { errors: [] } }));
    const refused = page.waitForResponse("**/graphql");
    await page.goto("/");
    await refused;
    await see("The index is still starting");
    await see(stack.manifest.contracts.ENSRegistry.address, section("Contracts"));
    await see("Loading…", section("Recent activity"));
    expect(await page.getByRole("alert").count()).to.equal(1);

    await page.unrouteAll();
    await section("Recent activity").getByRole("link").first().waitFor();
    expect(await page.getByRole("alert").count()).to.equal(0);
  });

  it("runs GraphiQL from local files", async () => {
    await page.goto("/graphql");
    await page.locator(".graphiql-query-editor .CodeMirror").waitFor();
    await button(/^Execute query/).click();
    await see('"domains"', page.locator(".result-window"));
    expect(await page.title()).to.include("GraphiQL");
  });
});
