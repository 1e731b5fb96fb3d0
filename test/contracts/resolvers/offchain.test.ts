import { loadFixture } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import { AbiCoder, concat, dnsEncode, Interface, id, namehash, toBeHex, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import {
  IBatchGateway__factory,
  PublicResolver__factory,
  UniversalResolver__factory,
} from "../../../typechain-types";
import { deploySystem, reverseNode } from "../support/system";

const abi = PublicResolver__factory.createInterface();
const universalAbi = UniversalResolver__factory.createInterface();
const batchAbi = IBatchGateway__factory.createInterface();
const coder = AbiCoder.defaultAbiCoder();
const encode = (type: string, value: unknown) => coder.encode([type], [value]);
const error = (name: string, ...args: unknown[]) => universalAbi.encodeErrorResult(name, args);

const URL = "http://gateway.invalid/{sender}/{data}";
const LOCAL = "x-batch-gateway:true";
const FEATURES = "0x582de3e7";
const NAME = dnsEncode("www.shop.test");
const NODE = namehash("www.shop.test");
const ADDR = abi.encodeFunctionData("addr(bytes32)", [NODE]);
const TEXT = abi.encodeFunctionData("text", [NODE, "url"]);
const CONTENTHASH = abi.encodeFunctionData("contenthash", [NODE]);
const WORD = toBeHex(7, 32);

/** A request's response, or its error data. */
type Outcome = string | { failure: string };

async function fixture() {
  const system = await deploySystem();
  const { registry, fifs, admin, universal } = system;
  const point = async <T extends { getAddress(): Promise<string> }>(label: string, resolver: T) => {
    await fifs.register(id(label), admin);
    await registry.setResolver(namehash(`${label}.test`), resolver);
    return resolver;
  };
  const shop = await point("shop", await ethers.deployContract("GatewayResolver", [URL, true]));
  const plain = await point("plain", await ethers.deployContract("GatewayResolver", [URL, false]));
  const scripted = await point("scripted", await ethers.deployContract("ScriptedContract"));

  /** What the call returns or reverts with. */
  const call = (data: string): Promise<string> =>
    ethers.provider.call({ to: universal, data }).catch((failure) => failure.data);
  const lookupIn = (data: string) =>
    data.startsWith("0x556f1830") ? universalAbi.decodeErrorResult("OffchainLookup", data) : undefined;
  const callBack = (data: string, response: string) => {
    const { callbackFunction, extraData } = lookupIn(data)!;
    return call(concat([callbackFunction, coder.encode(["bytes", "bytes"], [response, extraData])]));
  };

  /** Acts as a client that is its own batch gateway. `rounds` has the data of each round's requests. */
  async function follow(method: string, args: unknown[], respond: (data: string) => Outcome) {
    const rounds: string[][] = [];
    let data = await call(universalAbi.encodeFunctionData(method as "registry", args as never));
    for (let lookup = lookupIn(data); lookup; lookup = lookupIn(data)) {
      const requests: string[] = batchAbi
        .decodeFunctionData("query", lookup.callData)[0]
        .map((request: { data: string }) => request.data);
      rounds.push([...requests]);
      const outcomes = [...requests].map(respond);
      data = await callBack(
        data,
        batchAbi.encodeFunctionResult("query", [
          outcomes.map((outcome) => typeof outcome !== "string"),
          outcomes.map((outcome) => (typeof outcome === "string" ? outcome : outcome.failure)),
        ]),
      );
    }
    return { data, rounds };
  }
  const start = (record = ADDR) => call(universalAbi.encodeFunctionData("resolve", [NAME, record]));
  const resolved = (answer: string, resolver = shop) =>
    universalAbi.encodeFunctionResult("resolve", [answer, resolver.target]);
  return { ...system, shop, plain, scripted, call, lookupIn, callBack, follow, start, resolved };
}

const multicall = (...calls: string[]) => abi.encodeFunctionData("multicall", [calls]);

describe("UniversalResolver, off chain", () => {
  it("raises a resolver's lookup as its own, in a batch for the client to run", async () => {
    const { universal, shop, start, lookupIn } = await loadFixture(fixture);
    const { sender, urls, callData } = lookupIn(await start())!;
    expect([sender, urls]).to.deep.equal([universal.target, [LOCAL]]);
    expect(callData).to.equal(
      batchAbi.encodeFunctionData("query", [[{ sender: shop.target, urls: [URL], data: ADDR }]]),
    );
  });

  it("names the caller's batch gateways in their place", async () => {
    const { call, lookupIn } = await loadFixture(fixture);
    const data = await call(universalAbi.encodeFunctionData("resolveWithGateways", [NAME, ADDR, ["a", "b"]]));
    expect(lookupIn(data)!.urls).to.deep.equal(["a", "b"]);
  });

  it("gives the resolver's answer to the response, with or without wildcards", async () => {
    const { follow, resolved, plain } = await loadFixture(fixture);
    expect((await follow("resolve", [NAME, ADDR], () => WORD)).data).to.equal(resolved(WORD));
    expect((await follow("resolve", [dnsEncode("plain.test"), ADDR], () => WORD)).data).to.equal(
      resolved(WORD, plain),
    );
  });

  it("asks in one round for the off-chain records of a multicall, and keeps each result in its place", async () => {
    const { follow, resolved, shop } = await loadFixture(fixture);
    const missing = error("HttpError", 404, "No such record");
    const { data, rounds } = await follow("resolve", [NAME, multicall(TEXT, CONTENTHASH, ADDR)], (request) =>
      request === ADDR ? WORD : { failure: missing },
    );
    expect(rounds).to.deep.equal([[TEXT, ADDR]]);
    expect(data).to.equal(
      resolved(encode("bytes[]", [missing, await shop.resolve(NAME, CONTENTHASH), WORD])),
    );
  });

  it("follows a lookup that leads to another, four times and no more", async () => {
    const { follow, resolved, shop } = await loadFixture(fixture);
    await shop.configure(4, shop);
    expect(await follow("resolve", [NAME, ADDR], () => WORD)).to.deep.equal({
      data: resolved(WORD),
      rounds: Array(4).fill([ADDR]),
    });

    await shop.configure(5, shop);
    const { data, rounds } = await follow("resolve", [NAME, ADDR], () => WORD);
    expect([universalAbi.parseError(data)!.name, rounds.length]).to.deep.equal(["ResolverError", 4]);
  });

  it("gives a gateway's failure as HttpError, however the client spells it", async () => {
    const { follow } = await loadFixture(fixture);
    const ensjs = new Interface(["error HttpError((uint16, string)[])"]);
    for (const [failure, expected] of [
      [error("HttpError", 404, "Gone"), error("HttpError", 404, "Gone")],
      [ensjs.encodeErrorResult("HttpError", [[[500, "Broken"]]]), error("HttpError", 500, "Broken")],
      [error("Error", "No connection"), error("HttpError", 502, "No connection")],
      [WORD, error("HttpError", 502, "")],
      ["0x", error("HttpError", 502, "")],
    ] as const) {
      expect((await follow("resolve", [NAME, ADDR], () => ({ failure }))).data).to.equal(expected);
    }
  });

  it("passes on the resolver's refusal of a response", async () => {
    const { follow, shop } = await loadFixture(fixture);
    expect((await follow("resolve", [NAME, ADDR], () => "0x")).data).to.equal(
      error("ResolverError", shop.interface.encodeErrorResult("EmptyResponse")),
    );
  });

  it("refuses a batch response of the wrong length or shape", async () => {
    const { start, callBack } = await loadFixture(fixture);
    const batch = (...args: unknown[]) => batchAbi.encodeFunctionResult("query", args);
    for (const response of [batch([], []), batch([false], []), batch([false, false], [WORD, WORD]), "0x12"])
      expect(await callBack(await start(), response)).to.equal(error("InvalidBatchGatewayResponse"));
  });

  it("follows no lookup whose sender is another contract", async () => {
    const { follow, shop, plain } = await loadFixture(fixture);
    await shop.configure(1, plain);
    const single = await follow("resolve", [NAME, ADDR], () => WORD);
    expect([universalAbi.parseError(single.data)!.name, single.rounds]).to.deep.equal(["ResolverError", []]);

    const { data, rounds } = await follow("resolve", [NAME, multicall(ADDR, CONTENTHASH)], () => WORD);
    const [results] = abi.decodeFunctionResult(
      "multicall",
      universalAbi.decodeFunctionResult("resolve", data)[0],
    );
    expect([rounds, results[0].length % 64, results[1]]).to.deep.equal([
      [],
      10,
      await shop.resolve(NAME, CONTENTHASH),
    ]);
  });

  it("takes a malformed lookup for the resolver's error", async () => {
    const { follow, scripted } = await loadFixture(fixture);
    const malformed = concat(["0x556f1830", ZeroHash]);
    await scripted.script(ADDR, false, malformed);
    expect((await follow("resolve", [dnsEncode("scripted.test"), ADDR], () => WORD)).data).to.equal(
      error("ResolverError", malformed),
    );
  });

  it("needs no batch for one record of a resolver that declares ENSIP-22, unless gateways are named", async () => {
    const { universal, shop, start, call, lookupIn, callBack, resolved } = await loadFixture(fixture);
    await shop.declare(FEATURES);
    const data = await start();
    expect(lookupIn(data)!.slice(0, 3)).to.deep.equal([universal.target, [URL], ADDR]);
    expect(await callBack(data, WORD)).to.equal(resolved(WORD));

    expect(lookupIn(await start(multicall(ADDR, TEXT)))!.urls).to.deep.equal([LOCAL]);
    const named = await call(universalAbi.encodeFunctionData("resolveWithGateways", [NAME, ADDR, [LOCAL]]));
    expect(lookupIn(named)!.urls).to.deep.equal([LOCAL]);
  });

  it("checks a primary name whose address is off chain", async () => {
    const { follow, reverse, resolver, shop, alice, bob } = await loadFixture(fixture);
    await reverse.connect(alice).setName("www.shop.test");
    const lookUp = async (found: string) =>
      (await follow("reverse", [alice.address, 60], () => encode("address", found))).data;
    expect(await lookUp(alice.address)).to.equal(
      universalAbi.encodeFunctionResult("reverse", ["www.shop.test", shop.target, resolver.target]),
    );
    expect(await lookUp(bob.address)).to.equal(error("ReverseAddressMismatch", "www.shop.test", bob.address));
  });

  it("reads the reverse record off chain too", async () => {
    const { follow, reverse, shop, alice } = await loadFixture(fixture);
    await reverse.connect(alice).claimWithResolver(alice, shop);
    const { data, rounds } = await follow("reverse", [alice.address, 60], (request) =>
      request === ADDR ? encode("address", alice.address) : encode("string", "www.shop.test"),
    );
    expect(rounds).to.deep.equal([[abi.encodeFunctionData("name", [reverseNode(alice.address)])], [ADDR]]);
    expect(universalAbi.decodeFunctionResult("reverse", data).primary).to.equal("www.shop.test");
  });
});
