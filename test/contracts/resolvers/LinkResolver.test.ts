import { loadFixture, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import {
  AbiCoder,
  dnsEncode,
  id,
  keccak256,
  namehash,
  solidityPackedKeccak256,
  Wallet,
  ZeroAddress,
  ZeroHash,
} from "ethers";
import { ethers } from "hardhat";

const coder = AbiCoder.defaultAbiCoder();
const [key, otherKey] = [new Wallet(id("gateway")), new Wallet(id("other gateway"))];
const [shop, www] = [namehash("shop"), namehash("www.shop")];

describe("LinkResolver", () => {
  async function linked() {
    const [owner, stranger] = await ethers.getSigners();
    const ens = await ethers.deployContract("ENSRegistry");
    const records = await ethers.deployContract("PublicResolver", [
      ens,
      ZeroAddress,
      ZeroAddress,
      ZeroAddress,
    ]);
    const links = await ethers.deployContract("LinkResolver", [ens]);
    for (const [label, signer] of [
      ["shop", key],
      ["mall", otherKey],
    ] as const) {
      await ens.setSubnodeRecord(ZeroHash, id(label), owner!, records, 0);
      await links.link(
        namehash(label),
        ["https://a.example/{sender}/{data}", "https://b.example"],
        [signer.address],
      );
      await ens.setResolver(namehash(label), links);
    }
    await records.setText(shop, "url", "own");

    const textCall = (node: string) => records.interface.encodeFunctionData("text", [node, "url"]);
    const requestFor = (name: string) =>
      links.interface.encodeFunctionData("resolve", [dnsEncode(name), textCall(namehash(name))]);
    const request = requestFor("www.shop");
    const result = coder.encode(["string"], ["remote"]);
    async function respond({ by = key, to = request, resolver = links.target, lifetime = 60 } = {}) {
      const expires = (await time.latest()) + lifetime;
      const digest = solidityPackedKeccak256(
        ["bytes2", "address", "uint64", "bytes32", "bytes32"],
        ["0x1900", resolver, expires, keccak256(to), keccak256(result)],
      );
      return coder.encode(
        ["bytes", "uint64", "bytes"],
        [result, expires, by.signingKey.sign(digest).serialized],
      );
    }
    return {
      owner: owner!,
      stranger: stranger!,
      ens,
      records,
      links,
      textCall,
      requestFor,
      request,
      result,
      respond,
    };
  }

  it("sends a name beneath the link to its gateways, with itself as their sender", async () => {
    const { links, textCall, request } = await loadFixture(linked);
    const urls = [`https://a.example/${String(links.target).toLowerCase()}/{data}`, "https://b.example"];
    await expect(links.resolve(dnsEncode("www.shop"), textCall(www)))
      .to.be.revertedWithCustomError(links, "OffchainLookup")
      .withArgs(links.target, urls, request, links.resolveWithProof.fragment.selector, request);
    await expect(links.resolve(dnsEncode("www.free"), "0x")).to.be.revertedWithCustomError(
      links,
      "NotLinked",
    );
  });

  it("reads the linked name's own records, with and without ENSIP-10, and passes on no write", async () => {
    const { links, records, textCall } = await loadFixture(linked);
    const asResolver = records.attach(links.target) as typeof records;

    expect(await links.resolve(dnsEncode("shop"), textCall(shop))).to.equal(
      coder.encode(["string"], ["own"]),
    );
    expect(await asResolver.text(shop, "url")).to.equal("own");
    await expect(asResolver.text(www, "url")).to.be.reverted;
    await expect(asResolver.setText(shop, "url", "new")).to.be.reverted;
  });

  it("accepts an answer only in time, for its own request and resolver, from a signer of that link", async () => {
    const { links, request, requestFor, result, respond, ens } = await loadFixture(linked);
    expect(await links.resolveWithProof(await respond(), request)).to.equal(result);

    await expect(
      links.resolveWithProof(await respond({ lifetime: -1 }), request),
    ).to.be.revertedWithCustomError(links, "AnswerExpired");
    const own = requestFor("shop");
    for (const [response, asked] of [
      [await respond({ to: requestFor("pay.shop") }), request],
      [await respond({ resolver: ens.target }), request],
      [await respond({ by: otherKey }), request],
      [await respond({ to: own }), own],
      [(await respond()).replace(result.slice(2), coder.encode(["string"], ["forged"]).slice(2)), request],
    ] as const)
      await expect(links.resolveWithProof(response, asked)).to.be.revertedWithCustomError(
        links,
        "UnknownSigner",
      );
  });

  it("changes its signers, keeps the name's own resolver, and forgets a link", async () => {
    const { links, records, request, result, respond } = await loadFixture(linked);
    await expect(links.link(shop, ["https://c.example"], [otherKey.address]))
      .to.emit(links, "LinkChanged")
      .withArgs(shop, ["https://c.example"], [otherKey.address]);

    expect(await links.ownResolver(shop)).to.equal(records.target);
    expect(await links.resolveWithProof(await respond({ by: otherKey }), request)).to.equal(result);
    await expect(links.resolveWithProof(await respond(), request)).to.be.revertedWithCustomError(
      links,
      "UnknownSigner",
    );

    await links.unlink(shop);
    expect((await links.linkOf(shop)).urls).to.be.empty;
  });

  it("is changed only by the name's owner or an operator, and never to half a link", async () => {
    const { links, ens, stranger } = await loadFixture(linked);
    const theirs = links.connect(stranger);
    await expect(theirs.link(shop, ["u"], [stranger])).to.be.revertedWithCustomError(links, "NotNodeOwner");
    await expect(theirs.unlink(shop)).to.be.revertedWithCustomError(links, "NotNodeOwner");
    await expect(links.link(shop, [], [stranger])).to.be.revertedWithCustomError(links, "IncompleteLink");

    await ens.setApprovalForAll(stranger, true);
    await expect(theirs.unlink(shop)).to.emit(links, "LinkChanged");
  });

  it("says that it is a wildcard resolver whose gateway needs no batch", async () => {
    const { links } = await loadFixture(linked);
    for (const interfaceId of ["0x01ffc9a7", "0x9061b923", "0x582de3e7"])
      expect(await links.supportsInterface(interfaceId), interfaceId).to.equal(true);
    expect(await links.supportsFeature("0x96b62db8")).to.equal(false);
  });
});
