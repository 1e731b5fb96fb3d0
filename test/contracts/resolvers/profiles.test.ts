import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { dnsEncode, id, keccak256, MaxUint256, ZeroAddress, ZeroHash } from "ethers";
import { eventsOf } from "../support/events";
import { dnsRecord } from "../support/records";
import { ALICE, BOB, deploySystem } from "../support/system";

const ADDRESS = `0x${"11".repeat(20)}`;
const A_RECORD = dnsRecord("a.test", 1, "0x01020304");
const SET_COIN = "setAddr(bytes32,uint256,bytes)";
const GET_COIN = "addr(bytes32,uint256)";

type Call = [method: string, ...args: unknown[]];

/** Calls and events leave out their first value, which is always the node. */
const profiles: Record<string, { set: Call; events: Call[]; get: Call; value: unknown; empty: unknown }> = {
  "an address": {
    set: ["setAddr(bytes32,address)", ADDRESS],
    events: [
      ["AddressChanged", 60n, ADDRESS],
      ["AddrChanged", ADDRESS],
    ],
    get: [GET_COIN, 60],
    value: ADDRESS,
    empty: "0x",
  },
  "an address given as coin 60": {
    set: [SET_COIN, 60, ADDRESS],
    events: [
      ["AddressChanged", 60n, ADDRESS],
      ["AddrChanged", ADDRESS],
    ],
    get: ["addr(bytes32)"],
    value: ADDRESS,
    empty: ZeroAddress,
  },
  "another coin's address": {
    set: [SET_COIN, 0, "0x76a9"],
    events: [["AddressChanged", 0n, "0x76a9"]],
    get: [GET_COIN, 0],
    value: "0x76a9",
    empty: "0x",
  },
  "a text": {
    set: ["setText", "url", "https://example.com"],
    events: [["TextChanged", id("url"), "url", "https://example.com"]],
    get: ["text", "url"],
    value: "https://example.com",
    empty: "",
  },
  "a contenthash": {
    set: ["setContenthash", "0xe301"],
    events: [["ContenthashChanged", "0xe301"]],
    get: ["contenthash"],
    value: "0xe301",
    empty: "0x",
  },
  "a name": {
    set: ["setName", "alice.test"],
    events: [["NameChanged", "alice.test"]],
    get: ["name"],
    value: "alice.test",
    empty: "",
  },
  "a public key": {
    set: ["setPubkey", id("x"), id("y")],
    events: [["PubkeyChanged", id("x"), id("y")]],
    get: ["pubkey"],
    value: [id("x"), id("y")],
    empty: [ZeroHash, ZeroHash],
  },
  "an ABI": {
    set: ["setABI", 4, "0x80"],
    events: [["ABIChanged", 4n]],
    get: ["ABI", MaxUint256],
    value: [4n, "0x80"],
    empty: [0n, "0x"],
  },
  "an interface": {
    set: ["setInterface", "0x12345678", ADDRESS],
    events: [["InterfaceChanged", "0x12345678", ADDRESS]],
    get: ["interfaceImplementer", "0x12345678"],
    value: ADDRESS,
    empty: ZeroAddress,
  },
  "a DNS record": {
    set: ["setDNSRecords", A_RECORD],
    events: [["DNSRecordChanged", dnsEncode("a.test"), 1n, A_RECORD]],
    get: ["dnsRecord", keccak256(dnsEncode("a.test")), 1],
    value: A_RECORD,
    empty: "0x",
  },
  "a zonehash": {
    set: ["setZonehash", "0xe301"],
    events: [["DNSZonehashChanged", "0x", "0xe301"]],
    get: ["zonehash"],
    value: "0xe301",
    empty: "0x",
  },
};

async function asAlice() {
  const { resolver, alice } = await loadFixture(deploySystem);
  return resolver.connect(alice);
}

describe("PublicResolver's profiles", () => {
  for (const [profile, { set, events, get, value, empty }] of Object.entries(profiles)) {
    it(`stores and announces ${profile} for one name, until its records are cleared`, async () => {
      const resolver = await asAlice();
      const call = (node: string, [method, ...args]: Call) => resolver.getFunction(method)(node, ...args);

      expect(await eventsOf(call(ALICE, set), resolver)).to.deep.equal(
        events.map(([event, ...values]) => [event, ALICE, ...values]),
      );
      expect(await call(ALICE, get)).to.deep.equal(value);
      expect(await call(BOB, get)).to.deep.equal(empty);

      await resolver.clearRecords(ALICE);
      expect(await call(ALICE, get)).to.deep.equal(empty);
      await call(ALICE, set);
      expect(await call(ALICE, get)).to.deep.equal(value);
    });
  }

  it("counts how often records were cleared", async () => {
    const resolver = await asAlice();
    for (const version of [1n, 2n]) {
      expect(await eventsOf(resolver.clearRecords(ALICE), resolver)).to.deep.equal([
        ["VersionChanged", ALICE, version],
      ]);
      await resolver[SET_COIN](ALICE, 60, ADDRESS);
      expect(await resolver.recordVersions(ALICE)).to.equal(version);
    }
  });

  it("tells a deleted address from the zero address", async () => {
    const resolver = await asAlice();
    await resolver["setAddr(bytes32,address)"](ALICE, ZeroAddress);
    expect(await resolver[GET_COIN](ALICE, 60)).to.equal(ZeroAddress);
    expect(await eventsOf(resolver[SET_COIN](ALICE, 60, "0x"), resolver)).to.deep.equal([
      ["AddressChanged", ALICE, 60n, "0x"],
      ["AddrChanged", ALICE, ZeroAddress],
    ]);
    expect(await resolver[GET_COIN](ALICE, 60)).to.equal("0x");
  });

  it("refuses an address of coin 60 that does not have 20 bytes", async () => {
    const resolver = await asAlice();
    for (const bytes of ["0x01", `${ADDRESS}11`]) {
      await expect(resolver[SET_COIN](ALICE, 60, bytes))
        .revertedWithCustomError(resolver, "InvalidEVMAddress")
        .withArgs(bytes);
    }
  });

  it("gives the ABI of the lowest content type that is both asked for and stored", async () => {
    const resolver = await asAlice();
    await resolver.setABI(ALICE, 2, "0x02");
    await resolver.setABI(ALICE, 2n ** 255n, "0xff");
    expect(await resolver.ABI(ALICE, MaxUint256)).to.deep.equal([2n, "0x02"]);
    expect(await resolver.ABI(ALICE, MaxUint256 - 2n)).to.deep.equal([2n ** 255n, "0xff"]);
    expect(await resolver.ABI(ALICE, 5)).to.deep.equal([0n, "0x"]);
  });

  it("refuses a content type that is not a power of two", async () => {
    const resolver = await asAlice();
    for (const contentType of [0, 3]) {
      await expect(resolver.setABI(ALICE, contentType, "0x01"))
        .revertedWithCustomError(resolver, "InvalidContentType")
        .withArgs(contentType);
    }
  });

  it("takes the name's address for the implementer when that declares the interface", async () => {
    const resolver = await asAlice();
    await resolver["setAddr(bytes32,address)"](ALICE, resolver);
    expect(await resolver.interfaceImplementer(ALICE, "0x3b3b57de")).to.equal(resolver.target);
    expect(await resolver.interfaceImplementer(ALICE, "0x12345678")).to.equal(ZeroAddress);
    await resolver["setAddr(bytes32,address)"](ALICE, ADDRESS);
    expect(await resolver.interfaceImplementer(ALICE, "0x3b3b57de")).to.equal(ZeroAddress);
  });

  it("announces the zonehash that a new one replaces", async () => {
    const resolver = await asAlice();
    await resolver.setZonehash(ALICE, "0x01");
    await expect(resolver.setZonehash(ALICE, "0x02"))
      .to.emit(resolver, "DNSZonehashChanged")
      .withArgs(ALICE, "0x01", "0x02");
  });
});
