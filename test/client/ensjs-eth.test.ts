import * as reads from "@ensdomains/ensjs/public";
import { encodeAbi, randomSecret } from "@ensdomains/ensjs/utils";
import * as writes from "@ensdomains/ensjs/wallet";
import { expect } from "chai";
import { createPublicClient, createWalletClient, type Hex, http } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { connectContracts, deployNamestead, ensjsChain, seedEthName } from "../../src";
import { poll } from "../../src/chain/wait";
import { devKey } from "../support/anvil";
import { attachDeployment, type Deployment, startDeployment } from "../support/deployment";
import type { Json } from "../support/proxy";
import { startReleased } from "../support/released";

const [READS, WRITES] = [{ ...reads }, { ...writes }];
const YEAR = 31_536_000;
const CONTENT_HASH = "ipfs://bafybeico3uuyj3vphxpvbowchdwjlrlrh62awxscrnii7w7flu5z6fk77y";
const accounts = { alice: privateKeyToAccount(devKey(1) as Hex), bob: privateKeyToAccount(devKey(2) as Hex) };
const [alice, bob] = [accounts.alice.address, accounts.bob.address];

const functionsOf = (entry: object) =>
  Object.entries(entry).flatMap(([name, value]) => (typeof value === "function" ? name : []));

async function addedToReleased(): Promise<Deployment> {
  const { anvil, path } = await startReleased();
  return attachDeployment(
    anvil,
    await deployNamestead(anvil.wallet(0), { eth: true, deployment: path }),
    path,
  );
}

const STARTS = { "a new": () => startDeployment({ eth: true }), "a released": addedToReleased };

for (const [age, start] of Object.entries(STARTS)) {
  describe(`ensjs on ${age} deployment with .eth`, () => {
    let deployment: Deployment;
    let resolverAddress: Hex;
    const used = new Set<string>();
    const chain = () => ensjsChain(deployment.manifest, deployment.anvil.url);
    const client = () => createPublicClient({ chain: chain(), transport: http() });

    function read(name: keyof typeof reads, ...parameters: object[]): Promise<Json> {
      used.add(name);
      return (READS[name] as (...args: unknown[]) => Promise<Json>)(client(), ...parameters);
    }

    async function write(
      name: keyof typeof writes,
      parameters: object,
      who: keyof typeof accounts = "alice",
    ) {
      used.add(name);
      const wallet = createWalletClient({ chain: chain(), transport: http(), account: accounts[who] });
      const hash = await (WRITES[name] as (...args: unknown[]) => Promise<Hex>)(wallet, parameters);
      const { provider } = deployment.anvil;
      const receipt = await poll(
        async () => (await provider.getTransactionReceipt(hash)) ?? undefined,
        30_000,
      );
      expect(receipt?.status, name).to.equal(1);
    }

    const seed = (name: string, options = {}) =>
      seedEthName(deployment.manifest, deployment.anvil.wallet(1), name, options);

    before(async () => {
      deployment = await start();
      resolverAddress = chain().contracts.ensPublicResolver.address;
    });
    after(() => deployment.stop());

    it("registers a name with records and both primary names", async () => {
      const name = "alice.eth";
      const records = { texts: [{ key: "url", value: "https://example.com" }] };
      const registration = () => ({
        name,
        owner: alice,
        duration: YEAR,
        resolverAddress,
        records,
        reverseRecord: 3,
      });
      const secret = randomSecret();
      expect(await read("getAvailable", { name })).to.equal(true);
      const price = await read("getPrice", { nameOrNames: name, duration: YEAR });
      expect(price).to.deep.equal({ base: 25n * 10n ** 14n, premium: 0n });

      await write("commitName", { ...registration(), secret });
      const register = () => write("registerName", { ...registration(), secret, value: 2n * price.base });
      await expect(register()).to.be.rejected;
      await deployment.anvil.provider.send("evm_increaseTime", [120]);
      await deployment.anvil.provider.send("evm_mine", []);
      await register();

      expect(await read("getAvailable", { name })).to.equal(false);
      expect(await read("getOwner", { name })).to.eql({
        owner: alice,
        registrant: alice,
        ownershipLevel: "registrar",
      });
      expect(await read("getExpiry", { name })).to.include({ status: "active", gracePeriod: 90 * 86_400 });
      expect(await read("getTextRecord", { name, key: "url" })).to.equal("https://example.com");
      expect(await read("getName", { address: alice })).to.include({ name });
      const { defaultReverseRegistrar } = connectContracts(deployment.manifest, deployment.anvil.provider);
      expect(await defaultReverseRegistrar?.nameForAddr(alice)).to.equal(name);
    });

    it("renews one name or many, for anyone", async () => {
      const seeded = [await seed("one.eth"), await seed("two.eth", { wrapped: true })];
      for (const nameOrNames of ["two.eth", ["one.eth", "two.eth"]]) {
        const { base } = await read("getPrice", { nameOrNames, duration: YEAR });
        await write("renewNames", { nameOrNames, duration: YEAR, value: base }, "bob");
      }
      for (const [index, { name, expiry }] of seeded.entries())
        expect((await read("getExpiry", { name })).expiry.value).to.equal(expiry + (index + 1) * YEAR);
      const { expiry } = await read("getWrapperData", { name: "two.eth" });
      expect(expiry.value).to.equal(seeded[1]!.expiry + 2 * YEAR + 90 * 86_400);
    });

    it("trades, wraps and unwraps a .eth name, which keeps its records", async () => {
      const { name } = await seed("traded.eth");
      await write("transferName", { name, contract: "registrar", newOwnerAddress: bob });
      await write(
        "transferName",
        { name, contract: "registrar", reclaim: true, newOwnerAddress: bob },
        "bob",
      );
      await write("wrapName", { name, newOwnerAddress: bob }, "bob");
      await write("transferName", { name, contract: "nameWrapper", newOwnerAddress: alice }, "bob");
      expect(await read("getOwner", { name })).to.deep.equal({ owner: alice, ownershipLevel: "nameWrapper" });
      expect(await read("getAddressRecord", { name })).to.include({ value: alice });

      await write("unwrapName", { name, newOwnerAddress: alice, newRegistrantAddress: bob });
      expect(await read("getOwner", { name })).to.include({ owner: alice, registrant: bob });
    });

    it("wraps and unwraps a name under another TLD", async () => {
      const name = "alice.test";
      await deployment.client(1).register(name);
      await deployment.client(1).setOperator(chain().contracts.ensNameWrapper.address, "registry", true);
      await write("wrapName", { name, newOwnerAddress: bob });
      await write("setTextRecord", { name, resolverAddress, key: "url", value: "bob" }, "bob");
      expect(await read("getRecords", { name, texts: ["url"], coins: ["ETH"] })).to.nested.include({
        "texts[0].value": "bob",
        "coins[0].value": alice,
      });
      await write("unwrapName", { name, newOwnerAddress: bob }, "bob");
      expect(await read("getOwner", { name })).to.deep.equal({ owner: bob, ownershipLevel: "registry" });
    });

    it("creates, emancipates and deletes subnames", async () => {
      const { name: parent } = await seed("shop.eth", { wrapped: true });
      const [pay, gone] = [`pay.${parent}`, `gone.${parent}`];
      await write("setFuses", { name: parent, fuses: { named: ["CANNOT_UNWRAP"] } });
      for (const name of [pay, gone])
        await write("createSubname", { name, contract: "nameWrapper", owner: alice });
      await write("transferName", {
        name: pay,
        contract: "nameWrapper",
        asParent: true,
        newOwnerAddress: bob,
      });
      const fuses = { parent: { named: ["PARENT_CANNOT_CONTROL"] } };
      await write("setChildFuses", { name: pay, fuses, expiry: 2n ** 63n });

      expect(await read("getWrapperData", { name: pay })).to.nested.include({
        owner: bob,
        "fuses.parent.PARENT_CANNOT_CONTROL": true,
      });
      expect(await read("getExpiry", { name: pay })).to.include({ status: "active" });
      await expect(write("deleteSubname", { name: pay, contract: "nameWrapper" })).to.be.rejected;
      await write("deleteSubname", { name: pay, contract: "nameWrapper", asOwner: true }, "bob");
      await write("deleteSubname", { name: gone, contract: "nameWrapper" });
      for (const name of [pay, gone]) expect(await read("getOwner", { name })).to.equal(null);
    });

    it("writes and reads every record of a wrapped name", async () => {
      const { name } = await seed("records.eth", { wrapped: true, owner: bob });
      const record = { name, resolverAddress };
      const asBob = (method: keyof typeof writes, more = {}) => write(method, { ...record, ...more }, "bob");
      await expect(write("clearRecords", record)).to.be.rejected;
      await asBob("clearRecords");
      expect(await read("getAddressRecord", { name })).to.equal(null);
      await asBob("setResolver", { contract: "nameWrapper" });
      await asBob("setAddressRecord", { coin: "ETH", value: bob });
      await asBob("setRecords", { texts: [{ key: "url", value: "a" }] });
      await asBob("setContentHashRecord", { contentHash: CONTENT_HASH });
      await asBob("setAbiRecord", { encodedAbi: await encodeAbi({ encodeAs: "json", data: { a: 1 } }) });
      await write("setPrimaryName", { name }, "bob");

      expect(await read("getName", { address: bob })).to.include({ name });
      expect(await read("getResolver", { name })).to.equal(resolverAddress);
      expect(await read("getContentHashRecord", { name })).to.include({ protocolType: "ipfs" });
      expect(await read("getAbiRecord", { name })).to.deep.include({ abi: { a: 1 } });
      const calls = [reads.getTextRecord.batch({ name, key: "url" }), reads.getAvailable.batch({ name })];
      expect(await read("batch", ...calls)).to.deep.equal(["a", false]);
      const address = chain().contracts.ensNameWrapper.address;
      expect(await read("getSupportedInterfaces", { address, interfaces: ["0xd9b67a26"] })).to.eql([true]);

      // The low-level functions only encode and decode calls to a resolver.
      const answers = [
        ["_getAddr", { name }, { value: bob }],
        ["_getText", { name, key: "url" }, "a"],
        ["_getContentHash", { name }, { protocolType: "ipfs" }],
        ["_getAbi", { name }, { abi: { a: 1 } }],
      ] as const;
      for (const [method, parameters, expected] of answers) {
        used.add(method);
        const { encode, decode } = READS[method] as Json;
        const { data } = encode(client(), parameters);
        const answer = await read("universalWrapper", { name, data });
        expect(await decode(client(), answer.data, parameters)).to.deep.include(expected);
      }
      const { data } = reads.getOwner.encode(client(), { name, contract: "nameWrapper" });
      const [owner] = await read("multicallWrapper", { transactions: [{ to: address, data }] });
      expect(BigInt(owner.returnData)).to.equal(BigInt(bob));
    });

    it("tells a name in its grace period from one that has lapsed", async () => {
      const { name } = await seed("late.eth", { state: "grace" });
      expect(await read("getExpiry", { name })).to.include({ status: "gracePeriod" });
      expect(await read("getOwner", { name })).to.include({ registrant: null });

      const lapsed = await seed("lapsed.eth", { state: "expired", fuses: 1 });
      expect(await read("getExpiry", lapsed)).to.include({ status: "expired" });
      expect([await read("getAvailable", lapsed), await read("getWrapperData", lapsed)]).to.eql([true, null]);
      expect((await read("getPrice", { nameOrNames: lapsed.name, duration: YEAR })).premium).to.be.above(0);
    });

    it("has used, in the tests above, every function that reads or writes", () => {
      expect([...used]).to.have.members([...functionsOf(reads), ...functionsOf(writes)]);
    });
  });
}
