import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { concat, dataLength, dataSlice, dnsEncode, keccak256 } from "ethers";
import fc from "fast-check";
import type { ENS, PublicResolver } from "../../../typechain-types";
import { eventsOf } from "../support/events";
import { deployLegacyResolver } from "../support/legacy";
import { dnsRecord } from "../support/records";
import { ALICE, deploySystem } from "../support/system";

const [A, TXT] = [1, 16];
const NAMES = ["a.test", "b.a.test"];
const nameHash = (name: string) => keccak256(dnsEncode(name));
const first = dnsRecord("a.test", A, "0x01020304");
const second = dnsRecord("a.test", A, "0x05060708");
const text = dnsRecord("a.test", TXT, "0x0161");

async function fixture() {
  const { resolver, registry, alice } = await deploySystem();
  const legacy = await deployLegacyResolver(registry as unknown as ENS);
  return { resolver: resolver.connect(alice), legacy: legacy.connect(alice) };
}

describe("PublicResolver's DNS records", () => {
  it("groups neighbours of one name and type into a set", async () => {
    const { resolver } = await loadFixture(fixture);
    const other = dnsRecord("b.test", TXT, "0x0162");
    expect(
      await eventsOf(resolver.setDNSRecords(ALICE, concat([first, second, text, other])), resolver),
    ).to.deep.equal([
      ["DNSRecordChanged", ALICE, dnsEncode("a.test"), 1n, concat([first, second])],
      ["DNSRecordChanged", ALICE, dnsEncode("a.test"), 16n, text],
      ["DNSRecordChanged", ALICE, dnsEncode("b.test"), 16n, other],
    ]);
  });

  it("deletes a set on empty data, and knows when a name has none left", async () => {
    const { resolver } = await loadFixture(fixture);
    await resolver.setDNSRecords(ALICE, concat([first, text, second]));
    const removal = dnsRecord("a.test", A, "0x");
    await resolver.setDNSRecords(ALICE, removal);
    expect(await eventsOf(resolver.setDNSRecords(ALICE, removal), resolver)).to.deep.equal([
      ["DNSRecordDeleted", ALICE, dnsEncode("a.test"), 1n],
    ]);
    expect(await resolver.dnsRecord(ALICE, nameHash("a.test"), A)).to.equal("0x");
    expect(await resolver.hasDNSRecords(ALICE, nameHash("a.test"))).to.equal(true);
    await resolver.setDNSRecords(ALICE, dnsRecord("a.test", TXT, "0x"));
    expect(await resolver.hasDNSRecords(ALICE, nameHash("a.test"))).to.equal(false);
  });

  it("refuses a record that is cut short anywhere, or compressed, and says where it starts", async () => {
    const { resolver } = await loadFixture(fixture);
    const cuts = Array.from({ length: dataLength(second) - 1 }, (_, index) =>
      dataSlice(second, 0, index + 1),
    );
    for (const broken of [...cuts, concat(["0xc00c", dataSlice(second, 8)])]) {
      await expect(resolver.setDNSRecords.staticCall(ALICE, concat([first, broken])))
        .revertedWithCustomError(resolver, "MalformedDNSRecord")
        .withArgs(dataLength(first));
    }
  });

  it("has the events and state of ENS's compiled resolver after random updates", async () => {
    const record = fc
      .tuple(
        fc.constantFrom(...NAMES),
        fc.constantFrom(A, TXT),
        fc.constantFrom("0x", "0x01020304", `0x${"ab".repeat(40)}`),
      )
      .map((fields) => dnsRecord(...fields));
    const update = fc.array(record, { maxLength: 5 }).map((records) => concat(records));
    const apply = async (resolver: PublicResolver, data: string) => [
      await eventsOf(resolver.setDNSRecords(ALICE, data), resolver),
      await Promise.all(
        NAMES.map(nameHash).flatMap((name) => [
          resolver.hasDNSRecords(ALICE, name),
          resolver.dnsRecord(ALICE, name, A),
          resolver.dnsRecord(ALICE, name, TXT),
        ]),
      ),
    ];
    await fc.assert(
      fc.asyncProperty(fc.array(update, { minLength: 3, maxLength: 5 }), async (updates) => {
        const { resolver, legacy } = await loadFixture(fixture);
        for (const data of updates)
          expect(await apply(resolver, data)).to.deep.equal(await apply(legacy, data));
      }),
      { seed: 1035, numRuns: 12 },
    );
  });
});
