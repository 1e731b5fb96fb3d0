import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { dataLength, dnsEncode, zeroPadValue } from "ethers";
import { ethers } from "hardhat";
import { PublicResolver__factory } from "../../../typechain-types";
import { ALICE, deploySystem } from "../support/system";

const abi = PublicResolver__factory.createInterface();
const NAME = dnsEncode("alice.test");
const ADDR = abi.encodeFunctionData("addr(bytes32)", [ALICE]);
const UNKNOWN = abi.encodeFunctionData("contenthash", [ALICE]);
const LIMIT = { gasLimit: 16_000_000 };

async function fixture() {
  const system = await deploySystem();
  const old = await ethers.deployContract("BurningResolver");
  await system.registry.connect(system.alice).setResolver(ALICE, old);
  const resolveAll = async (calls: string[]): Promise<string[]> => {
    const { result } = await system.universal.resolve(
      NAME,
      abi.encodeFunctionData("multicall", [calls]),
      LIMIT,
    );
    return [...abi.decodeFunctionResult("multicall", result)[0]];
  };
  return { ...system, old, resolveAll, address: zeroPadValue(await old.getAddress(), 32) };
}

describe("UniversalResolver, with a resolver that fails by spending all gas", () => {
  it("answers the rest of a multicall", async () => {
    const { universal, resolveAll, address } = await loadFixture(fixture);
    const missing = universal.interface.encodeErrorResult("UnsupportedResolverProfile", [
      UNKNOWN.slice(0, 10),
    ]);
    expect(await resolveAll([...Array(50).fill(UNKNOWN), ADDR])).to.deep.equal([
      ...Array(50).fill(missing),
      address,
    ]);
  });

  it("does so too when a function that the resolver declares spends it", async () => {
    const { resolveAll, address } = await loadFixture(fixture);
    const results = await resolveAll([...Array(30).fill(abi.encodeFunctionData("pubkey", [ALICE])), ADDR]);
    expect(results.pop()).to.equal(address);
    expect(results.map((result) => dataLength(result) % 32)).to.deep.equal(Array(30).fill(4));
  });

  it("leaves gas for the other lookups of a Multicall3 batch", async () => {
    const { universal } = await loadFixture(fixture);
    const multicall = await ethers.deployContract("Multicall3");
    const calls = [...Array(20).fill(UNKNOWN), ADDR].map((call) => ({
      target: universal,
      callData: universal.interface.encodeFunctionData("resolve", [NAME, call]),
    }));
    const results = await multicall.tryAggregate.staticCall(false, calls, LIMIT);
    expect(results.map(({ success }) => success)).to.deep.equal([...Array(20).fill(false), true]);
  });

  it("still reads its large records", async () => {
    const { old, resolveAll } = await loadFixture(fixture);
    const value = "x".repeat(8000);
    await old.setText(value);
    const [, answer] = await resolveAll([UNKNOWN, abi.encodeFunctionData("text", [ALICE, "key"])]);
    expect(abi.decodeFunctionResult("text", answer!)[0]).to.equal(value);
  });

  it("does not copy an answer of megabytes", async () => {
    const { universal, reverse, old, bob } = await loadFixture(fixture);
    await reverse.connect(bob).claimWithResolver(bob, old);
    await expect(universal.reverse(bob.address, 60, LIMIT)).revertedWithCustomError(
      universal,
      "UnsupportedResolverProfile",
    );
  });
});
