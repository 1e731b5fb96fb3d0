import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import type { AddressLike } from "ethers";
import { ethers } from "hardhat";
import { ALICE, BOB, deploySystem } from "../support/system";

async function fixture() {
  const system = await deploySystem();
  return {
    ...system,
    payments: await ethers.deployContract("PayByName", [system.registry]),
    pointAliceAt: (address: AddressLike) =>
      system.resolver.connect(system.alice)["setAddr(bytes32,address)"](ALICE, address),
  };
}

describe("PayByName", () => {
  it("pays the name's address rather than its owner", async () => {
    const { payments, pointAliceAt, alice, bob } = await loadFixture(fixture);
    await pointAliceAt(bob);
    const sent = await payments.pay(ALICE, { value: 5 });
    await expect(sent).to.changeEtherBalances([alice, bob], [0, 5]);
    await expect(sent).to.emit(payments, "Paid").withArgs(ALICE, bob, 5);
  });

  it("refuses a name without an address or without a resolver", async () => {
    const { payments } = await loadFixture(fixture);
    for (const node of [ALICE, BOB]) {
      await expect(payments.pay(node, { value: 5 }))
        .revertedWithCustomError(payments, "NameHasNoAddress")
        .withArgs(node);
    }
  });

  it("reverts when the recipient takes no payments", async () => {
    const { payments, pointAliceAt, registry } = await loadFixture(fixture);
    await pointAliceAt(registry);
    await expect(payments.pay(ALICE, { value: 5 }))
      .revertedWithCustomError(payments, "PaymentRefused")
      .withArgs(registry);
  });
});
