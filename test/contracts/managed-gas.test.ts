import { loadFixture, takeSnapshot } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { type ContractTransactionResponse, id, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import { ROLES } from "../../src/chain/managed";
import { FIFSRegistrar__factory } from "../../typechain-types";
import { fixture } from "./registrars/managed-fixture";
import { bare, ways } from "./registrars/ways";
import { TEST } from "./support/system";

describe("a managed registrar's gas, beyond the open registrar's", () => {
  const full = (label: string, owner: string) => ({ ...bare(label, owner), addr: owner });

  async function extraGas(
    { fifs, asFifs, registry }: Awaited<ReturnType<typeof fixture>>,
    call: (registrar: typeof asFifs) => Promise<ContractTransactionResponse>,
  ) {
    const gas: number[] = [];
    for (const registrar of [fifs, asFifs]) {
      const before = await takeSnapshot();
      await registry.setSubnodeOwner(ZeroHash, id("test"), registrar);
      gas.push(Number((await (await call(registrar)).wait())!.gasUsed));
      await before.restore();
    }
    return gas[1]! - gas[0]!;
  }

  it("is at most 5,000 for a name, in every role and every way", async () => {
    const system = await loadFixture(fixture);
    const { resolver, admin, alice, bob } = system;
    const calls: typeof ways = {
      ...ways,
      withRecords: (fifs, label, owner) =>
        fifs.registerWithRecords(full(label, owner), resolver, "free.test"),
    };
    for (const [way, call] of Object.entries(calls)) {
      for (const caller of [admin, alice, bob]) {
        const extra = await extraGas(system, (fifs) => call(fifs.connect(caller), "free", bob.address));
        expect(extra, `${way} by ${caller.address}`).to.be.at.most(5000);
      }
    }
  });

  it("is paid once by a batch, but for a member's checks against reserved names", async () => {
    const system = await loadFixture(fixture);
    const { registry, resolver, admin, alice, bob } = system;
    const names = Array.from({ length: 100 }, (_, index) => full(`user-${index}`, bob.address));
    const batchBy = (caller: typeof bob, asFifs = system.asFifs) =>
      extraGas({ ...system, asFifs }, (fifs) => fifs.connect(caller).registerMany(names, resolver));
    for (const issuer of [admin, alice]) expect(await batchBy(issuer)).to.be.at.most(5000);
    expect(await batchBy(bob)).to.be.at.most(5000 + 100 * names.length);

    const unreserved = await ethers.deployContract("ManagedRegistrar", [registry, TEST, admin]);
    await unreserved.setRoles([bob], ROLES.member);
    expect(await batchBy(bob, FIFSRegistrar__factory.connect(await unreserved.getAddress()))).to.be.at.most(
      5000,
    );
  });
});
