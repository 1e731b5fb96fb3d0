import { expect } from "chai";
import { dnsEncode, namehash } from "ethers";
import { connectContracts } from "../../src";
import { type Deployment, startDeployment } from "../support/deployment";
import { startReleased } from "../support/released";
import { stopAfterEach } from "../support/resources";

const LIMIT = 1.05;

/** The gas of each lookup that stays on chain, as a transaction, so that one that reverts has a figure too. */
async function measure({ anvil, manifest, client, address }: Deployment): Promise<Record<string, number>> {
  const records = { "text.url": "https://example.com", "text.long": "x".repeat(4096) };
  await client(1).register("alice.test", { records, primary: true });
  await client(1).register("pay.alice.test");
  await client(2).setPrimaryName(null);

  const { universalResolver, resolver } = connectContracts(manifest, anvil.provider);
  const [ours, theirs] = [universalResolver.interface, resolver.interface];
  const resolve = (name: string, call: string) => ours.encodeFunctionData("resolve", [dnsEncode(name), call]);
  const addr = (name: string) => theirs.encodeFunctionData("addr(bytes32)", [namehash(name)]);
  const text = (key: string) => theirs.encodeFunctionData("text", [namehash("alice.test"), key]);
  const multicall = (count: number) =>
    resolve(
      "alice.test",
      theirs.encodeFunctionData("multicall", [Array.from({ length: count }, (_, key) => text(`${key}`))]),
    );
  const reverse = (account: number) => ours.encodeFunctionData("reverse", [address(account), 60]);

  const lookups = {
    findResolver: ours.encodeFunctionData("findResolver", [dnsEncode("alice.test")]),
    "an address": resolve("alice.test", addr("alice.test")),
    "an address, as viem asks": ours.encodeFunctionData("resolveWithGateways", [
      dnsEncode("alice.test"),
      addr("alice.test"),
      ["x-batch-gateway:true"],
    ]),
    "an address under a short name": resolve("ansible", addr("ansible")),
    "a subname's address": resolve("pay.alice.test", addr("pay.alice.test")),
    "an unregistered name": resolve("nobody.test", addr("nobody.test")),
    "a text": resolve("alice.test", text("url")),
    "a text of 4096 bytes": resolve("alice.test", text("long")),
    "5 records": multicall(5),
    "50 records": multicall(50),
    "50 addresses": resolve(
      "alice.test",
      theirs.encodeFunctionData("multicall", [Array(50).fill(addr("alice.test"))]),
    ),
    "a primary name": reverse(1),
    "a withdrawn primary name": reverse(2),
    "no primary name": reverse(3),
  };
  const gas: Record<string, number> = {};
  for (const [title, data] of Object.entries(lookups)) {
    const sent = await anvil.wallet(4).sendTransaction({ to: universalResolver, data, gasLimit: 5_000_000 });
    gas[title] = Number((await anvil.provider.waitForTransaction(sent.hash))!.gasUsed);
  }
  return gas;
}

describe("a lookup that stays on chain", () => {
  const keep = stopAfterEach();

  it(`costs at most ${LIMIT} times what it does on a released deployment`, async () => {
    const released = await measure(keep(await startReleased()));
    const today = await measure(keep(await startDeployment()));
    const ratios = Object.entries(today).map(([title, gas]) => ({
      title,
      gas,
      released: released[title],
      ratio: gas / released[title]!,
    }));
    if (process.env.SHOW_GAS === "1") console.table(ratios);
    expect(ratios.filter(({ ratio }) => !(ratio <= LIMIT))).to.deep.equal([]);
  });
});
