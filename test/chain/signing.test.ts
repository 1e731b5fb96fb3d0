import { expect } from "chai";
import { hexlify, id, Wallet } from "ethers";
import fc from "fast-check";
import { sign, type UnsignedTransaction } from "../../src/chain/send/signing";

describe("signing with a key", () => {
  it("signs the same bytes as ethers, for either kind of fee and for free gas", async () => {
    const wei = fc.oneof(fc.constant(0n), fc.bigInt(0n, 10n ** 12n));
    const fees = fc.oneof(
      wei.map((gasPrice) => ({ type: 0, gasPrice })),
      fc
        .tuple(wei, wei)
        .map(([base, tip]) => ({ type: 2, maxFeePerGas: base + tip, maxPriorityFeePerGas: tip })),
    );
    const call = fc.record({
      to: fc.uint8Array({ minLength: 20, maxLength: 20 }).map(hexlify),
      data: fc.uint8Array({ maxLength: 300, size: "max" }).map(hexlify),
      value: fc.option(wei, { nil: undefined }),
      gasLimit: fc.bigInt(21_000n, 2n ** 24n),
      nonce: fc.nat(100_000),
      chainId: fc.bigInt(1n, BigInt(Number.MAX_SAFE_INTEGER)),
    });
    const wallet = new Wallet(id("key"));

    await fc.assert(
      fc.asyncProperty(call, fees, async (call, fees) => {
        const request = { ...call, ...fees };
        expect((await sign(wallet, request as UnsignedTransaction)).bytes).to.equal(
          await wallet.signTransaction(request),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});
