import { ens_normalize } from "@adraffy/ens-normalize";
import { expect } from "chai";
import * as ethers from "ethers";
import fc from "fast-check";
import { parseAddress } from "../../src/names/address";
import { ancestorsOf, dnsEncode, namehash } from "../../src/names/hash";
import { isNormalName, normalizeName, parseName } from "../../src/names/normalize";

describe("names", () => {
  it("are normalised by ENSIP-15", () => {
    expect(normalizeName("Alice.Test")).to.equal("alice.test");
    expect(normalizeName("cafe\u0301.test")).to.equal("café.test");
    expect([isNormalName("alice.test"), isNormalName("Alice.test"), isNormalName("")]).to.deep.equal([
      true,
      false,
      false,
    ]);
  });

  it("fare as in ENSIP-15's own library when they are ASCII, which skips it", () => {
    const outcome = (normalize: (name: string) => string, name: string) => {
      try {
        return normalize(name);
      } catch {
        return "refused";
      }
    };
    const singles = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
    const mixed = fc.string({ unit: fc.constantFrom(..."az09A_$..---\n"), minLength: 1, maxLength: 9 });
    for (const name of [
      ...singles,
      "xn--a.test",
      "a.xn--",
      ...fc.sample(mixed, { seed: 137, numRuns: 1000 }),
    ])
      expect(outcome(normalizeName, name), name).to.equal(outcome(ens_normalize, name));
  });

  it("are refused with the reason", () => {
    expect(() => normalizeName("a b.test")).to.throw("disallowed character");
    expect(() => normalizeName("a..test")).to.throw("empty label");
    expect(() => normalizeName("\u0430pple.test")).to.throw("illegal mixture");
    expect(() => normalizeName(`${"a".repeat(256)}.test`)).to.throw("more than 255 bytes");
  });

  it("have at most 128 labels and 10,000 bytes", () => {
    const nameOf = (label: string, labels: number) => Array(labels).fill(label).join(".");
    const hashed = `[${"0".repeat(64)}]`;
    for (const label of ["a", hashed]) {
      expect(parseName(nameOf(label, 128))).to.equal(nameOf(label, 128));
      expect(() => parseName(nameOf(label, 129))).to.throw("more than 128 labels");
    }
    expect(() => normalizeName(nameOf("é".repeat(100), 50))).to.throw("more than 10,000 bytes");
    // Each of these grows to four letters.
    expect(() => normalizeName(nameOf("ⅷ".repeat(60), 50))).to.throw("more than 10,000 bytes");
    expect(isNormalName(nameOf("a", 20_000))).to.equal(false);
  });

  it("hash and encode as in ethers", () => {
    const names = fc
      .array(fc.stringMatching(/^[a-z0-9é]{1,70}$/), { minLength: 1, maxLength: 4 })
      .map((labels) => labels.join("."));
    fc.assert(
      fc.property(names, (name) => {
        expect(namehash(name)).to.equal(ethers.namehash(name));
        expect(dnsEncode(name)).to.equal(ethers.dnsEncode(name, 255));
      }),
      { seed: 137, numRuns: 50 },
    );
  });

  it("list their ancestors from the top down", () => {
    expect(ancestorsOf("a.b.c")).to.deep.equal(["c", "b.c"]);
  });
});

describe("addresses", () => {
  const address = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";

  it("are checked against their checksum when they have one", () => {
    expect(parseAddress(address.toLowerCase())).to.equal(address);
    expect(() => parseAddress(address.replace("C5", "c5"))).to.throw("bad checksum");
  });

  it("do not repeat a private key that was given by mistake", () => {
    expect(() => parseAddress(`0x${"ab".repeat(32)}`)).to.throw(/^A value of 64 hex digits/);
  });
});
