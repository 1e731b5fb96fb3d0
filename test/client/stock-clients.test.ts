import {
  batch,
  getAddressRecord,
  getName,
  getOwner,
  getRecords,
  getResolver,
} from "@ensdomains/ensjs/public";
import { setTextRecord } from "@ensdomains/ensjs/wallet";
import { expect } from "chai";
import { type HDNodeWallet, JsonRpcProvider, namehash, Wallet } from "ethers";
import hre from "hardhat";
import { createPublicClient, createWalletClient, type Hex, http } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import {
  connectContracts,
  deployNamestead,
  ensjsChain,
  ethersNetwork,
  ethersProvider,
  FIFSRegistrar__factory,
  type Manifest,
  viemChain,
  withEns,
} from "../../src";
import { Sender } from "../../src/chain/send/sender";
import { type Anvil, startAnvil } from "../support/anvil";

const CHAINS = {
  "a current chain": [],
  "a pre-London chain": ["--hardfork", "berlin"],
  "a free-gas chain, from accounts with no balance": [
    "--gas-price",
    "0",
    "--base-fee",
    "0",
    "--disable-min-priority-fee",
  ],
  "a free-gas pre-London chain": ["--hardfork", "berlin", "--gas-price", "0"],
};

for (const [title, args] of Object.entries(CHAINS)) {
  describe(`stock clients on ${title}`, () => {
    let anvil: Anvil;
    let manifest: Manifest;
    let alice: Wallet | HDNodeWallet;
    let liar: Wallet | HDNodeWallet;
    const nobody = Wallet.createRandom().address as Hex;

    before(async () => {
      anvil = await startAnvil(...args);
      const account = (index: number) =>
        args.includes("--gas-price" as never) ? Wallet.createRandom(anvil.provider) : anvil.wallet(index);
      [alice, liar] = [account(1), account(2)];
      manifest = await deployNamestead(account(0));

      const { resolver, reverseRegistrar } = connectContracts(manifest, anvil.provider);
      const records = [
        resolver.interface.encodeFunctionData("setText", [
          namehash("alice.test"),
          "url",
          "https://example.com",
        ]),
      ];
      const registrar = FIFSRegistrar__factory.connect(manifest.registrars.test!.address, anvil.provider);
      const registration = { label: "alice", owner: alice.address, addr: alice.address, records };
      await (await Sender.for(alice)).send(
        await registrar.registerWithRecords.populateTransaction(registration, resolver, "alice.test"),
      );
      await (await Sender.for(liar)).send(await reverseRegistrar.setName.populateTransaction("alice.test"));
    });
    after(() => anvil.stop());

    it("ethers resolves names and addresses", async () => {
      for (const provider of [
        ethersProvider(manifest, anvil.url),
        new JsonRpcProvider(anvil.url, ethersNetwork(manifest)),
      ]) {
        expect(await provider.resolveName("Alice.Test")).to.equal(alice.address);
        expect(await (await provider.getResolver("alice.test"))!.getText("url")).to.equal(
          "https://example.com",
        );
        expect(await provider.lookupAddress(alice.address)).to.equal("alice.test");
        expect(await provider.resolveName("nobody.test")).to.equal(null);
        expect(await provider.lookupAddress(nobody)).to.equal(null);
        expect(await provider.lookupAddress(liar.address)).to.equal(null);
      }
    });

    it("viem resolves names and addresses, also through Multicall3", async () => {
      for (const multicall of [false, true]) {
        const client = createPublicClient({
          chain: viemChain(manifest, anvil.url),
          transport: http(),
          batch: { multicall },
        });
        const answers = await Promise.all([
          client.getEnsAddress({ name: "alice.test" }),
          client.getEnsText({ name: "alice.test", key: "url" }),
          client.getEnsName({ address: alice.address as Hex }),
          client.getEnsAddress({ name: "nobody.test" }),
          client.getEnsName({ address: nobody }),
          client.getEnsName({ address: liar.address as Hex }),
        ]);
        expect(answers).to.deep.equal([alice.address, "https://example.com", "alice.test", null, null, null]);
      }
    });

    it("Multicall3 gives the base fee, which is zero before London", async () => {
      const { baseFeePerGas } = (await anvil.provider.getBlock("latest"))!;
      const { multicall } = connectContracts(manifest, anvil.provider);
      // Without a price, a node runs the call as if there were no base fee.
      const priced = { from: anvil.wallet(0).address, gasPrice: baseFeePerGas };
      expect(await multicall.getBasefee(priced)).to.equal(baseFeePerGas ?? 0n);
    });

    it("ensjs reads records, owners and primary names", async () => {
      const client = createPublicClient({ chain: ensjsChain(manifest, anvil.url), transport: http() });
      const name = "alice.test";

      const records = await getRecords(client, {
        name,
        texts: ["url", "none"],
        coins: ["ETH", "BTC"],
        contentHash: true,
      });
      expect(records.texts).to.deep.equal([{ key: "url", value: "https://example.com" }]);
      expect(records.coins.map(({ value }) => value)).to.deep.equal([alice.address]);
      expect(await getResolver(client, { name })).to.equal(manifest.contracts.PublicResolver.address);
      expect(await getName(client, { address: alice.address as Hex })).to.include({ name, match: true });
      expect(await getName(client, { address: liar.address as Hex })).to.equal(null);
      expect(await getAddressRecord(client, { name: "nobody.test" })).to.equal(null);
      expect(await getOwner(client, { name: "nobody.test" })).to.equal(null);
      const [owner, address] = await batch(
        client,
        getOwner.batch({ name }),
        getAddressRecord.batch({ name }),
      );
      expect([owner!.owner, address!.value]).to.deep.equal([alice.address, alice.address]);
    });

    it("ensjs writes a record", async () => {
      await anvil.provider.send("anvil_setBalance", [alice.address, "0xde0b6b3a7640000"]);
      const wallet = createWalletClient({
        chain: ensjsChain(manifest, anvil.url),
        transport: http(),
        account: privateKeyToAccount(alice.privateKey as Hex),
      });
      const resolverAddress = manifest.contracts.PublicResolver.address as Hex;
      await anvil.provider.waitForTransaction(
        await setTextRecord(wallet, {
          name: "alice.test",
          key: "mail",
          value: "a@example.com",
          resolverAddress,
          // Left to viem, the fees come from Anvil's eth_fillTransaction, which gets these chains wrong.
          gasPrice: (await anvil.provider.getFeeData()).gasPrice!,
        }),
      );

      const resolver = await ethersProvider(manifest, anvil.url).getResolver("alice.test");
      expect(await resolver!.getText("mail")).to.equal("a@example.com");
    });
  });
}

describe("Hardhat's provider", () => {
  it("resolves names once it is wrapped, and takes no name that is not in normal form", async () => {
    const [deployer] = await hre.ethers.getSigners();
    const manifest = await deployNamestead(deployer!);
    const provider = withEns(manifest, hre.ethers.provider);
    const alice = await provider.getSigner(1);
    const registrar = FIFSRegistrar__factory.connect(manifest.registrars.test!.address, alice);
    await registrar.registerWithRecords(
      { label: "alice", owner: alice, addr: alice, records: [] },
      "resolver",
      "alice.test",
    );

    expect(await provider.resolveName("alice.test")).to.equal(alice.address);
    expect(await provider.lookupAddress(alice.address)).to.equal("alice.test");
    expect(await provider.resolveName("nobody.test")).to.equal(null);

    await connectContracts(manifest, alice).reverseRegistrar.setName("Alice.test");
    expect(await provider.lookupAddress(alice.address)).to.equal(null);
  });
});
