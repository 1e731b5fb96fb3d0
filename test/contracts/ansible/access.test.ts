import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import type { AddressLike, ContractTransactionResponse } from "ethers";
import type { Ansible } from "../../../typechain-types";
import { KEY, OTHER_KEY, withMints } from "./fixture";

type Path = (ansible: Ansible, account: AddressLike) => Promise<ContractTransactionResponse>;

const WRITES: Path[] = [
  (ansible, account) => ansible.set(account, KEY, "0x61"),
  (ansible, account) => ansible.setNamed(account, "key", "0x61"),
  (ansible, account) => ansible.setString(account, "key", "a"),
  (ansible, account) => ansible.setMany(account, [KEY], ["0x61"]),
  (ansible, account) => ansible.setManyNamed(account, ["key"], ["0x61"]),
];
const DELETES: Path[] = [
  (ansible, account) => ansible.remove(account, KEY),
  (ansible, account) => ansible.set(account, KEY, "0x"),
  (ansible, account) => ansible.setNamed(account, "key", "0x"),
  (ansible, account) => ansible.setString(account, "key", ""),
  (ansible, account) => ansible.setMany(account, [KEY], ["0x"]),
  (ansible, account) => ansible.setManyNamed(account, ["key"], ["0x"]),
];

/** Tries every way to write and to delete a key of `account`. */
async function expectAccess(ansible: Ansible, account: AddressLike, canWrite: boolean, canDelete: boolean) {
  for (const [paths, allowed, value, error] of [
    [WRITES, canWrite, "0x61", "WriteForbidden"],
    [DELETES, canDelete, "0x", "DeleteForbidden"],
  ] as const) {
    for (const path of paths) {
      const outcome = expect(path(ansible, account));
      if (allowed) await outcome.to.emit(ansible, "ValueSet").withArgs(account, KEY, value);
      else await outcome.to.be.revertedWithCustomError(ansible, error).withArgs(account, ansible.runner);
    }
  }
}

describe("Ansible: access", () => {
  it("lets mints write and delete until an account says otherwise", async () => {
    const { ansible, mintA, alice } = await loadFixture(withMints);
    expect(await ansible.defaultMintAccess(alice)).to.eql([true, true]);
    await expectAccess(ansible.connect(mintA), alice, true, true);
  });

  it("always lets an account write and delete its own keys", async () => {
    const { ansible, alice, mintA } = await loadFixture(withMints);
    for (const account of [alice, mintA]) {
      await ansible.connect(account).setDefaultMintAccess(false, false);
      await ansible.connect(account).setMintAccess(account, false, false);
      await expectAccess(ansible.connect(account), account, true, true);
    }
  });

  it("refuses a stranger and a revoked mint on every path, even with an override", async () => {
    const { ansible, mintA, alice, bob } = await loadFixture(withMints);
    await ansible.setMintState(mintA, false);
    for (const caller of [bob, mintA]) {
      await ansible.connect(alice).setMintAccess(caller, true, true);
      for (const path of [...WRITES, ...DELETES]) {
        await expect(path(ansible.connect(caller), alice))
          .to.be.revertedWithCustomError(ansible, "NotMint")
          .withArgs(caller);
      }
    }
  });

  for (const canWrite of [true, false]) {
    for (const canDelete of [true, false]) {
      const choice = `write ${canWrite} and delete ${canDelete}`;

      it(`binds mints and the owner to a default of ${choice}`, async () => {
        const { ansible, mintA, alice, bob } = await loadFixture(withMints);
        await expect(ansible.connect(alice).setDefaultMintAccess(canWrite, canDelete))
          .to.emit(ansible, "DefaultMintAccessSet")
          .withArgs(alice, canWrite, canDelete);
        expect(await ansible.defaultMintAccess(alice)).to.eql([canWrite, canDelete]);
        expect(await ansible.defaultMintAccess(bob)).to.eql([true, true]);
        await expectAccess(ansible.connect(mintA), alice, canWrite, canDelete);
        await expectAccess(ansible, alice, canWrite, canDelete);
      });

      it(`puts an override of ${choice} before the default, for that mint only`, async () => {
        const { ansible, owner, mintA, alice } = await loadFixture(withMints);
        await expect(ansible.connect(alice).setMintAccess(owner, canWrite, canDelete))
          .to.emit(ansible, "MintAccessSet")
          .withArgs(alice, owner, canWrite, canDelete);
        await ansible.connect(alice).setDefaultMintAccess(!canWrite, !canDelete);
        expect(await ansible.mintAccess(alice, owner)).to.eql([canWrite, canDelete, true]);
        await expectAccess(ansible, alice, canWrite, canDelete);
        await expectAccess(ansible.connect(mintA), alice, !canWrite, !canDelete);
      });
    }
  }

  it("applies the default again once an override is cleared", async () => {
    const { ansible, mintA, alice } = await loadFixture(withMints);
    await ansible.connect(alice).setDefaultMintAccess(true, false);
    await ansible.connect(alice).setMintAccess(mintA, false, true);
    await expect(ansible.connect(alice).clearMintAccess(mintA))
      .to.emit(ansible, "MintAccessCleared")
      .withArgs(alice, mintA);
    expect(await ansible.mintAccess(alice, mintA)).to.eql([true, false, false]);
    await expectAccess(ansible.connect(mintA), alice, true, false);
  });

  it("keeps an override when its mint is revoked and appointed again", async () => {
    const { ansible, mintA, alice } = await loadFixture(withMints);
    await ansible.connect(alice).setMintAccess(mintA, false, false);
    await ansible.setMintState(mintA, false);
    await ansible.setMintState(mintA, true);
    await expectAccess(ansible.connect(mintA), alice, false, false);
  });

  it("refuses a whole batch that hides a forbidden deletion among writes", async () => {
    const { ansible, alice } = await loadFixture(withMints);
    await ansible.connect(alice).setDefaultMintAccess(true, false);
    await expect(ansible.setMany(alice, [KEY, OTHER_KEY], ["0x01", "0x"])).to.be.revertedWithCustomError(
      ansible,
      "DeleteForbidden",
    );
    expect(await ansible.get(alice, KEY)).to.equal("0x");
  });
});
