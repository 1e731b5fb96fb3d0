import { takeSnapshot } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id, namehash, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { createClient, deployNamestead, type Manifest, type SeedOptions, seedEthName } from "../../src";
import { connectEth } from "../../src/chain/eth";
import { accounts } from "../contracts/support/system";

describe("seedEthName, on Hardhat's network", () => {
  let manifest: Manifest;
  let restore: () => Promise<void>;
  const eth = () => connectEth(manifest, ethers.provider)!;
  const seed = async (name: string, options?: SeedOptions, on = manifest) =>
    seedEthName(on, (await accounts()).alice, name, options);

  before(async () => {
    ({ restore } = await takeSnapshot());
    manifest = await deployNamestead((await accounts()).admin, { eth: true });
  });
  after(() => restore());

  it("gives a registered or a wrapped name, which outlasts the lapsed ones after it", async () => {
    const { alice, bob } = await accounts();
    expect(await seed("Alice.eth")).to.include({ name: "alice.eth", owner: alice.address });
    await seed("bobby.eth", { owner: bob.address, fuses: 5 });
    await seed("lapsed.eth", { state: "expired" });
    await seed("late.eth", { state: "grace" });

    const { registrar, wrapper } = eth();
    expect(await registrar.ownerOf(id("alice"))).to.equal(alice.address);
    expect((await wrapper.getData(namehash("bobby.eth"))).slice(0, 2)).to.eql([bob.address, 0x30005n]);
    expect(await createClient(manifest, alice).getAddress("bobby.eth")).to.equal(bob.address);
    expect([await registrar.available(id("lapsed")), await registrar.available(id("late"))]).to.eql([
      true,
      false,
    ]);
    await expect(registrar.ownerOf(id("late"))).to.be.revertedWithoutReason();
    await seed("lapsed.eth");
  });

  it("says what is wrong before it sends anything", async () => {
    const block = await ethers.provider.getBlockNumber();
    const refusals: Array<[string, object, string]> = [
      ["pay.alice.eth", {}, "not a name directly under .eth"],
      ["ab.eth", {}, "not available"],
      ["carol.eth", { state: "lapsed" }, 'not "lapsed"'],
      ["carol.eth", { duration: 60 }, "at least 2419200"],
      ["carol.eth", { fuses: 4 }, "include 1"],
      ["carol.eth", { fuses: 1, wrapped: false }, "need a wrapped name"],
      ["carol.eth", { owner: ZeroAddress }, "zero address"],
    ];
    for (const [name, options, message] of refusals)
      await expect(seed(name, options)).to.be.rejectedWith(message);
    const without = { ...manifest, contracts: { ...manifest.contracts, NameWrapper: undefined } };
    await expect(seed("carol.eth", {}, without)).to.be.rejectedWith("has no .eth");
    expect(await ethers.provider.getBlockNumber()).to.equal(block);
  });
});
