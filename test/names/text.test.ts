import { expect } from "chai";
import { AbiCoder, concat, toBeHex } from "ethers";
import fc from "fast-check";
import { firstBytes } from "../../src/names/text";

describe("the first bytes in ABI-encoded data", () => {
  it("are what ethers decodes, however the data is malformed", () => {
    const word = fc.oneof(fc.constantFrom(0n, 1n, 32n, 33n, 64n, 2n ** 255n), fc.bigInt(0n, 130n));
    const property = fc.property(fc.array(word, { maxLength: 5 }), fc.uint8Array(), (words, rest) => {
      const data = concat([...words.map((value) => toBeHex(value, 32)), rest]);
      let decoded: string | undefined;
      try {
        decoded = AbiCoder.defaultAbiCoder().decode(["bytes"], data)[0];
      } catch {}
      expect(firstBytes(data)).to.equal(decoded);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
