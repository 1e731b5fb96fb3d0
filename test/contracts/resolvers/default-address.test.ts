import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { ALICE, deploySystem } from "../support/system";

const DEFAULT = 0x80000000;
const OPTIMISM = DEFAULT + 10;

/** `alice.test` has only a default address, which is Bob's. */
async function fixture() {
  const system = await deploySystem();
  const resolver = system.resolver.connect(system.alice);
  const set = (coinType: number, value: string) =>
    resolver["setAddr(bytes32,uint256,bytes)"](ALICE, coinType, value);
  const get = (coinType: number) => resolver["addr(bytes32,uint256)"](ALICE, coinType);
  const [own, fallback] = [system.alice.address.toLowerCase(), system.bob.address.toLowerCase()];
  await set(DEFAULT, fallback);
  return { resolver, set, get, own, fallback };
}

describe("the default address", () => {
  it("answers for every EVM chain, and for no other coin", async () => {
    const { resolver, get, fallback } = await loadFixture(fixture);
    for (const coinType of [60, DEFAULT, DEFAULT + 1, OPTIMISM, 0xffffffff])
      expect(await get(coinType)).to.equal(fallback);
    for (const coinType of [0, 61, DEFAULT - 1, 2 ** 32, 2 ** 32 + DEFAULT])
      expect(await get(coinType)).to.equal("0x");
    expect((await resolver["addr(bytes32)"](ALICE)).toLowerCase()).to.equal(fallback);
  });

  it("gives way to a chain's own address while there is one", async () => {
    const { resolver, set, get, own, fallback } = await loadFixture(fixture);
    expect(await resolver.supportsInterface("0x32f111d7")).to.equal(true);
    for (const coinType of [60, OPTIMISM]) {
      await set(coinType, own);
      expect([await get(coinType), await resolver.hasAddr(ALICE, coinType)]).to.deep.equal([own, true]);
      await set(coinType, "0x");
      expect([await get(coinType), await resolver.hasAddr(ALICE, coinType)]).to.deep.equal([fallback, false]);
    }
  });

  it("is hidden by an address of zero", async () => {
    const { resolver, get } = await loadFixture(fixture);
    await resolver["setAddr(bytes32,address)"](ALICE, ZeroAddress);
    expect([await get(60), await resolver["addr(bytes32)"](ALICE)]).to.deep.equal([ZeroAddress, ZeroAddress]);
  });

  it("ends when it is deleted, or the records are cleared", async () => {
    const { resolver, set, get, fallback } = await loadFixture(fixture);
    const answers = async () => [await get(OPTIMISM), await resolver["addr(bytes32)"](ALICE)];
    await set(DEFAULT, "0x");
    expect(await answers()).to.deep.equal(["0x", ZeroAddress]);
    await set(DEFAULT, fallback);
    await resolver.clearRecords(ALICE);
    expect(await answers()).to.deep.equal(["0x", ZeroAddress]);
  });

  it("has 20 bytes, as any EVM chain's address has", async () => {
    const { resolver, set, get } = await loadFixture(fixture);
    for (const coinType of [DEFAULT, OPTIMISM])
      await expect(set(coinType, "0x01"))
        .revertedWithCustomError(resolver, "InvalidEVMAddress")
        .withArgs("0x01");
    await set(2 ** 32, "0x01");
    expect(await get(2 ** 32)).to.equal("0x01");
  });
});
