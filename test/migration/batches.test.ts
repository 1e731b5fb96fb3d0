import { expect } from "chai";
import { id, namehash, toQuantity, ZeroAddress, ZeroHash } from "ethers";
import { connectContracts, ENSRegistry__factory } from "../../src/chain/contracts";
import { migrate } from "../../src/migration/migrate";
import { apply, csv, numbered, useChain } from "../bulk/fixture";
import { startAnvil } from "../support/anvil";
import { deployOn } from "../support/deployment";
import { deployOldEns, mined } from "../support/old-ens";
import { startReleased } from "../support/released";

const BLOCK_GAS = 6_000_000;
const NAMES = 200;

async function startToday() {
  const anvil = await startAnvil();
  return deployOn(anvil, { oldRegistry: (await deployOldEns(anvil.wallet(0))).address });
}

for (const [generation, start] of Object.entries({
  "today's": startToday,
  "the released": () => startReleased({ oldRegistry: true }),
})) {
  describe(`batches for ${generation} registry`, () => {
    const chain = useChain(start);

    /** Each batch is mined alone, and two are meant to fill a block. The last has only what is left. */
    async function expectFullBatches(send: () => Promise<{ transactions: number }>) {
      const { provider } = chain.anvil;
      await provider.send("evm_setBlockGasLimit", [toQuantity(BLOCK_GAS)]);
      await provider.send("evm_mine", []);
      const before = await provider.getBlockNumber();
      const { transactions } = await send();
      expect(transactions).to.be.above(2);
      for (let index = 1; index < transactions; index++) {
        const { gasUsed } = (await provider.getBlock(before + index))!;
        expect((2 * Number(gasUsed)) / BLOCK_GAS, `batch ${index}`).to.be.within(0.8, 1);
      }
    }

    it("are full in migrate, for names with a resolver and without", async () => {
      const admin = chain.anvil.wallet(0);
      const old = ENSRegistry__factory.connect(chain.manifest.oldRegistry!, admin);
      const { multicall } = connectContracts(chain.manifest, admin);
      await mined(old.setSubnodeOwner(ZeroHash, id("many"), multicall));
      const calls = Array.from({ length: NAMES }, (_, index) => ({
        target: old.target,
        allowFailure: false,
        callData: old.interface.encodeFunctionData("setSubnodeRecord", [
          namehash("many"),
          id(`${index}`),
          chain.address(1),
          index < NAMES / 3 ? chain.address(2) : ZeroAddress,
          0,
        ]),
      }));
      await mined(multicall.aggregate3(calls, { gasLimit: 15_000_000 }));
      await expectFullBatches(() => migrate(chain.manifest, admin));
    });

    it("are full in apply", async () => {
      const path = csv("name,address", ...numbered(NAMES / 2, (i) => `n${i}.test,${chain.address(2)}`));
      await expectFullBatches(() => apply(chain, 1, path));
    });
  });
}
