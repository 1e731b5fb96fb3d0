import { expect } from "chai";
import { parseEther, parseUnits } from "ethers";
import { devKey } from "../support/anvil";
import type { Deployment } from "../support/deployment";
import { type Geth, startGeth } from "../support/geth";
import { startCli } from "../support/process";
import { allReceipts, deployOnGeth, jsonOf, nameFile, outputOf } from "./fixture";

describe("apply within geth's limits", () => {
  let geth: Geth;
  let chain: Deployment;
  before(async () => {
    geth = await startGeth({ period: 1 });
    chain = await deployOnGeth(geth);
  });
  after(() => geth?.stop());

  it("goes on when geth restarts in the middle, and sends no name twice", async () => {
    const before = await geth.wallet(1).getNonce();
    const run = startCli(["apply", nameFile("restart", 200).path, "--json"], {
      env: { ...chain.env, PRIVATE_KEY: devKey(1) },
    });
    await run.printed(/writes mined/);
    await geth.down();
    await run.printed(/Waiting for the node/);
    await geth.up();

    const { counts, transactions } = JSON.parse(await outputOf(run.finished));
    expect(counts.create).to.equal(200);
    expect(await geth.wallet(1).getNonce()).to.equal(before + transactions);
    expect((await allReceipts(geth)).filter(({ status }) => status !== "0x1")).to.deep.equal([]);
  });

  it("shrinks batches to the cap of one coin on a transaction's fee, where gas is dear", async () => {
    const price = parseUnits("400", "gwei");
    await geth.down();
    await geth.up([`--miner.gasprice=${price}`]);

    const { counts, transactions, gasUsed } = await jsonOf(
      chain,
      2,
      "apply",
      nameFile("dear", 30).path,
      "--max-fee",
      "1000",
    );
    expect(counts.create).to.equal(30);
    expect((BigInt(gasUsed) * price) / parseEther("1")).to.be.within(2n, BigInt(transactions));
  });
});
