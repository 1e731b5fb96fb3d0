import { getAddressRecord, getName, getRecords } from "@ensdomains/ensjs/public";
import { expect } from "chai";
import { dnsEncode, id, namehash, toQuantity, Wallet, ZeroAddress } from "ethers";
import type { Hex } from "viem";
import {
  createClient,
  ensjsChain,
  ethersProvider,
  LinkResolver__factory,
  PublicResolver__factory,
  type Records,
} from "../../src";
import { apply, csv } from "../bulk/fixture";
import { eventually } from "../support/process";
import { type Fault, type Json, startProxy } from "../support/proxy";
import { startReleased } from "../support/released";
import { esm } from "../support/viem-esm";
import { gatewayKey, startTwoChains, type TwoChains } from "./fixture";

describe("a linked subregistry", () => {
  const two = {} as TwoChains;
  before(async () => Object.assign(two, await startTwoChains()));
  after(() => two.stop());

  const reader = () => createClient(two.root.manifest, two.root.anvil.provider);
  const user = () => two.root.address(2);
  const relink = (gateways: string[], signers = [gatewayKey.address]) =>
    two.root.client(1).link("shop.test", { gateways, signers });

  function request(name: string, node = namehash(name)) {
    const call = PublicResolver__factory.createInterface().encodeFunctionData("addr(bytes32)", [node]);
    return LinkResolver__factory.createInterface().encodeFunctionData("resolve", [dnsEncode(name), call]);
  }
  const post = (data: unknown, sender: unknown = ZeroAddress) =>
    fetch(two.gateway, { method: "POST", body: JSON.stringify({ sender, data }) });

  for (const [method, path] of [
    ["GET", "/{sender}/{data}.json"],
    ["POST", ""],
  ]) {
    it(`resolves in stock viem, ensjs and ethers, by ${method}`, async () => {
      await relink([two.gateway + path]);
      const { manifest, anvil } = two.root;
      const client = esm.createPublicClient({
        chain: ensjsChain(manifest, anvil.url),
        transport: esm.http(),
      });
      const ethers = ethersProvider(manifest, anvil.url);
      const address = user() as Hex;

      for (const [name, expected] of [
        ["www.shop.test", user()],
        ["shop.test", two.root.address(1)],
        ["none.shop.test", null],
      ]) {
        expect(await client.getEnsAddress({ name: name! }), `viem ${name}`).to.equal(expected);
        expect(
          (await getAddressRecord(client as never, { name: name! }))?.value ?? null,
          `ensjs ${name}`,
        ).to.equal(expected);
        expect(await ethers.resolveName(name!), `ethers ${name}`).to.equal(expected);
      }
      expect(await client.getEnsText({ name: "www.shop.test", key: "url" })).to.equal("https://www.example");
      expect(await client.getEnsText({ name: "none.shop.test", key: "url" })).to.equal(null);
      expect(await (await ethers.getResolver("www.shop.test"))!.getText("url")).to.equal(
        "https://www.example",
      );
      expect(
        (await getRecords(client as never, { name: "www.shop.test", texts: ["url", "none"] })).texts,
      ).to.deep.equal([{ key: "url", value: "https://www.example" }]);

      expect(await client.getEnsName({ address })).to.equal("www.shop.test");
      expect(await getName(client as never, { address })).to.include({ name: "www.shop.test", match: true });
      expect(await ethers.lookupAddress(address)).to.equal("www.shop.test");
    });
  }

  it("gives every kind of record, as soon as it is written, and null for an unknown name", async () => {
    const records: Records = {
      "text.email": "a@example.com",
      "coin.0": "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4",
      contenthash: "ipfs://bafybeigdyrzt5sfp7udm7hu76uh7y26nf3efuylqabf3oclgtqy55fbzdi",
      pubkey: id("x") + id("y").slice(2),
      abi: "[]",
      name: "www.shop.test",
      "interface.0x12345678": two.shop.address(3),
    };
    const dns = `${dnsEncode("www.shop.test")}00010001000000780004c0000201`;
    await two.shop.client(2).setRecords("www.shop.test", records);
    await two.shop.client(2).setDnsRecords("www.shop.test", dns);

    const keys = Object.keys(records) as never[];
    expect(await reader().getRecords("www.shop.test", keys)).to.deep.equal(records);
    expect(await reader().getDnsRecords("www.shop.test", "www.shop.test", 1)).to.equal(dns);
    expect(Object.values(await reader().getRecords("none.shop.test", keys))).to.deep.equal(
      keys.map(() => null),
    );
  });

  it("resolves in the commands, in a login and in the console", async () => {
    const { root, server } = two;
    expect((await root.cli(1, "resolve", "www.shop.test", "text.url")).stdout).to.equal(
      "https://www.example\n",
    );
    expect(await reader().getPrimaryName(user())).to.equal("www.shop.test");

    const url = `${server.url}/login/${user()}`;
    const { challenge } = (await (await fetch(url)).json()) as Json;
    const body = JSON.stringify({ signature: await root.anvil.wallet(2).signMessage(challenge) });
    const login = (await (
      await fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body })
    ).json()) as Json;
    expect(JSON.parse(atob(login.token.split(".")[1].replaceAll("-", "+").replaceAll("_", "/")))).to.include({
      name: "www.shop.test",
    });

    expect(await (await fetch(`${server.url}/api/resolve?name=www.shop.test`)).text()).to.include(user());
    await server.caughtUp(root, two.shop);
    const { account } = await server.query(`{ account(id: "${user()}") { primaryName } }`);
    expect(account.primaryName).to.equal("www.shop.test");
  });

  it("leaves the name's own records to set, apply, export and the index", async () => {
    const { root, server } = two;
    await root.client(1).setRecords("shop.test", { "text.a": "set" });
    await apply(root, 1, csv("name,text.b", "shop.test,applied"));
    const own = { "text.url": "https://shop.example", "text.a": "set", "text.b": "applied" };

    expect(await reader().listRecords("shop.test")).to.include(own);
    expect(JSON.parse((await root.cli(1, "export", "--json")).stdout)[0]).to.include(own);
    await server.caughtUp(root, two.shop);
    const { domain } = await server.query(
      `{ domain(id: "${namehash("shop.test")}") { resolver { texts } } }`,
    );
    expect(domain.resolver.texts).to.deep.equal(["url", "a", "b"]);
    expect(await reader().getLink("shop.test")).not.to.equal(null);
  });

  it("signs only for records of names beneath a source's own, for pages of any origin", async () => {
    await two.shop.client(3).register("a.other");
    const refusals: Array<[Promise<Response>, number]> = [
      [post(request("a.other")), 404],
      [post(request("shop.test")), 404],
      [post(request("www.shop.test", namehash("a.other"))), 400],
      [post("0x1234"), 400],
      [post(request("www.shop.test"), 5), 400],
      [post(`0x${"00".repeat(60_000)}`), 413],
      [post(request("www.shop.test")), 200],
      [fetch(two.gateway, { method: "OPTIONS" }), 204],
    ];
    for (const [sent, status] of refusals) {
      const response = await sent;
      expect([response.status, response.headers.get("access-control-allow-origin")]).to.deep.equal([
        status,
        "*",
      ]);
    }
  });

  const faults: Record<string, Fault> = {
    away: async () => 503,
    syncing: async ({ method }, forward) =>
      method === "eth_syncing" ? { result: { currentBlock: "0x1", highestBlock: "0xff" } } : forward(),
    async behind({ method, params }, forward) {
      if (method === "hardhat_metadata") return { error: { code: -32601, message: "no such method" } };
      if (method !== "eth_getBlockByNumber" || params[0] !== "latest") return forward();
      return { result: await two.shop.anvil.provider.send(method, [toQuantity(5), false]) };
    },
  };
  for (const [state, fault] of Object.entries(faults)) {
    it(`signs nothing while the source's node is ${state}`, async () => {
      const healthy = two.shopNode.fault;
      two.shopNode.fault = fault;
      try {
        await eventually(async () => expect((await post(request("www.shop.test"))).status).to.equal(503));
        await expect(reader().getAddress("www.shop.test")).to.be.rejectedWith("away or behind");
      } finally {
        two.shopNode.fault = healthy;
      }
      expect(await reader().getAddress("www.shop.test")).to.equal(user());
    });
  }

  it("keeps resolving on a root chain whose time is ahead", async () => {
    await two.root.anvil.provider.send("evm_increaseTime", [3600]);
    await two.root.anvil.provider.send("evm_mine", []);
    await eventually(async () => expect(await reader().getAddress("www.shop.test")).to.equal(user()));
  });

  it("changes its signers and URLs, and is undone, by its owner alone", async () => {
    const { root } = two;
    const link = (account: number, ...flags: string[]) => root.cli(account, "link", "shop.test", ...flags);
    const stranger = Wallet.createRandom().address;
    expect((await link(3, "--signer", stranger)).stderr).to.include("shop.test is owned by");

    await link(1, "--signer", stranger);
    expect(await reader().getLink("shop.test")).to.deep.equal({
      gateways: [two.gateway],
      signers: [stranger],
    });
    expect(await reader().getAddress("www.shop.test")).to.equal(null);

    const away = await startProxy(two.root.anvil.url, async () => 500);
    await relink([away.url, two.gateway], [stranger, gatewayKey.address]);
    expect(await reader().getAddress("www.shop.test")).to.equal(user());

    away.stop();

    expect((await link(1, "--remove")).code).to.equal(0);
    expect(await reader().getAddress("www.shop.test")).to.equal(null);
    expect(await reader().getResolver("shop.test")).to.equal(root.manifest.contracts.PublicResolver.address);
    await expect(relink(["ftp://example.com"])).to.be.rejectedWith("http(s) URL");
  });

  it("works on a released deployment, once that is upgraded", async () => {
    const released = await startReleased();
    try {
      await released.client(1).register("shop.test");
      const link = [
        "link",
        "shop.test",
        "--gateway",
        `${two.gateway}/{sender}/{data}`,
        "--signer",
        gatewayKey.address,
      ];
      expect((await released.cli(1, ...link)).stderr).to.include("deploy --upgrade");

      await released.cli(0, "deploy", "--upgrade");
      await released.cli(1, ...link);
      expect((await released.cli(1, "resolve", "www.shop.test", "address")).stdout).to.include(user());
    } finally {
      await released.stop();
    }
  });
});
