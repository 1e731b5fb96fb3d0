import { createServer, type RequestListener } from "node:http";
import { expect } from "chai";
import { Interface, ZeroAddress } from "ethers";
import { connectContracts, createClient } from "../../src";
import { LoginChain } from "../../src/auth/chain";
import { isAllowed, parseGateways } from "../../src/client/offchain/allowed-gateways";
import { callFollowingLookups } from "../../src/client/offchain/follow-lookups";
import { LOOPBACK, listen } from "../../src/stack/ports";
import { useChain } from "../bulk/fixture";
import { mined } from "../support/old-ens";
import { stopAfterEach } from "../support/resources";

describe("following a gateway that a name's owner chose", () => {
  const started = stopAfterEach();
  const chain = useChain();

  async function gateway(listener: RequestListener = (_, response) => response.end('{"data":"0x"}')) {
    const server = createServer((request, response) => {
      served.requests++;
      listener(request, response);
    });
    const served = {
      url: `http://${LOOPBACK}:${await listen(server, 0, LOOPBACK, "")}/gateway`,
      requests: 0,
    };
    started({ stop: () => server.close().closeAllConnections() });
    return served;
  }

  /** Account 1 claims a name beneath one that it has linked to `url`. */
  async function claimThrough(url: string) {
    await chain.client(1).register("shop.test");
    await chain.client(1).link("shop.test", { gateways: [url], signers: [chain.address(1)] });
    await mined(
      connectContracts(chain.manifest, chain.anvil.wallet(1)).reverseRegistrar.setName("www.shop.test"),
    );
  }
  const resolve = (gateways?: string[]) =>
    createClient(chain.manifest, chain.anvil.provider, { gateways }).getAddress("www.shop.test");
  const nameAtLogin = (gateways: string[]) =>
    new LoginChain({ rpcUrl: chain.anvil.url, manifest: chain.manifest }, () => {}, gateways).primaryName(
      chain.address(1),
    );

  it("asks none that is not allowed", async () => {
    const [chosen, allowed] = [await gateway(), await gateway()];
    await claimThrough(chosen.url);

    expect([await nameAtLogin([]), await nameAtLogin([allowed.url])]).to.deep.equal([null, null]);
    await expect(resolve([allowed.url])).to.be.rejectedWith("not among those allowed");
    expect(chosen.requests).to.equal(0);

    expect(await nameAtLogin([chosen.url])).to.equal(null);
    expect(chosen.requests).to.equal(1);
  });

  it("allows only a gateway's own origin, and the paths beneath it", () => {
    const allows = (url: string) =>
      isAllowed(parseGateways("https://a.example/gateway, http://b.example:8"), new URL(url));
    for (const url of [
      "https://a.example/gateway",
      "https://A.example:443/gateway/0x/0x.json?x",
      "http://b.example:8/any",
    ])
      expect(allows(url), url).to.equal(true);
    for (const url of [
      "http://a.example/gateway",
      "https://a.example/gateways",
      "https://a.example/gateway/../admin",
      "https://a.example/gateway/..%2Fadmin",
      "https://a.example@c.example/gateway",
      "https://user@a.example/gateway",
      "https://a.example.c.example/gateway",
      "http://b.example:80",
    ])
      expect(allows(url), url).to.equal(false);
    expect(() => parseGateways("a.example")).to.throw("GATEWAYS is a list of URLs");
  });

  it("follows no redirect", async () => {
    const target = await gateway();
    await claimThrough(
      (await gateway((_, response) => response.writeHead(307, { location: target.url }).end())).url,
    );
    await expect(resolve()).to.be.rejectedWith("redirect");
    expect(target.requests).to.equal(0);
  });

  it("stops reading an answer that is too large", async () => {
    await claimThrough((await gateway((_, response) => response.end("0".repeat(2_000_000)))).url);
    await expect(resolve()).to.be.rejectedWith("more than 1000000 bytes");
  });

  it("lets a login go on without a name when the gateway hangs", async () => {
    const { url } = await gateway((_, response) => response.write("{"));
    await claimThrough(url);
    expect(await nameAtLogin([url])).to.equal(null);
  });

  it("takes a gateway's 404 for no record, and any other failure for an error", async () => {
    let status = 404;
    await claimThrough(
      (await gateway((_, response) => response.writeHead(status).end('{"message":"sorry"}'))).url,
    );
    expect(await resolve()).to.equal(null);
    status = 500;
    await expect(resolve()).to.be.rejectedWith('answered 500: "sorry"');
  });

  it("gives up on a lookup that always leads to another", async () => {
    const served = await gateway();
    const data = new Interface([
      "error OffchainLookup(address,string[],bytes,bytes4,bytes)",
    ]).encodeErrorResult("OffchainLookup", [ZeroAddress, [served.url], "0x", "0x12345678", "0x"]);
    const rpc = { send: () => Promise.reject({ data }) };
    await expect(
      callFollowingLookups({ rpc, gateways: "any" }, { to: ZeroAddress, data: "0x" }),
    ).to.be.rejectedWith("more than 4");
    expect(served.requests).to.equal(4);
  });
});
