import { expect } from "chai";
import { writeGenesis } from "../../src";
import { devAccount } from "../../src/stack/dev-accounts";
import { startAnvil } from "../support/anvil";
import { launchChromium, openPage } from "../support/browser";
import { deployOn } from "../support/deployment";
import { genesisFile, plainGenesis } from "../support/genesis";
import { stopAfterEach } from "../support/resources";
import { startServer } from "../support/server";

describe("the console, on a chain that has ENS from genesis", () => {
  const use = stopAfterEach();

  it("shows a first name's owner and history, without a made-up date or transaction", async () => {
    const { path, out } = genesisFile(plainGenesis());
    const owner = devAccount(5).address;
    await writeGenesis(path, { owner, out });
    const deployment = await deployOn(use(await startAnvil("--init", out)));
    const server = use(await startServer(deployment));
    await server.caughtUp(deployment);

    const browser = await launchChromium();
    use({ stop: () => browser.close() });
    const { page, faults } = await openPage(browser, server.url);
    await page.goto("/name/resolver");
    await page.locator(".stamp", { hasText: "At genesis" }).first().waitFor();
    const text = await page.locator("main").innerText();
    expect(text).to.include(owner).and.to.include(deployment.manifest.contracts.PublicResolver.address);
    expect(text).not.to.match(/, 19(69|70)|0x0000…0000/);
    expect(faults).to.deep.equal([]);
  });
});
