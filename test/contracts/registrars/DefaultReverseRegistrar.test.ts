import { loadFixture, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import {
  AbiCoder,
  concat,
  dnsEncode,
  getBytes,
  id,
  namehash,
  type Signer,
  solidityPackedKeccak256,
  ZeroAddress,
} from "ethers";
import { ethers } from "hardhat";
import { ALICE, deploySystem } from "../support/system";

const DEFAULT = 0x80000000;
const OPTIMISM = DEFAULT + 10;
const SIGNED_SETTER = id("setNameForAddrWithSignature(address,uint256,string,bytes)").slice(0, 10);

/** The registrar is the resolver of `reverse`, and the default address of `alice.test` is Alice's. */
async function fixture() {
  const system = await deploySystem();
  const { registry, resolver, universal, alice } = system;
  const registrar = await ethers.deployContract("DefaultReverseRegistrar", [system.admin]);
  await registry.setResolver(namehash("reverse"), registrar);
  await resolver.connect(alice)["setAddr(bytes32,uint256,bytes)"](ALICE, DEFAULT, alice.address);

  const sign = (signer: Signer, account: string, expiry: number, name = "alice.test") =>
    signer.signMessage(
      getBytes(
        solidityPackedKeccak256(
          ["address", "bytes4", "address", "uint256", "string"],
          [registrar.target, SIGNED_SETTER, account, expiry, name],
        ),
      ),
    );
  const primary = async (coinType: number) => (await universal.reverse(alice.address, coinType)).primary;
  return { ...system, registrar, sign, primary, soon: (await time.latest()) + 600 };
}

describe("DefaultReverseRegistrar", () => {
  it("keeps the caller's name until it is withdrawn", async () => {
    const { registrar, alice } = await loadFixture(fixture);
    for (const name of ["alice.test", ""]) {
      await expect(registrar.connect(alice).setName(name))
        .to.emit(registrar, "NameForAddrChanged")
        .withArgs(alice, name);
      expect(await registrar.nameForAddr(alice)).to.equal(name);
    }
  });

  it("lets only the owner's controllers set another's name", async () => {
    const { registrar, alice, controller } = await loadFixture(fixture);
    const set = () => registrar.connect(controller).setNameForAddr(alice, "alice.test");
    await expect(set()).revertedWithCustomError(registrar, "NotReverseController").withArgs(controller);
    await expect(registrar.connect(controller).setController(controller, true)).revertedWithCustomError(
      registrar,
      "OwnableUnauthorizedAccount",
    );
    await expect(registrar.setController(controller, true))
      .to.emit(registrar, "ControllerChanged")
      .withArgs(controller, true);
    await set();
    expect(await registrar.nameForAddr(alice)).to.equal("alice.test");
    await registrar.setController(controller, false);
    await expect(set()).revertedWithCustomError(registrar, "NotReverseController");
  });

  it("declares ENS's interfaces", async () => {
    const { registrar } = await loadFixture(fixture);
    const selector = (signature: string) => Number(id(signature).slice(0, 10));
    const setters =
      selector("setName(string)") ^ selector("setNameForAddr(address,string)") ^ Number(SIGNED_SETTER);
    for (const interfaceId of [setters >>> 0, selector("nameForAddr(address)"), 0x9061b923, 0x01ffc9a7])
      expect(await registrar.supportsInterface(ethers.toBeHex(interfaceId, 4))).to.equal(true);
    expect(await registrar.supportsInterface("0xffffffff")).to.equal(false);
  });

  describe("by signature", () => {
    it("sets the name that the account signed, and no other", async () => {
      const { registrar, sign, alice, bob, soon } = await loadFixture(fixture);
      for (const signature of [
        await sign(bob, alice.address, soon),
        await sign(alice, alice.address, soon, "bob.test"),
        await sign(alice, alice.address, soon + 1),
        "0x",
      ]) {
        await expect(
          registrar.setNameForAddrWithSignature(alice, soon, "alice.test", signature),
        ).revertedWithCustomError(registrar, "InvalidSignature");
      }
      await registrar.setNameForAddrWithSignature(
        alice,
        soon,
        "alice.test",
        await sign(alice, alice.address, soon),
      );
      expect(await registrar.nameForAddr(alice)).to.equal("alice.test");
    });

    it("refuses an expiry that has passed, or is more than an hour ahead", async () => {
      const { registrar, sign, alice, soon } = await loadFixture(fixture);
      for (const [expiry, error] of [
        [soon - 600, "SignatureExpired"],
        [soon + 3600, "SignatureExpiryTooHigh"],
      ] as const) {
        await expect(
          registrar.setNameForAddrWithSignature(
            alice,
            expiry,
            "alice.test",
            await sign(alice, alice.address, expiry),
          ),
        ).revertedWithCustomError(registrar, error);
      }
    });

    it("takes a contract's signature, and deploys the contract when it must", async () => {
      const { registrar, sign, alice, bob, soon } = await loadFixture(fixture);
      const factory = await ethers.deployContract("MockAccountFactory");
      const account = await factory.create.staticCall(alice);
      const wrap = (signature: string) =>
        concat([
          AbiCoder.defaultAbiCoder().encode(
            ["address", "bytes", "bytes"],
            [factory.target, factory.interface.encodeFunctionData("create", [alice.address]), signature],
          ),
          `0x${"6492".repeat(16)}`,
        ]);
      await expect(
        registrar.setNameForAddrWithSignature(
          account,
          soon,
          "alice.test",
          wrap(await sign(bob, account, soon)),
        ),
      ).revertedWithCustomError(registrar, "InvalidSignature");

      for (const [name, shape] of Object.entries({ "a.test": wrap, "b.test": wrap, "c.test": String })) {
        await registrar.setNameForAddrWithSignature(
          account,
          soon,
          name,
          shape(await sign(alice, account, soon, name)),
        );
        expect(await registrar.nameForAddr(account)).to.equal(name);
      }
    });
  });

  describe("as the resolver of reverse", () => {
    it("gives the primary name on every EVM chain, and for no other coin", async () => {
      const { registrar, primary, alice } = await loadFixture(fixture);
      expect(await primary(60)).to.equal("");
      await registrar.connect(alice).setName("alice.test");
      for (const coinType of [60, DEFAULT, OPTIMISM, 0xffffffff])
        expect(await primary(coinType)).to.equal("alice.test");
      for (const coinType of [0, 61, DEFAULT - 1, 2 ** 32 + DEFAULT])
        expect(await primary(coinType)).to.equal("");
    });

    it("gives way to this chain's own record while that holds a name", async () => {
      const { registrar, reverse, universal, resolver, primary, alice } = await loadFixture(fixture);
      await reverse.connect(alice).setName("");
      expect(await universal.reverse(alice.address, 60)).to.deep.equal(["", ZeroAddress, resolver.target]);
      await registrar.connect(alice).setName("alice.test");
      expect(await universal.reverse(alice.address, 60)).to.deep.equal([
        "alice.test",
        resolver.target,
        registrar.target,
      ]);

      await reverse.connect(alice).setName("other.test");
      await expect(primary(60)).revertedWithCustomError(universal, "ResolverNotFound");
      expect(await primary(OPTIMISM)).to.equal("alice.test");
    });

    it("counts on a chain only where the name resolves back", async () => {
      const { registrar, resolver, universal, primary, alice, bob } = await loadFixture(fixture);
      await registrar.connect(alice).setName("alice.test");
      await resolver.connect(alice)["setAddr(bytes32,uint256,bytes)"](ALICE, OPTIMISM, bob.address);
      await expect(primary(OPTIMISM)).revertedWithCustomError(universal, "ReverseAddressMismatch");
      expect(await primary(60)).to.equal("alice.test");
    });

    it("has no name for what is not an account's reverse name", async () => {
      const { registrar, resolver, alice } = await loadFixture(fixture);
      await registrar.connect(alice).setName("alice.test");
      const hex = alice.address.slice(2).toLowerCase();
      for (const name of [
        "reverse",
        `${hex}.reverse`,
        `${hex}.addr.test`,
        `${hex}.80000000.reverse`,
        `${hex}.8000000g.reverse`,
        `${hex}00.addr.reverse`,
        `a.${hex}.addr.reverse`,
        `${"g".repeat(40)}.addr.reverse`,
      ]) {
        const answer = await registrar.resolve(
          dnsEncode(name),
          resolver.interface.encodeFunctionData("name", [ALICE]),
        );
        expect(resolver.interface.decodeFunctionResult("name", answer)[0], name).to.equal("");
      }
    });

    it("is the address of default.reverse, and has no other record", async () => {
      const { registrar, resolver, universal } = await loadFixture(fixture);
      const ask = async (name: string, getter: string, ...args: unknown[]) => {
        const call = resolver.interface.encodeFunctionData(
          getter as "name",
          [namehash(name), ...args] as never,
        );
        const { result } = await universal.resolve(dnsEncode(name), call);
        return resolver.interface.decodeFunctionResult(getter as "name", result)[0].toLowerCase();
      };
      const address = String(registrar.target).toLowerCase();
      expect(await ask("default.reverse", "addr(bytes32)")).to.equal(address);
      expect(await ask("default.reverse", "addr(bytes32,uint256)", DEFAULT)).to.equal(address);
      expect(await ask("default.reverse", "addr(bytes32,uint256)", OPTIMISM)).to.equal("0x");
      expect(await ask("reverse", "addr(bytes32)")).to.equal(ZeroAddress);
      await expect(ask("reverse", "text", "url")).revertedWithCustomError(
        universal,
        "UnsupportedResolverProfile",
      );
    });
  });
});
