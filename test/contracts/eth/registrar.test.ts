import { time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { id, ZeroAddress, ZeroHash } from "ethers";
import { eventsOf } from "../support/events";
import { ALICE, DAY, deployPuppet, ETH, FOR_EVER, GRACE, useEth, YEAR } from "./fixture";

const ID = BigInt(id("alice"));
const SAFE_TRANSFER = "safeTransferFrom(address,address,uint256)";

describe("BaseRegistrarImplementation", () => {
  const eth = useEth();

  async function register() {
    await eth.base.register(ID, eth.alice, YEAR);
    return Number(await eth.base.nameExpires(ID));
  }

  it("mints a token and assigns the name, with ENS's events", async () => {
    const { base, registry, alice } = eth;
    const events = await eventsOf(base.register(ID, alice, YEAR), base, registry);
    expect(events).to.deep.equal([
      ["Transfer", ZeroAddress, alice.address, ID],
      ["NewOwner", ETH, id("alice"), alice.address],
      ["NameRegistered", ID, alice.address, BigInt((await time.latest()) + YEAR)],
    ]);
    expect([await base.ownerOf(ID), await base.balanceOf(alice)]).to.deep.equal([alice.address, 1n]);
  });

  it("leaves the registry alone with registerOnly", async () => {
    await eth.base.registerOnly(ID, eth.alice, YEAR);
    expect(await eth.base.ownerOf(ID)).to.equal(eth.alice.address);
    expect(await eth.registry.owner(ALICE)).to.equal(ZeroAddress);
  });

  it("has no owner from the expiry on, and frees the name after the grace period", async () => {
    const { base, alice, bob } = eth;
    await expect(base.ownerOf(ID)).to.be.revertedWithoutReason();
    const expiry = await register();

    await time.increaseTo(expiry - 1);
    expect(await base.ownerOf(ID)).to.equal(alice.address);
    await time.increaseTo(expiry);
    await expect(base.ownerOf(ID)).to.be.revertedWithoutReason();
    await expect(base.connect(alice).transferFrom(alice, bob, ID)).to.be.revertedWithoutReason();
    await expect(base.connect(alice).reclaim(ID, bob)).to.be.revertedWithoutReason();
    await expect(base.register(ID, bob, YEAR)).to.be.revertedWithCustomError(base, "NameStillRegistered");

    await time.increaseTo(expiry + GRACE);
    expect(await base.available(ID)).to.equal(false);
    await time.increase(1);
    expect(await base.available(ID)).to.equal(true);
    await expect(base.renew(ID, YEAR)).to.be.revertedWithCustomError(base, "NameNotRegistered");
  });

  it("renews from the expiry, also in the grace period", async () => {
    const expiry = await register();
    await time.increaseTo(expiry + DAY);
    await expect(eth.base.renew(ID, YEAR))
      .to.emit(eth.base, "NameRenewed")
      .withArgs(ID, expiry + YEAR);
    expect(await eth.base.ownerOf(ID)).to.equal(eth.alice.address);
  });

  it("refuses a duration that would wrap the expiry around", async () => {
    const { base, alice } = eth;
    await expect(base.register(ID, alice, FOR_EVER)).to.be.revertedWithCustomError(base, "DurationTooLong");
    const room = FOR_EVER - BigInt(GRACE + (await register()));
    for (const duration of [room + 1n, 2n ** 64n, 2n ** 256n - 1n])
      await expect(base.renew(ID, duration)).to.be.revertedWithCustomError(base, "DurationTooLong");
    await base.renew(ID, room);
    expect(await base.available(ID)).to.equal(false);
  });

  it("registers anew without the last owner's token, approval, resolver, TTL or records", async () => {
    const { base, registry, resolver, alice, bob, stranger } = eth;
    const expiry = await register();
    await base.connect(alice).approve(stranger, ID);
    await registry.connect(alice).setRecord(ALICE, alice, resolver, 300);
    await resolver.connect(alice).setText(ALICE, "url", "https://alice.example");
    await time.increaseTo(expiry + GRACE + 1);

    await expect(base.register(ID, bob, YEAR))
      .to.emit(base, "Transfer")
      .withArgs(alice, ZeroAddress, ID);
    expect([await base.balanceOf(alice), await base.getApproved(ID)]).to.deep.equal([0n, ZeroAddress]);
    expect([await registry.resolver(ALICE), await registry.ttl(ALICE)]).to.deep.equal([ZeroAddress, 0n]);
    expect(await resolver.text(ALICE, "url")).to.equal("");
  });

  it("is not kept from registering anew by the last owner's resolver", async () => {
    const expiry = await register();
    await eth.registry.connect(eth.alice).setResolver(ALICE, eth.prices);
    await time.increaseTo(expiry + GRACE + 1);
    await eth.base.register(ID, eth.bob, YEAR);
    expect(await eth.registry.owner(ALICE)).to.equal(eth.bob.address);
  });

  it("lets the holder, an operator or the approved transfer and reclaim, and nobody else", async () => {
    const { base, registry, alice, bob, stranger } = eth;
    await register();
    const asBob = base.connect(bob);
    await expect(asBob.reclaim(ID, bob)).to.be.revertedWithCustomError(base, "ERC721InsufficientApproval");
    await expect(asBob.approve(bob, ID)).to.be.revertedWithCustomError(base, "ERC721InvalidApprover");

    await base.connect(alice).approve(bob, ID);
    await expect(asBob.transferFrom(bob, bob, ID)).to.be.revertedWithCustomError(
      base,
      "ERC721IncorrectOwner",
    );
    await asBob[SAFE_TRANSFER](alice, stranger, ID);
    expect([await base.getApproved(ID), await registry.owner(ALICE)]).to.deep.equal([
      ZeroAddress,
      alice.address,
    ]);

    await base.connect(stranger).setApprovalForAll(bob, true);
    await asBob.reclaim(ID, stranger);
    expect(await registry.owner(ALICE)).to.equal(stranger.address);
  });

  it("gives a token only to an account that can hold it", async () => {
    const { base, alice, prices } = eth;
    const refusal = [base, "ERC721InvalidReceiver"] as const;
    await expect(base.register(ID, ZeroAddress, YEAR)).to.be.revertedWithCustomError(...refusal);
    await register();
    const asAlice = base.connect(alice);
    await expect(asAlice.transferFrom(alice, ZeroAddress, ID)).to.be.revertedWithCustomError(...refusal);
    await expect(asAlice[SAFE_TRANSFER](alice, prices, ID)).to.be.revertedWithCustomError(...refusal);
    const { contract } = await deployPuppet();
    await expect(asAlice[SAFE_TRANSFER](alice, contract, ID)).to.emit(contract, "Received");
  });

  it("takes orders from its controllers, who are appointed by its admin, while it owns eth", async () => {
    const { base, registry, admin, bob } = eth;
    const asBob = base.connect(bob);
    for (const method of ["addController", "removeController", "setResolver", "setMetadataService"] as const)
      await expect(asBob[method](bob)).to.be.revertedWithCustomError(base, "OwnableUnauthorizedAccount");
    await expect(base.removeController(admin)).to.emit(base, "ControllerRemoved").withArgs(admin);
    await expect(base.register(ID, bob, YEAR)).to.be.revertedWithCustomError(base, "NotController");

    await base.setResolver(bob);
    expect(await registry.resolver(ETH)).to.equal(bob.address);
    await expect(base.addController(bob)).to.emit(base, "ControllerAdded").withArgs(bob);
    await registry.setSubnodeOwner(ZeroHash, id("eth"), admin);
    await expect(asBob.registerOnly(ID, bob, YEAR)).to.be.revertedWithCustomError(base, "RegistrarNotLive");
  });

  it("says that it is an ERC-721 with metadata, and can reclaim", async () => {
    const ids = ["0x01ffc9a7", "0x80ac58cd", "0x5b5e139f", "0x28ed4f6c", "0xffffffff"];
    const answers = await Promise.all(ids.map((interfaceId) => eth.base.supportsInterface(interfaceId)));
    expect(answers).to.deep.equal([true, true, true, true, false]);
    expect([await eth.base.name(), await eth.base.symbol()]).to.deep.equal(["Namestead", "NAME"]);
  });
});
