import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { hexlify, id, toUtf8Bytes, ZeroAddress, zeroPadValue } from "ethers";
import { eventsOf, filled, KEY, OTHER_KEY, withMints } from "./fixture";

// Both sides of each change in how a value is kept.
const SIZES = [1, 31, 32, 96, 97, 4096];

describe("Ansible: store", () => {
  it("reads a missing key as empty", async () => {
    const { ansible, alice } = await loadFixture(withMints);
    expect(await ansible.get(alice, KEY)).to.equal("0x");
    expect(await ansible.getString(alice, "key")).to.equal("");
  });

  for (const before of SIZES) {
    it(`replaces a value of ${before} bytes with one of any size, or with none`, async () => {
      const { ansible, owner } = await loadFixture(withMints);
      for (const after of [...SIZES, 0]) {
        await ansible.set(owner, KEY, filled(before, "11"));
        await expect(ansible.set(owner, KEY, filled(after)))
          .to.emit(ansible, "ValueSet")
          .withArgs(owner, KEY, filled(after));
        expect(await ansible.get(owner, KEY)).to.equal(filled(after));
      }
    });
  }

  it("keeps values of zeros, and values that are not valid code", async () => {
    const { ansible, owner } = await loadFixture(withMints);
    for (const value of SIZES.flatMap((size) => [filled(size, "00"), filled(size, "ef")])) {
      await ansible.set(owner, KEY, value);
      expect(await ansible.get(owner, KEY)).to.equal(value);
    }
  });

  it("does not bring back a long value when the short one after it is removed", async () => {
    const { ansible, owner } = await loadFixture(withMints);
    await ansible.setMany(owner, [KEY, KEY], [filled(200), "0x01"]);
    await expect(ansible.remove(owner, KEY)).to.emit(ansible, "ValueSet").withArgs(owner, KEY, "0x");
    expect(await ansible.get(owner, KEY)).to.equal("0x");
  });

  it("refuses a value over 4,096 bytes on every path, with its size", async () => {
    const { ansible, owner } = await loadFixture(withMints);
    expect(await ansible.MAX_VALUE_SIZE()).to.equal(4096);
    for (const write of [
      () => ansible.set(owner, KEY, filled(4097)),
      () => ansible.setNamed(owner, "key", filled(4097)),
      () => ansible.setString(owner, "key", `${"é".repeat(2048)}!`),
      () => ansible.setMany(owner, [KEY], [filled(4097)]),
      () => ansible.setManyNamed(owner, ["key"], [filled(4097)]),
    ]) {
      await expect(write()).to.be.revertedWithCustomError(ansible, "ValueTooLarge").withArgs(4097);
    }
  });

  it("keeps accounts apart, and reads several keys in the order asked", async () => {
    const { ansible, alice, bob } = await loadFixture(withMints);
    await ansible.connect(alice).setMany(alice, [KEY, OTHER_KEY], ["0x01", filled(200)]);
    await ansible.connect(bob).set(bob, KEY, "0x02");
    expect(await ansible.getMany(alice, [OTHER_KEY, id("none"), KEY])).to.eql([filled(200), "0x", "0x01"]);
    expect(await ansible.getMany(bob, [KEY, OTHER_KEY])).to.eql(["0x02", "0x"]);
  });

  it("writes nothing of a batch in which one value is refused", async () => {
    const { ansible, owner } = await loadFixture(withMints);
    await expect(
      ansible.setMany(owner, [KEY, OTHER_KEY], ["0x01", filled(4097)]),
    ).to.be.revertedWithCustomError(ansible, "ValueTooLarge");
    expect(await ansible.get(owner, KEY)).to.equal("0x");
  });

  it("refuses a batch whose lists differ in length", async () => {
    const { ansible, owner } = await loadFixture(withMints);
    await expect(ansible.setMany(owner, [KEY], []))
      .to.be.revertedWithCustomError(ansible, "LengthMismatch")
      .withArgs(1, 0);
    await expect(ansible.setManyNamed(owner, [], ["0x01"]))
      .to.be.revertedWithCustomError(ansible, "LengthMismatch")
      .withArgs(0, 1);
  });

  it("logs every past value, and indexes only the account", async () => {
    const { ansible, owner } = await loadFixture(withMints);
    await ansible.setMany(owner, [KEY, KEY, KEY], ["0x01", "0x", "0x02"]);
    const logs = await ansible.queryFilter(ansible.filters.ValueSet());
    expect(logs.map((log) => log.args.value)).to.eql(["0x01", "0x", "0x02"]);
    expect(logs[0]!.topics.slice(1)).to.eql([zeroPadValue(owner.address, 32)]);
  });

  it("keeps strings in the same store, under the hash of the name that it emits", async () => {
    const { ansible, owner } = await loadFixture(withMints);
    await expect(ansible.setString(owner, "key", "grüß"))
      .to.emit(ansible, "KeyNamed")
      .withArgs(KEY, "key");
    expect(await ansible.get(owner, KEY)).to.equal(hexlify(toUtf8Bytes("grüß")));
    expect(await ansible.getString(owner, "key")).to.equal("grüß");

    await ansible.setString(owner, "key", "");
    expect(await ansible.get(owner, KEY)).to.equal("0x");
  });

  it("announces the names of binary values", async () => {
    const { ansible, owner } = await loadFixture(withMints);
    await expect(ansible.setNamed(owner, "key", "0xff"))
      .to.emit(ansible, "KeyNamed")
      .withArgs(KEY, "key");
    await expect(ansible.setManyNamed(owner, ["other"], ["0xfe"]))
      .to.emit(ansible, "KeyNamed")
      .withArgs(OTHER_KEY, "other");
    expect(await ansible.getMany(owner, [KEY, OTHER_KEY])).to.eql(["0xff", "0xfe"]);
  });

  it("names the mint right after each value that it wrote for another", async () => {
    const { ansible, mintA, alice } = await loadFixture(withMints);
    const sent = ansible.connect(mintA).setManyNamed(alice, ["key", "other"], ["0x01", "0x"]);
    await expect(sent).to.emit(ansible, "MintWrote").withArgs(alice, KEY, mintA);
    const each = ["KeyNamed", "ValueSet", "MintWrote"];
    expect((await eventsOf(sent)).slice(0, 6)).to.eql([...each, ...each]);
  });

  it("names no mint when a mint writes its own key", async () => {
    const { ansible, mintA } = await loadFixture(withMints);
    await expect(ansible.connect(mintA).set(mintA, KEY, "0x01")).not.to.emit(ansible, "MintWrote");
  });

  it("lets mints alone write and delete the globals", async () => {
    const { ansible, mintA, alice } = await loadFixture(withMints);
    await expect(ansible.connect(mintA).set(ZeroAddress, KEY, "0x01"))
      .to.emit(ansible, "MintWrote")
      .withArgs(ZeroAddress, KEY, mintA);
    for (const value of ["0x02", "0x"]) {
      await expect(ansible.connect(alice).set(ZeroAddress, KEY, value))
        .to.be.revertedWithCustomError(ansible, "NotMint")
        .withArgs(alice);
    }
    expect(await ansible.get(ZeroAddress, KEY)).to.equal("0x01");

    await ansible.remove(ZeroAddress, KEY);
    expect(await ansible.get(ZeroAddress, KEY)).to.equal("0x");
  });
});
