import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { startAnvil } from "../support/anvil";
import baseline from "./gas-baseline.json";
import { measureEthGas } from "./support/eth-gas";
import { measureGas } from "./support/gas";

const SNAPSHOT = join(__dirname, "../../gas-snapshot.json");

describe("gas", () => {
  const measured: Record<string, number> = {};

  before(async () => {
    for (const measure of [measureGas, measureEthGas]) {
      const anvil = await startAnvil("--hardfork", "cancun");
      try {
        Object.assign(measured, await measure(anvil));
      } finally {
        await anvil.stop();
      }
    }
    if (process.env.UPDATE_GAS_SNAPSHOT === "1")
      writeFileSync(SNAPSHOT, `${JSON.stringify(measured, null, 2)}\n`);
  });

  it("matches the snapshot", () => {
    expect(measured).to.deep.equal(
      JSON.parse(readFileSync(SNAPSHOT, "utf8")),
      "Gas has changed. If that is intended, run this test with UPDATE_GAS_SNAPSHOT=1 and update docs/gas.md",
    );
  });

  for (const [call, { gas, limit }] of Object.entries(baseline)) {
    it(`keeps ${call} within ${limit} times the baseline's ${gas}`, () => {
      expect(measured[call]).to.be.at.most(Math.floor(gas * limit));
    });
  }
});
