import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { deployed, eventsOf, withMints } from "./fixture";

describe("Ansible: mints and owner", () => {
  it("starts with the deployer as owner and only mint, and logs both", async () => {
    const { ansible, owner } = await loadFixture(deployed);
    expect(await ansible.owner()).to.equal(owner);
    expect(await ansible.mints()).to.eql([owner.address]);
    const deployment = ansible.deploymentTransaction();
    await expect(deployment).to.emit(ansible, "MintCreated").withArgs(owner);
    await expect(deployment).to.emit(ansible, "OwnerChanged").withArgs(ZeroAddress, owner);
  });

  it("lets the owner appoint and revoke at once", async () => {
    const { ansible, owner, mintA, mintB, mintC, alice } = await loadFixture(withMints);
    await expect(ansible.setMintState(alice, true)).to.emit(ansible, "MintCreated").withArgs(alice);
    expect(await ansible.isMint(alice)).to.equal(true);
    for (const mint of [mintA, alice]) {
      await expect(ansible.setMintState(mint, false)).to.emit(ansible, "MintRevoked").withArgs(mint);
      expect(await ansible.isMint(mint)).to.equal(false);
    }
    expect([...(await ansible.mints())]).to.have.members([owner.address, mintB.address, mintC.address]);
  });

  it("emits nothing when asked for what already holds", async () => {
    const { ansible, owner, mintA, mintB, alice } = await loadFixture(withMints);
    for (const caller of [owner, mintA]) {
      expect(await eventsOf(ansible.connect(caller).setMintState(mintB, true))).to.eql([]);
      expect(await eventsOf(ansible.connect(caller).setMintState(alice, false))).to.eql([]);
    }
    expect(await eventsOf(ansible.changeOwner(owner))).to.eql([]);
  });

  it("refuses a caller that is no mint", async () => {
    const { ansible, alice } = await loadFixture(withMints);
    await expect(ansible.connect(alice).setMintState(alice, true))
      .to.be.revertedWithCustomError(ansible, "NotMint")
      .withArgs(alice);
  });

  it("refuses the zero address as a mint", async () => {
    const { ansible } = await loadFixture(withMints);
    await expect(ansible.setMintState(ZeroAddress, true)).to.be.revertedWithCustomError(
      ansible,
      "ZeroAddress",
    );
  });

  it("lets a mint revoke itself at once", async () => {
    const { ansible, mintA } = await loadFixture(withMints);
    expect(await eventsOf(ansible.connect(mintA).setMintState(mintA, false))).to.eql(["MintRevoked"]);
    expect(await ansible.isMint(mintA)).to.equal(false);
  });

  it("lets nobody revoke the owner", async () => {
    const { ansible, owner, mintA } = await loadFixture(withMints);
    for (const caller of [owner, mintA]) {
      await expect(ansible.connect(caller).setMintState(owner, false))
        .to.be.revertedWithCustomError(ansible, "OwnerIsMint")
        .withArgs(owner);
    }
  });

  it("lets only the owner hand over", async () => {
    const { ansible, mintA } = await loadFixture(withMints);
    await expect(ansible.connect(mintA).changeOwner(mintA))
      .to.be.revertedWithCustomError(ansible, "NotOwner")
      .withArgs(mintA);
  });

  it("moves the owner's seat with the ownership", async () => {
    const { ansible, owner, alice } = await loadFixture(deployed);
    const sent = ansible.changeOwner(alice);
    await expect(sent).to.emit(ansible, "OwnerChanged").withArgs(owner, alice);
    await expect(sent).to.emit(ansible, "MintCreated").withArgs(alice);
    await expect(sent).to.emit(ansible, "MintRevoked").withArgs(owner);
    expect(await ansible.owner()).to.equal(alice);
    expect(await ansible.mints()).to.eql([alice.address]);
  });

  it("keeps the seats of appointed mints when ownership passes between them", async () => {
    const { ansible, owner, mintA } = await loadFixture(withMints);
    await ansible.setMintState(owner, true);
    expect(await eventsOf(ansible.changeOwner(mintA))).to.eql(["OwnerChanged"]);
    expect(await eventsOf(ansible.connect(mintA).changeOwner(owner))).to.eql(["OwnerChanged"]);
    expect(await ansible.mints()).to.have.length(4);
  });

  it("leaves the mints alone in charge when the owner becomes zero", async () => {
    const { ansible, owner, mintA, mintB, alice } = await loadFixture(withMints);
    await expect(ansible.changeOwner(ZeroAddress)).to.emit(ansible, "MintRevoked").withArgs(owner);
    expect(await ansible.isMint(ZeroAddress)).to.equal(false);
    await expect(ansible.changeOwner(owner)).to.be.revertedWithCustomError(ansible, "NotOwner");

    await ansible.connect(mintA).setMintState(alice, true);
    await expect(ansible.connect(mintB).setMintState(alice, true)).to.emit(ansible, "MintCreated");
  });

  it("never lets the last mint go", async () => {
    const { ansible, owner, mintA } = await loadFixture(deployed);
    await expect(ansible.changeOwner(ZeroAddress))
      .to.be.revertedWithCustomError(ansible, "LastMint")
      .withArgs(owner);

    await ansible.setMintState(mintA, true);
    await ansible.changeOwner(ZeroAddress);
    await expect(ansible.connect(mintA).setMintState(mintA, false))
      .to.be.revertedWithCustomError(ansible, "LastMint")
      .withArgs(mintA);
  });
});
