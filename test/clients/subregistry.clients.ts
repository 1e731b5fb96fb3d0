import { join } from "node:path";
import { expect } from "chai";
import { startTwoChains } from "../gateway/fixture";
import { stopAfterEach } from "../support/resources";
import { runPython } from "./run";

describe("a linked subregistry, in web3.py", () => {
  const started = stopAfterEach();

  it("resolves from the root chain", async () => {
    const { root } = started(await startTwoChains({ wellKnown: true }));
    const [script, address] = [join(__dirname, "web3py/read.py"), root.address(2)];
    const found = await runPython(script, root.anvil.url, "www.shop.test", "none.shop.test", address);
    expect(JSON.parse(found)).to.deep.equal({
      address,
      url: "https://www.example",
      unknown: null,
      name: "www.shop.test",
    });
  });
});
