import { expect } from "chai";
import { Wallet, ZeroAddress } from "ethers";
import { createClient, type NamesteadClient, type Records, ReverseRegistrar__factory } from "../../src";
import { dnsEncode } from "../../src/names/hash";
import { type Deployment, startDeployment } from "../support/deployment";

describe("the client's names", () => {
  let deployment: Deployment;
  let alice: NamesteadClient;
  let bob: NamesteadClient;
  let [aliceAddress, bobAddress] = ["", ""];

  before(async () => {
    deployment = await startDeployment();
    [alice, bob] = [deployment.client(1), deployment.client(2)];
    [aliceAddress, bobAddress] = [deployment.address(1), deployment.address(2)];
    await alice.register("Alice.Test", { primary: true });
  });
  after(() => deployment.stop());

  it("registers in normal form, with the owner as the address", async () => {
    const reader = createClient(deployment.manifest, deployment.anvil.provider);
    expect([await reader.getOwner("ALICE.test"), await reader.getAddress("alice.test")]).to.deep.equal([
      aliceAddress,
      aliceAddress,
    ]);
    expect(await reader.getPrimaryName(aliceAddress)).to.equal("alice.test");
    expect([await reader.getOwner("free.test"), await reader.getAddress("free.test")]).to.deep.equal([
      null,
      null,
    ]);
    await expect(reader.register("reader.test")).to.be.rejectedWith("can only read");
  });

  it("writes, lists and deletes every kind of record in its own format", async () => {
    const records = {
      address: bobAddress,
      "text.url": "https://example.com",
      "text.__proto__": "\ufeff text ",
      "coin.0": "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4",
      "coin.2147483658": bobAddress,
      "coin.999999": "raw:0x1234",
      contenthash: "ipfs://bafybeibj6lixxzqtsb45ysdjnupvqkufgdvzqbnvmhw2kf7cfkesy7r7d4",
      zonehash: `bzz://${"d1".repeat(32)}`,
      pubkey: `0x${"12".repeat(64)}`,
      abi: '[{"type":"fallback"}]',
      name: "alice.test",
      "interface.0x01020304": aliceAddress,
    };
    await alice.register("records.test", { records });
    expect(await alice.listRecords("records.test")).to.deep.equal(records);
    expect(await alice.getRecord("records.test", "coin.btc")).to.equal(records["coin.0"]);

    await alice.setRecords(
      "records.test",
      Object.fromEntries(Object.keys(records).map((key) => [key, null])),
    );
    expect(await alice.listRecords("records.test")).to.deep.equal({});
  });

  it("writes and reads DNS records", async () => {
    const record = `${dnsEncode("www.alice.test")}00010001000000780004c0000201`;
    await alice.setDnsRecords("alice.test", record);
    expect(await alice.getDnsRecords("alice.test", "www.alice.test.", 1)).to.equal(record);
    expect(await alice.getDnsRecords("alice.test", "www.alice.test", 28)).to.equal(null);
  });

  it("refuses a bad record with the reason", async () => {
    const refusals: Array<[Records, string]> = [
      [{ "coin.0": bobAddress }, "is not an address of BTC"],
      [{ "coin.999999": "abc" }, "format of coin 999999 is unknown"],
      [{ contenthash: "https://example.com" }, "must start with one of ipfs://"],
      [{ contenthash: "bzz://zz" }, "id is not valid"],
      [{ address: bobAddress.replace("C", "c") }, "bad checksum"],
      [{ abi: "{" }, "not valid JSON"],
      [{ colour: "red" } as Records, '"colour" is not a record'],
    ];
    for (const [records, reason] of refusals)
      await expect(alice.setRecords("alice.test", records)).to.be.rejectedWith(reason);
  });

  it("says in sentences why a write is refused", async () => {
    await expect(bob.register("alice.test")).to.be.rejectedWith(`alice.test is owned by ${aliceAddress}.`);
    await expect(alice.register("alice.test")).to.be.rejectedWith("is owned by");
    await expect(bob.transfer("alice.test", bobAddress)).to.be.rejectedWith(
      `alice.test is owned by ${aliceAddress}`,
    );
    await expect(bob.setRecords("alice.test", { "text.a": "b" })).to.be.rejectedWith(
      `alice.test is owned by ${aliceAddress}`,
    );
    await expect(bob.register("www.alice.test")).to.be.rejectedWith(`alice.test is owned by ${aliceAddress}`);
    await expect(bob.setRecords("free.test", { "text.a": "b" })).to.be.rejectedWith(
      "free.test is not registered",
    );
    await expect(bob.register("bob.corp")).to.be.rejectedWith(
      "corp is not registered. Anyone can register names under .test",
    );
    await expect(bob.register("b b.test")).to.be.rejectedWith("disallowed character");
    await expect(bob.setPrimaryName("alice.test")).to.be.rejectedWith("cannot be the primary name");
    await expect(alice.transfer("alice.test", ZeroAddress)).to.be.rejectedWith("zero address");
    await expect(alice.setResolver("alice.test", bobAddress)).to.be.rejectedWith("is not a contract");
    await expect(
      createClient(deployment.manifest, Wallet.createRandom(deployment.anvil.provider)).register("poor.test"),
    ).to.be.rejectedWith("balance");
  });

  it("creates subnames for others, as the owner and as an operator", async () => {
    await alice.createSubname("alice.test", "Pay", {
      owner: bobAddress,
      records: { "text.role": "payroll" },
    });
    expect(await bob.listRecords("pay.alice.test")).to.deep.equal({
      address: bobAddress,
      "text.role": "payroll",
    });

    await bob.setOperator("alice.test", "registry", true);
    expect([
      await bob.isOperator(bobAddress, aliceAddress, "registry"),
      await bob.isOperator(bobAddress, aliceAddress, "resolver"),
    ]).to.deep.equal([true, false]);
    await alice.register("eu.pay.alice.test", { owner: bobAddress, records: { "text.region": "eu" } });
    expect(await bob.getOwner("eu.pay.alice.test")).to.equal(bobAddress);
    expect(await bob.listRecords("eu.pay.alice.test")).to.deep.equal({
      address: bobAddress,
      "text.region": "eu",
    });
  });

  it("lets a delegate write one name until that changes hands", async () => {
    await alice.register("shared.test");
    await alice.setDelegate("shared.test", bobAddress, true);
    await bob.setRecords("shared.test", { "text.by": "bob" });
    expect(await alice.isDelegate("shared.test", bobAddress)).to.equal(true);

    await alice.transfer("shared.test", deployment.address(3));
    expect(await alice.isDelegate("shared.test", bobAddress)).to.equal(false);
    await expect(alice.setDelegate("shared.test", bobAddress, true)).to.be.rejectedWith("is owned by");
  });

  it("starts from a clean slate when a name without a resolver gets records", async () => {
    await alice.register("slate.test", { records: { "text.old": "secret" } });
    await alice.setResolver("slate.test", null);
    await alice.transfer("slate.test", bobAddress);
    await Promise.all([
      bob.setRecords("slate.test", { "text.a": "1" }),
      bob.setRecords("slate.test", { "text.b": "2" }),
    ]);
    expect(await bob.listRecords("slate.test")).to.deep.equal({ "text.a": "1", "text.b": "2" });
  });

  it("takes no reverse record that is false, or not in normal form, for a primary name", async () => {
    const { address } = deployment.manifest.contracts.ReverseRegistrar;
    const wallet = deployment.anvil.wallet(4);
    await deployment.client(4).register("carol.test");
    for (const claim of ["alice.test", "Carol.test", "carol..test", "\0"]) {
      await (await ReverseRegistrar__factory.connect(address, wallet).setName(claim)).wait();
      expect(await alice.getPrimaryName(wallet.address), claim).to.equal(null);
    }
  });

  it("gives writes that are made at once their own nonces", async () => {
    const names = ["a", "b", "c", "d"].map((label) => `${label}-parallel.test`);
    const signer = deployment.anvil.wallet(2);
    await Promise.all(names.map((name) => createClient(deployment.manifest, signer).register(name)));
    expect(await Promise.all(names.map((name) => bob.getOwner(name)))).to.deep.equal(
      names.map(() => bobAddress),
    );
  });
});
