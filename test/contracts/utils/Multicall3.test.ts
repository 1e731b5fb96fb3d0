import { loadFixture, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { ethers } from "hardhat";
import { accounts } from "../support/system";

async function fixture() {
  const target = await ethers.deployContract("ScriptedContract");
  await target.script("0x00000001", true, "0xaa");
  await target.script("0x00000002", false, "0xbb");
  return {
    multicall: await ethers.deployContract("Multicall3"),
    good: { target, callData: "0x00000001", allowFailure: false },
    bad: { target, callData: "0x00000002", allowFailure: false },
  };
}

describe("Multicall3", () => {
  it("returns each call's outcome when failure is allowed", async () => {
    const { multicall, good, bad } = await loadFixture(fixture);
    const outcomes = [
      [true, "0xaa"],
      [false, "0xbb"],
    ];
    expect(await multicall.aggregate3.staticCall([good, { ...bad, allowFailure: true }])).to.deep.equal(
      outcomes,
    );
    expect(await multicall.tryAggregate.staticCall(false, [good, bad])).to.deep.equal(outcomes);
  });

  it("names the call that had to succeed and did not", async () => {
    const { multicall, good, bad } = await loadFixture(fixture);
    await expect(multicall.aggregate3([good, bad]))
      .revertedWithCustomError(multicall, "CallFailed")
      .withArgs(1, "0xbb");
    await expect(multicall.tryAggregate(true, [good, bad]))
      .revertedWithCustomError(multicall, "CallFailed")
      .withArgs(1, "0xbb");
  });

  it("reads the block's timestamp and an account's balance", async () => {
    const { multicall } = await loadFixture(fixture);
    const { alice } = await accounts();
    expect(await multicall.getCurrentBlockTimestamp()).to.equal(await time.latest());
    expect(await multicall.getEthBalance(alice)).to.equal(await ethers.provider.getBalance(alice));
  });
});
