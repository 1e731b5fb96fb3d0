import { loadFixture, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { ZeroHash } from "ethers";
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

  it("gives the block's number with the answers of calls that must all succeed", async () => {
    const { multicall, good, bad } = await loadFixture(fixture);
    const block = BigInt(await time.latestBlock());
    expect(await multicall.aggregate.staticCall([good, good])).to.deep.equal([block, ["0xaa", "0xaa"]]);
    expect(await multicall.blockAndAggregate.staticCall([good])).to.deep.equal([
      block,
      ZeroHash,
      [[true, "0xaa"]],
    ]);
    expect(await multicall.tryBlockAndAggregate.staticCall(false, [bad])).to.deep.equal([
      block,
      ZeroHash,
      [[false, "0xbb"]],
    ]);
    for (const method of [multicall.aggregate, multicall.blockAndAggregate])
      await expect(method([good, bad]))
        .revertedWithCustomError(multicall, "CallFailed")
        .withArgs(1, "0xbb");
  });

  it("passes coins on, when they add up to what was sent", async () => {
    const { multicall } = await loadFixture(fixture);
    const { alice, bob } = await accounts();
    const calls = [
      { target: alice, allowFailure: false, value: 1, callData: "0x" },
      { target: bob, allowFailure: false, value: 2, callData: "0x" },
    ];
    await expect(multicall.aggregate3Value(calls, { value: 3 })).to.changeEtherBalances([alice, bob], [1, 2]);
    for (const value of [2, 4]) {
      await expect(multicall.aggregate3Value(calls, { value }))
        .revertedWithCustomError(multicall, "ValueMismatch")
        .withArgs(value, 3);
    }
  });

  it("reads the chain's id and the block's fields", async () => {
    const { multicall } = await loadFixture(fixture);
    const block = (await ethers.provider.getBlock("latest"))!;
    expect([
      await multicall.getChainId(),
      await multicall.getBlockNumber(),
      await multicall.getCurrentBlockCoinbase(),
      await multicall.getCurrentBlockGasLimit(),
      await multicall.getCurrentBlockDifficulty(),
      await multicall.getLastBlockHash(),
      await multicall.getBlockHash(block.number - 1),
    ]).to.deep.equal([
      31337n,
      BigInt(block.number),
      block.miner,
      block.gasLimit,
      BigInt((await ethers.provider.send("eth_getBlockByNumber", ["latest", false])).mixHash),
      block.parentHash,
      block.parentHash,
    ]);
  });

  it("reads the block's timestamp and an account's balance", async () => {
    const { multicall } = await loadFixture(fixture);
    const { alice } = await accounts();
    expect(await multicall.getCurrentBlockTimestamp()).to.equal(await time.latest());
    expect(await multicall.getEthBalance(alice)).to.equal(await ethers.provider.getBalance(alice));
  });
});
