import { expect } from "chai";
import { propose } from "../../src";
import { applyNameFile } from "../../src/bulk/apply/apply-file";
import { csv, numbered } from "../bulk/fixture";
import { deployOn } from "../support/deployment";
import { type Geth, startGeth } from "../support/geth";
import { deploySafe } from "./safe";

describe("propose, on geth", () => {
  let geth: Geth;
  before(async () => {
    geth = await startGeth();
  });
  after(() => geth.stop());

  it("sizes batches for a chain whose storage is dearer than Anvil's", async () => {
    const safe = await deploySafe(geth.wallet(0));
    const { manifest } = await deployOn(geth, { owner: safe.address });
    const path = csv("name", ...numbered(100, (index) => `n${index}.test`));
    const apply = () =>
      propose(geth.provider, safe.address, (signer) => applyNameFile(path, manifest, signer));

    const batches = await apply();
    expect(batches.length).to.be.above(1);
    await safe.execute(...batches);
    expect(await apply()).to.deep.equal([]);
  });
});
