import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import {
  AbiCoder,
  concat,
  dnsEncode,
  id,
  namehash,
  toBeHex,
  ZeroAddress,
  ZeroHash,
  zeroPadValue,
} from "ethers";
import { ethers } from "hardhat";
import { IExtendedResolver__factory, PublicResolver__factory } from "../../../typechain-types";
import { ALICE, deploySystem, reverseNode } from "../support/system";

const abi = PublicResolver__factory.createInterface();
const extendedAbi = IExtendedResolver__factory.createInterface();
const selector = (signature: string) => id(signature).slice(0, 10);
const encode = (type: string, value: unknown) => AbiCoder.defaultAbiCoder().encode([type], [value]);
const addrCall = (name: string) => abi.encodeFunctionData("addr(bytes32)", [namehash(name)]);
const multicall = (...calls: string[]) => abi.encodeFunctionData("multicall", [calls]);

const ADDR = selector("addr(bytes32)");
const RESOLVE = selector("resolve(bytes,bytes)");
const NAME = dnsEncode("alice.test");
const WORD = toBeHex(7, 32);

/** `alice.test` resolves to Alice. `plain.test` and `wild.test` have scripted resolvers. */
async function fixture() {
  const system = await deploySystem();
  const { registry, resolver, fifs, admin, alice } = system;
  await resolver.connect(alice)["setAddr(bytes32,address)"](ALICE, alice);
  const scripted = async (label: string) => {
    const contract = await ethers.deployContract("ScriptedContract");
    await fifs.register(id(label), admin);
    await registry.setResolver(namehash(`${label}.test`), contract);
    return contract;
  };
  const [plain, wild] = [await scripted("plain"), await scripted("wild")];
  await wild.script(abi.encodeFunctionData("supportsInterface", [RESOLVE]), true, encode("bool", true));
  const resolve = (name: string, call = addrCall(name)) => system.universal.resolve(dnsEncode(name), call);
  return { ...system, plain, wild, resolve };
}

describe("UniversalResolver", () => {
  it("declares ENSIP-23", async () => {
    const { universal } = await loadFixture(fixture);
    expect(await universal.supportsInterface("0xcd191b34")).to.equal(true);
    expect(await universal.supportsInterface(RESOLVE)).to.equal(false);
  });

  describe("finding a resolver", () => {
    it("gives the nearest one, the name's node and where the resolver's name starts", async () => {
      const { universal, resolver } = await loadFixture(fixture);
      expect(await universal.findResolver(NAME)).to.deep.equal([resolver.target, ALICE, 0n]);
      expect(await universal.findResolver(dnsEncode("www.alice.test"))).to.deep.equal([
        resolver.target,
        namehash("www.alice.test"),
        4n,
      ]);
      expect(await universal.findResolver(dnsEncode("bob.test"))).to.deep.equal([
        ZeroAddress,
        namehash("bob.test"),
        0n,
      ]);
      expect(await universal.requireResolver(NAME)).to.deep.equal([NAME, 0n, ALICE, resolver.target, false]);
    });

    it("goes up as far as the root", async () => {
      const { universal, registry, wild } = await loadFixture(fixture);
      await registry.setResolver(ZeroHash, wild);
      expect(await universal.findResolver("0x00")).to.deep.equal([wild.target, ZeroHash, 0n]);
      expect(await universal.findResolver(dnsEncode("corp"))).to.deep.equal([
        wild.target,
        namehash("corp"),
        5n,
      ]);
    });

    it("copes with hundreds of labels, and with a label of 255 bytes", async () => {
      const { universal, wild } = await loadFixture(fixture);
      for (const prefix of ["a.".repeat(200), `${"a".repeat(255)}.`]) {
        const name = `${prefix}wild.test`;
        expect(await universal.findResolver(dnsEncode(name, 255))).to.deep.equal([
          wild.target,
          namehash(name),
          prefix.length,
        ]);
      }
    });

    it("reads a labelhash in square brackets as that label", async () => {
      const { universal, resolver } = await loadFixture(fixture);
      const name = concat(["0x42", Buffer.from(`[${id("alice").slice(2)}]`), dnsEncode("test")]);
      expect(await universal.findResolver(name)).to.deep.equal([resolver.target, ALICE, 0n]);
    });

    it("refuses a name that is not in wire format", async () => {
      const { universal } = await loadFixture(fixture);
      const badHash = concat(["0x42", Buffer.from(`[${"g".repeat(64)}]`), "0x00"]);
      for (const name of ["0x", "0x0161", "0x056100", "0xff", "0x01610000", badHash]) {
        await expect(universal.findResolver(name))
          .revertedWithCustomError(universal, "DNSDecodingFailed")
          .withArgs(name);
      }
    });
  });

  describe("resolve", () => {
    it("returns the answer and the resolver, whatever the gateways", async () => {
      const { universal, resolve, resolver, alice } = await loadFixture(fixture);
      const expected = [zeroPadValue(alice.address, 32), resolver.target];
      expect(await resolve("alice.test")).to.deep.equal(expected);
      expect(await universal.resolveWithGateways(NAME, addrCall("alice.test"), ["unused"])).to.deep.equal(
        expected,
      );
    });

    it("finds no resolver for an unregistered name, nor beneath one that takes no wildcards", async () => {
      const { universal, resolve } = await loadFixture(fixture);
      for (const name of ["bob.test", "www.alice.test"]) {
        await expect(resolve(name))
          .revertedWithCustomError(universal, "ResolverNotFound")
          .withArgs(dnsEncode(name));
      }
    });

    it("says when the resolver is not a contract", async () => {
      const { universal, resolve, registry, alice } = await loadFixture(fixture);
      await registry.connect(alice).setResolver(ALICE, alice);
      await expect(resolve("alice.test"))
        .revertedWithCustomError(universal, "ResolverNotContract")
        .withArgs(NAME, alice);
    });

    it("asks a wildcard resolver with the whole name, for its own name too", async () => {
      const { resolve, wild } = await loadFixture(fixture);
      for (const name of ["wild.test", "a.b.wild.test"]) {
        await wild.script(
          extendedAbi.encodeFunctionData("resolve", [dnsEncode(name), addrCall(name)]),
          true,
          encode("bytes", id(name)),
        );
        expect(await resolve(name)).to.deep.equal([id(name), wild.target]);
      }
    });

    it("takes an empty revert or an empty answer for a missing profile", async () => {
      const { universal, resolve, plain, wild } = await loadFixture(fixture);
      const expectMissing = (name: string) =>
        expect(resolve(name)).revertedWithCustomError(universal, "UnsupportedResolverProfile").withArgs(ADDR);
      await expectMissing("plain.test");
      await plain.script(ADDR, true, "0x");
      await expectMissing("plain.test");
      await wild.script(RESOLVE, true, encode("bytes", "0x"));
      await expectMissing("wild.test");
    });

    it("passes on the resolver's error", async () => {
      const { universal, resolve, plain } = await loadFixture(fixture);
      await plain.script(ADDR, false, "0xdeadbeef");
      await expect(resolve("plain.test"))
        .revertedWithCustomError(universal, "ResolverError")
        .withArgs("0xdeadbeef");
    });

    it("reports a wildcard answer of the wrong shape as it came", async () => {
      const { universal, resolve, wild } = await loadFixture(fixture);
      for (const answer of [WORD, concat([WORD, WORD]), concat([toBeHex(32, 32), WORD])]) {
        await wild.script(RESOLVE, true, answer);
        await expect(resolve("wild.test"))
          .revertedWithCustomError(universal, "ResolverError")
          .withArgs(answer);
      }
    });

    it("answers each call of a multicall, with error data for one that fails", async () => {
      const { universal, resolve, alice } = await loadFixture(fixture);
      const { result } = await resolve("alice.test", multicall(addrCall("alice.test"), "0x12345678"));
      const missing = universal.interface.encodeErrorResult("UnsupportedResolverProfile", ["0x12345678"]);
      expect(result).to.equal(encode("bytes[]", [zeroPadValue(alice.address, 32), missing]));
    });

    it("splits a multicall for a wildcard resolver", async () => {
      const { resolve, wild } = await loadFixture(fixture);
      await wild.script(RESOLVE, true, encode("bytes", WORD));
      const { result } = await resolve("a.wild.test", multicall(addrCall("a.wild.test"), "0x12345678"));
      expect(result).to.equal(encode("bytes[]", [WORD, WORD]));
    });

    it("never lets a revert in a multicall pass for an answer", async () => {
      const { universal, resolve, plain } = await loadFixture(fixture);
      await plain.script(ADDR, false, WORD);
      const { result } = await resolve("plain.test", multicall(addrCall("plain.test")));
      expect(result).to.equal(
        encode("bytes[]", [universal.interface.encodeErrorResult("ResolverError", [WORD])]),
      );
    });
  });

  describe("reverse", () => {
    it("gives a name that resolves back, whatever the gateways", async () => {
      const { universal, reverse, resolver, alice } = await loadFixture(fixture);
      await reverse.connect(alice).setName("alice.test");
      const expected = ["alice.test", resolver.target, resolver.target];
      expect(await universal.reverse(alice.address, 60)).to.deep.equal(expected);
      expect(await universal.reverseWithGateways(alice.address, 60, ["unused"])).to.deep.equal(expected);
    });

    it("refuses a name that resolves to someone else, or not at all", async () => {
      const { universal, reverse, alice, bob } = await loadFixture(fixture);
      await reverse.connect(bob).setName("alice.test");
      await expect(universal.reverse(bob.address, 60))
        .revertedWithCustomError(universal, "ReverseAddressMismatch")
        .withArgs("alice.test", alice.address.toLowerCase());
      await reverse.connect(bob).setName("bob.test");
      await expect(universal.reverse(bob.address, 60))
        .revertedWithCustomError(universal, "ResolverNotFound")
        .withArgs(dnsEncode("bob.test"));
    });

    it("finds no resolver for an unclaimed address, and no name for a claimed one that has none", async () => {
      const { universal, reverse, resolver, bob } = await loadFixture(fixture);
      await expect(universal.reverse(bob.address, 60)).revertedWithCustomError(universal, "ResolverNotFound");
      await reverse.connect(bob).claim(bob);
      expect(await universal.reverse(bob.address, 60)).to.deep.equal(["", ZeroAddress, resolver.target]);
    });

    it("refuses an empty address", async () => {
      const { universal } = await loadFixture(fixture);
      await expect(universal.reverse("0x", 60)).revertedWithCustomError(universal, "EmptyAddress");
    });

    it("gives no name for a claim that is none", async () => {
      const { universal, reverse, resolver, alice } = await loadFixture(fixture);
      for (const name of [
        "alice..test",
        ".test",
        "alice.test.",
        ".",
        `${"a".repeat(256)}.test`,
        `[${id("alice").slice(2)}].test`,
        `alice.[${id("test").slice(2)}]`,
        `[${"g".repeat(64)}].test`,
        `${"a.".repeat(128)}test`,
        `${"a".repeat(249)}.`.repeat(40).concat("a"),
      ]) {
        await reverse.connect(alice).setName(name);
        expect(await universal.reverse(alice.address, 60), name).to.deep.equal([
          "",
          ZeroAddress,
          resolver.target,
        ]);
      }
    });

    it("refuses an address too long to be a label", async () => {
      const { universal } = await loadFixture(fixture);
      await expect(universal.reverse(new Uint8Array(128), 0)).revertedWithCustomError(
        universal,
        "DNSEncodingFailed",
      );
    });

    it("reports a name or an address of the wrong shape", async () => {
      const { universal, registry, reverse, plain, admin } = await loadFixture(fixture);
      await reverse.setName("plain.test");
      for (const answer of ["0x01", id("more than 20 bytes")]) {
        await plain.script(ADDR, true, answer);
        await expect(universal.reverse(admin.address, 60))
          .revertedWithCustomError(universal, "ResolverError")
          .withArgs(answer);
      }
      await registry.setResolver(reverseNode(admin.address), plain);
      await plain.script(selector("name(bytes32)"), true, WORD);
      await expect(universal.reverse(admin.address, 60))
        .revertedWithCustomError(universal, "ResolverError")
        .withArgs(WORD);
    });

    for (const [coinType, namespace] of [
      [0, "0"],
      [0x8000000a, "8000000a"],
      [0x80000000, "default"],
    ] as const) {
      it(`looks up coin ${coinType} under ${namespace}.reverse, and checks that coin's address`, async () => {
        const { universal, registry, resolver, admin, alice } = await loadFixture(fixture);
        await registry.setSubnodeOwner(namehash("reverse"), id(namespace), admin);
        const label = "00ab".repeat(10);
        await registry.setSubnodeRecord(namehash(`${namespace}.reverse`), id(label), admin, resolver, 0);
        await resolver.setName(namehash(`${label}.${namespace}.reverse`), "alice.test");
        await expect(universal.reverse(`0x${label}`, coinType)).revertedWithCustomError(
          universal,
          "ReverseAddressMismatch",
        );
        await resolver.connect(alice)["setAddr(bytes32,uint256,bytes)"](ALICE, coinType, `0x${label}`);
        expect((await universal.reverse(`0x${label}`, coinType)).primary).to.equal("alice.test");
      });
    }
  });
});
