import { loadFixture, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { parseEther, parseUnits } from "ethers";
import { inSeconds } from "../../../src/chain/time";
import { KEY, mintQuestion, VOTE_LIFETIME, withMints } from "./fixture";

// In 2096, so that it is ahead of the network's clock in every unit.
const START = 4_000_000_000n;
// ethers would ask a block for the price, and cannot read one whose timestamp passes 2^53.
const PRICED = { gasPrice: parseUnits("2", "gwei"), gasLimit: 1_000_000 };

for (const [unit, ticks] of Object.entries({
  seconds: 1n,
  milliseconds: 10n ** 3n,
  microseconds: 10n ** 6n,
  nanoseconds: 10n ** 9n,
})) {
  const nextBlockAt = (seconds: number) => time.setNextBlockTimestamp((START + BigInt(seconds)) * ticks);

  describe(`Ansible: on a chain that stamps blocks in ${unit}`, () => {
    // The other suites share this network and expect seconds.
    afterEach(() => loadFixture(withMints));

    it("keeps a vote for seven days, by the clock that the tools read", async () => {
      const { ansible, mintA, mintB, mintC, alice } = await loadFixture(withMints);
      const question = mintQuestion(alice, true);
      await nextBlockAt(0);
      await expect(ansible.connect(mintA).setMintState(alice, true, PRICED))
        .to.emit(ansible, "VoteCast")
        .withArgs(question, mintA, () => true, inSeconds(START * ticks) + VOTE_LIFETIME);
      await nextBlockAt(VOTE_LIFETIME - 1);
      await ansible.connect(mintB).setMintState(alice, true, PRICED);
      expect(await ansible.votersOn(question)).to.eql([mintA.address, mintB.address]);

      await nextBlockAt(VOTE_LIFETIME);
      await ansible.connect(mintC).setMintState(alice, true, PRICED);
      expect(await ansible.votersOn(question)).to.eql([mintB.address, mintC.address]);
    });

    it("keeps a cap for the whole period", async () => {
      const { ansible, owner } = await loadFixture(withMints);
      await owner.sendTransaction({ to: ansible, value: parseEther("1") });
      await ansible.setFaucetLimits({ maxGasPrice: 1, senderCap: 1, totalCap: 1, period: 3600 });
      for (const [seconds, event] of [
        [0, "Refunded"],
        [3599, "FaucetDry"],
        [3600, "Refunded"],
      ] as const) {
        await nextBlockAt(seconds);
        await expect(ansible.set(owner, KEY, "0x01", PRICED)).to.emit(ansible, event);
      }
    });
  });
}
