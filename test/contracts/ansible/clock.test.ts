import { loadFixture, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { parseEther } from "ethers";
import { KEY, mintQuestion, VOTE_LIFETIME, withMints } from "./fixture";

// As nanoseconds this is early in 1970: ethers cannot read a block whose timestamp passes 2^53.
const START = 2_000_000n;
const nextBlockAt = (seconds: bigint | number) =>
  time.setNextBlockTimestamp((START + BigInt(seconds)) * 10n ** 9n);

describe("Ansible: on a chain that stamps blocks in nanoseconds", () => {
  // The other suites share this network and expect seconds.
  afterEach(() => loadFixture(withMints));

  it("keeps a vote for seven days", async () => {
    const { ansible, mintA, mintB, mintC, alice } = await loadFixture(withMints);
    const question = mintQuestion(alice, true);
    await nextBlockAt(0);
    await ansible.connect(mintA).setMintState(alice, true);
    await nextBlockAt(VOTE_LIFETIME - 1);
    await ansible.connect(mintB).setMintState(alice, true);
    expect(await ansible.votersOn(question)).to.eql([mintA.address, mintB.address]);

    await nextBlockAt(VOTE_LIFETIME);
    await ansible.connect(mintC).setMintState(alice, true);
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
      await expect(ansible.set(owner, KEY, "0x01")).to.emit(ansible, event);
    }
  });
});
