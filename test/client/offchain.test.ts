import { getAddressRecord, getName, getRecords } from "@ensdomains/ensjs/public";
import { ccipRequest } from "@ensdomains/ensjs/utils";
import { expect } from "chai";
import { EnsPlugin, JsonRpcProvider, Network, namehash, ZeroAddress } from "ethers";
import { createPublicClient, type Hex, http } from "viem";
import {
  connectContracts,
  createClient,
  ensjsChain,
  ethersNetwork,
  ethersProvider,
  PublicResolver__factory,
  viemChain,
} from "../../src";
import { LoginChain } from "../../src/auth/chain";
import { type GatewayResolver, GatewayResolver__factory } from "../../typechain-types";
import { type Deployment, startDeployment } from "../support/deployment";
import { type GatewayRequest, startGateway } from "../support/gateway";
import { mined } from "../support/old-ens";
import { esm } from "../support/viem-esm";

const abi = PublicResolver__factory.createInterface();
const NAME = "www.shop.test";

describe("an off-chain resolver", () => {
  let deployment: Deployment;
  let gateway: Awaited<ReturnType<typeof startGateway>>;
  let shop: GatewayResolver;
  let alice: Hex;

  const viem = (multicall = false) =>
    createPublicClient({
      chain: viemChain(deployment.manifest, deployment.anvil.url),
      transport: http(),
      batch: { multicall },
    });
  const ensjs = () =>
    esm.createPublicClient({
      chain: ensjsChain(deployment.manifest, deployment.anvil.url),
      transport: esm.http(),
    });

  /** Knows the address and `url` of one name, and fails on the text `broken`. */
  function respond({ data }: GatewayRequest): string | number {
    const { fragment, args } = abi.parseTransaction({ data })!;
    const isKnown = args[0] === namehash(NAME);
    if (args.includes("broken")) return 404;
    const value = {
      "addr(bytes32)": isKnown ? alice : ZeroAddress,
      "addr(bytes32,uint256)": isKnown ? alice : "0x",
      "text(bytes32,string)": isKnown ? "https://example.com" : "",
    }[fragment.format()];
    return abi.encodeFunctionResult(fragment, [value]);
  }

  async function link(name: string, url: string) {
    const resolver = await new GatewayResolver__factory(deployment.anvil.wallet(1)).deploy(url, true);
    await resolver.waitForDeployment();
    await deployment.client(1).register(name);
    await deployment.client(1).setResolver(name, await resolver.getAddress());
    return resolver;
  }

  before(async () => {
    [deployment, gateway] = await Promise.all([startDeployment(), startGateway(respond)]);
    alice = deployment.address(1) as Hex;
    shop = await link("shop.test", gateway.getUrl);
    const { reverseRegistrar } = connectContracts(deployment.manifest, deployment.anvil.wallet(1));
    await mined(reverseRegistrar.setName(NAME));
  });
  beforeEach(() => void gateway.requests.splice(0));
  after(() => Promise.all([deployment.stop(), gateway.stop()]));

  it("resolves in viem, forward and in reverse, also through Multicall3", async () => {
    for (const client of [viem(), viem(true)]) {
      expect(
        await Promise.all([
          client.getEnsAddress({ name: NAME, strict: true }),
          client.getEnsText({ name: NAME, key: "url", strict: true }),
          client.getEnsName({ address: alice, strict: true }),
          client.getEnsAddress({ name: "nobody.shop.test", strict: true }),
        ]),
      ).to.deep.equal([alice, "https://example.com", NAME, null]);
    }
    const senders = new Set(gateway.requests.map(({ sender }) => sender));
    expect([...senders]).to.deep.equal([String(shop.target).toLowerCase()]);
  });

  it("resolves in ensjs, with on-chain, off-chain and failing records in one call", async () => {
    const chain = ensjsChain(deployment.manifest, deployment.anvil.url);
    const withOwnBatches = esm.createPublicClient({
      chain,
      transport: esm.http(),
      ccipRead: { request: ccipRequest(chain) },
    });
    const wanted = { name: NAME, texts: ["broken", "url"], coins: ["ETH"], contentHash: true } as const;
    for (const records of [
      await getRecords(ensjs(), wanted),
      // ensjs runs the batch itself, whatever its URL.
      await getRecords(withOwnBatches, { ...wanted, gatewayUrls: [gateway.postUrl] }),
    ]) {
      expect(records.texts).to.deep.equal([{ key: "url", value: "https://example.com" }]);
      expect(records.coins.map(({ value }) => value)).to.deep.equal([alice]);
      expect(records.contentHash).to.include({ protocolType: "ipfs" });
    }
    expect(await getName(ensjs(), { address: alice })).to.include({ name: NAME, match: true });
    expect(await getAddressRecord(ensjs(), { name: "nobody.shop.test" })).to.equal(null);
  });

  it("resolves in ethers, by the registry", async () => {
    const { manifest, anvil } = deployment;
    for (const provider of [
      ethersProvider(manifest, anvil.url),
      new JsonRpcProvider(anvil.url, ethersNetwork(manifest)),
    ]) {
      expect(await provider.resolveName(NAME)).to.equal(alice);
      expect(await provider.lookupAddress(alice)).to.equal(NAME);
      expect(await provider.resolveName("nobody.shop.test")).to.equal(null);
    }
  });

  it("gives a gateway's failure to viem as HttpError, which is null unless strict", async () => {
    const broken = { name: NAME, key: "broken" };
    expect(await viem().getEnsText(broken)).to.equal(null);
    await expect(viem().getEnsText({ ...broken, strict: true })).rejectedWith(/HttpError[\s\S]*\(404/);

    const gone = await startGateway(respond);
    await link("gone.test", gone.postUrl);
    await gone.stop();
    expect(await viem().getEnsAddress({ name: "www.gone.test" })).to.equal(null);
    expect(await getAddressRecord(ensjs(), { name: "www.gone.test" })).to.equal(null);
  });

  it("makes no request from an SDK or a login that allows no gateway", async () => {
    const { manifest, anvil } = deployment;
    const client = createClient(manifest, anvil.provider, { gateways: [] });
    await expect(client.getAddress(NAME)).rejectedWith("not among those allowed");
    expect(await client.getPrimaryName(alice)).to.equal(null);
    const login = new LoginChain({ rpcUrl: anvil.url, manifest }, () => {});
    expect(await login.primaryName(alice)).to.equal(null);
    login.close();
    expect(gateway.requests).to.deep.equal([]);
  });

  it("may lead from one lookup to another, but not for ever, nor as another contract", async () => {
    await mined(shop.configure(3, shop));
    expect(await viem().getEnsName({ address: alice })).to.equal(NAME);
    expect(gateway.requests.splice(0)).to.have.length(3);

    await mined(shop.configure(100, shop));
    expect(await viem().getEnsName({ address: alice })).to.equal(null);
    expect(await ethersProvider(deployment.manifest, deployment.anvil.url).lookupAddress(alice)).to.equal(
      null,
    );
    gateway.requests.splice(0);

    await mined(shop.configure(1, alice));
    expect(await viem().getEnsName({ address: alice })).to.equal(null);
    expect(await getName(ensjs(), { address: alice })).to.equal(null);
    expect(gateway.requests).to.deep.equal([]);
    await mined(shop.configure(1, shop));
  });

  it("resolves in ethers by the UniversalResolver, once it declares ENSIP-22", async () => {
    const { chainId, contracts } = deployment.manifest;
    const plugin = new EnsPlugin(contracts.ENSRegistry.address, chainId, contracts.UniversalResolver.address);
    const provider = new JsonRpcProvider(
      deployment.anvil.url,
      new Network("private", chainId).attachPlugin(plugin),
    );
    await mined(shop.declare("0x582de3e7"));
    expect(await provider.resolveName(NAME)).to.equal(alice);
    expect(await provider.lookupAddress(alice)).to.equal(NAME);
  });
});
