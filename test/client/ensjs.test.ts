import { importDnsName } from "@ensdomains/ensjs/dns";
import * as reads from "@ensdomains/ensjs/public";
import { encodeAbi } from "@ensdomains/ensjs/utils";
import * as writes from "@ensdomains/ensjs/wallet";
import { expect } from "chai";
import { ZeroAddress, ZeroHash } from "ethers";
import * as viem from "viem";
import { type Account, createPublicClient, createWalletClient, type Hex, http } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { type EnsjsChain, ensjsChain } from "../../src";
import { clientSettings } from "../../src/console/pages/client-settings";
import type { ConsoleConfig } from "../../src/server/console-api";
import { devKey } from "../support/anvil";
import { type Deployment, startDeployment } from "../support/deployment";

type Write = keyof typeof writes | "importDnsName";

const WRITES = { ...writes, importDnsName } as unknown as Record<
  Write,
  (wallet: unknown, parameters: object) => Promise<Hex>
>;

const CONTENT_HASH = "ipfs://bafybeico3uuyj3vphxpvbowchdwjlrlrh62awxscrnii7w7flu5z6fk77y";
const local = privateKeyToAccount(devKey(1) as Hex);
const owner = local.address;
const name = "alice.test";
const registration = { name: "alice.eth", owner, duration: 31_536_000, secret: ZeroHash };
const wrapped = { name: "pay.alice.test", contract: "nameWrapper" };
const value = 10n ** 18n;

const REFUSED: Array<[Write, parameters: object, missing: string]> = [
  ["commitName", registration, "ensEthRegistrarController"],
  ["registerName", { ...registration, value }, "ensEthRegistrarController"],
  ["renewNames", { nameOrNames: "alice.eth", duration: 1, value }, "ensEthRegistrarController"],
  ["renewNames", { nameOrNames: ["alice.eth", "bob.eth"], duration: 1, value }, "ensBulkRenewal"],
  ["wrapName", { name, newOwnerAddress: owner }, "ensNameWrapper"],
  ["wrapName", { name: "alice.eth", newOwnerAddress: owner }, "ensBaseRegistrarImplementation"],
  ["unwrapName", { name, newOwnerAddress: owner }, "ensNameWrapper"],
  ["setFuses", { name, fuses: { named: ["CANNOT_UNWRAP"] } }, "ensNameWrapper"],
  ["setChildFuses", { name, fuses: { parent: { named: ["PARENT_CANNOT_CONTROL"] } } }, "ensNameWrapper"],
  ["createSubname", { ...wrapped, owner }, "ensNameWrapper"],
  ["createSubname", { ...wrapped, name: "alice.eth", owner }, "ensNameWrapper"],
  ["deleteSubname", wrapped, "ensNameWrapper"],
  ["setResolver", { ...wrapped, resolverAddress: owner }, "ensNameWrapper"],
  ["transferName", { ...wrapped, newOwnerAddress: owner }, "ensNameWrapper"],
  [
    "transferName",
    { name: "alice.eth", contract: "registrar", newOwnerAddress: owner },
    "ensBaseRegistrarImplementation",
  ],
  ["importDnsName", { name: "example.com", dnsImportData: [] }, "ensDnsRegistrar"],
];

describe("ensjs on a deployment without .eth, a name wrapper or a DNS registrar", () => {
  let deployment: Deployment;
  let chain: EnsjsChain;
  let resolverAddress: Hex;
  let working: Array<[Write, parameters: object]>;
  const walletOf = (account: Account | Hex, on = chain) =>
    createWalletClient({ chain: on, transport: http(), account });
  const mined = (hash: Hex) => deployment.anvil.provider.waitForTransaction(hash);
  const nonce = () => deployment.anvil.provider.getTransactionCount(owner, "pending");

  before(async () => {
    deployment = await startDeployment();
    await deployment.client(1).register(name);
    chain = ensjsChain(deployment.manifest, deployment.anvil.url);
    resolverAddress = chain.contracts.ensPublicResolver.address;

    const record = { name, resolverAddress };
    const subname = { name: "pay.alice.test", contract: "registry" };
    working = [
      ["clearRecords", record],
      ["setAddressRecord", { ...record, coin: "ETH", value: owner }],
      ["setTextRecord", { ...record, key: "url", value: "https://example.com" }],
      ["setContentHashRecord", { ...record, contentHash: CONTENT_HASH }],
      ["setAbiRecord", { ...record, encodedAbi: await encodeAbi({ encodeAs: "json", data: { a: 1 } }) }],
      ["setRecords", { ...record, texts: [{ key: "email", value: "a@example.com" }] }],
      ["setPrimaryName", { name }],
      ["createSubname", { ...subname, owner }],
      ["setResolver", { ...subname, resolverAddress: owner }],
      ["transferName", { ...subname, newOwnerAddress: deployment.address(2) }],
      ["deleteSubname", subname],
    ];
  });
  after(() => deployment.stop());

  it("has a case here for every function that writes", () => {
    const covered = new Set([...REFUSED, ...working].map(([write]) => write));
    const functions = Object.entries(WRITES).filter(([, value]) => typeof value === "function");
    expect([...covered]).to.have.members(functions.map(([write]) => write));
  });

  it("gives the zero address for no contract", () => {
    expect(JSON.stringify(chain)).not.to.include(ZeroAddress);
  });

  /** Runs the code that the console offers for pasting. */
  function pastedChain(): EnsjsChain {
    const config = { manifest: deployment.manifest, rpcUrl: deployment.anvil.url } as ConsoleConfig;
    const code = clientSettings(config, "").ensjs.replace(/^import (.*) from "viem"/, "const $1 = viem");
    return new Function("viem", `${code}\nreturn client.chain;`)(viem);
  }

  const given = { gas: 100_000n, gasPrice: 10n ** 10n, nonce: 1, chainId: 31337 };
  const WAYS: Record<string, [wallet: () => unknown, overrides: object]> = {
    "a local key": [() => walletOf(local), {}],
    "a local key, with nothing left to estimate": [() => walletOf(local), given],
    "an account of the node": [() => walletOf(owner), given],
    "a copy of the chain": [() => walletOf(local, { ...chain, name: "Copy" }), {}],
    "the console's code and a local key": [() => walletOf(local, pastedChain()), given],
    "the console's code and an account of the node": [() => walletOf(owner, pastedChain()), {}],
    "a viem that has no hook for preparing": [
      () => walletOf(local, { ...chain, prepareTransactionRequest: undefined } as EnsjsChain),
      given,
    ],
  };
  for (const [way, [wallet, overrides]] of Object.entries(WAYS)) {
    it(`sends nothing to a missing contract, and names it, with ${way}`, async () => {
      const before = await nonce();
      for (const [write, parameters, missing] of REFUSED) {
        await expect(WRITES[write](wallet(), { ...parameters, ...overrides }), write).to.be.rejectedWith(
          `does not support contract "${missing}"`,
        );
      }
      expect(await nonce()).to.equal(before);
    });
  }

  it("burns no coin with a chain that went through JSON", async () => {
    const wallet = walletOf(local, JSON.parse(JSON.stringify(chain)));
    for (const [write, parameters, missing] of REFUSED.filter(([, parameters]) => "value" in parameters))
      await expect(WRITES[write](wallet, parameters)).to.be.rejectedWith(missing);
  });

  it("sends every other write, with a local key and with an account of the node", async () => {
    for (const account of [local, owner]) {
      for (const [write, parameters] of working) {
        const hash = await WRITES[write](walletOf(account), parameters);
        const receipt = await mined(hash);
        expect(receipt?.logs, write).not.to.be.empty;
      }
    }
  });

  it("reads all that needs no missing contract, also with a chain that went through JSON", async () => {
    for (const [write, parameters] of working) await mined(await WRITES[write](walletOf(owner), parameters));

    for (const copy of [chain, JSON.parse(JSON.stringify(chain)) as EnsjsChain]) {
      for (const multicall of [false, true]) {
        const client = createPublicClient({ chain: copy, transport: http(), batch: { multicall } });
        const owned = { owner, ownershipLevel: "registry" };
        expect(await reads.getOwner(client, { name })).to.deep.equal(owned);
        expect(await reads.getOwner(client, { name, contract: "registry" })).to.deep.equal(owned);
        expect(await reads.batch(client, reads.getOwner.batch({ name }))).to.deep.equal([owned]);
        expect(await reads.getOwner(client, { name: "nobody.eth" })).to.equal(null);
        expect(await reads.getName(client, { address: owner })).to.include({ name });
        expect(await reads.getResolver(client, { name })).to.equal(resolverAddress);
        expect(await reads.getAddressRecord(client, { name })).to.include({ value: owner });
        expect(await reads.getTextRecord(client, { name, key: "url" })).to.equal("https://example.com");
        expect(await reads.getContentHashRecord(client, { name })).to.include({ protocolType: "ipfs" });
        expect(await reads.getAbiRecord(client, { name })).to.deep.include({ abi: { a: 1 } });
        expect((await reads.getRecords(client, { name, texts: ["email"] })).texts).to.have.length(1);
        expect(
          await reads.getSupportedInterfaces(client, {
            address: resolverAddress,
            interfaces: ["0x3b3b57de"],
          }),
        ).to.deep.equal([true]);
      }
    }
  });

  it("fails the reads of a missing contract, and makes up no answer", async () => {
    const client = createPublicClient({ chain, transport: http() });
    await expect(reads.getWrapperData(client, { name })).to.be.rejectedWith("ensNameWrapper");
    await expect(reads.getAvailable(client, { name: "a.eth" })).to.be.rejectedWith("ensBaseRegistrar");
    await expect(reads.getPrice(client, { nameOrNames: "a.eth", duration: 1 })).to.be.rejectedWith(
      "ensEthRegistrarController",
    );
    await expect(reads.getExpiry(client, { name })).to.be.rejected;
  });
});
