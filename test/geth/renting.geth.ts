import { expect } from "chai";
import { createClient } from "../../src";
import { deployOn } from "../support/deployment";
import { startGeth } from "../support/geth";
import { stopAfterEach } from "../support/resources";

describe("renting a .eth name on a geth that mines on demand", () => {
  const use = stopAfterEach();

  it("waits out the commitment, and moves the clock with an empty transaction", async () => {
    const geth = use(await startGeth());
    await geth.fund(geth.wallet(1).address);
    const { manifest } = await deployOn(geth, { eth: true });
    const lines: string[] = [];
    const client = createClient(manifest, geth.wallet(1), { onProgress: (line) => lines.push(line) });

    await client.register("alice.eth", { primary: true });
    expect(lines.join("\n")).to.include("an empty transaction");
    expect(await client.getPrimaryName(geth.wallet(1).address)).to.equal("alice.eth");
  });
});
