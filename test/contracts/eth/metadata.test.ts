import { expect } from "chai";
import {
  AbiCoder,
  concat,
  dnsEncode,
  id,
  keccak256,
  namehash,
  toUtf8Bytes,
  ZeroAddress,
  ZeroHash,
} from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { ALICE, CANNOT_UNWRAP, EMANCIPATED, PAY, useEth, YEAR } from "./fixture";

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const ENTITIES = { "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#39;": "'", "&amp;": "&" };

function open(uri: string, type: string): string {
  const [head, body] = uri.split(",");
  expect(head).to.equal(`data:${type};base64`);
  return utf8.decode(Buffer.from(body!, "base64"));
}

/** The metadata, once its picture has been found to hold the name as text, and no other element. */
function read(uri: string): { name: string; attributes: Array<{ value: number }> } {
  const metadata = JSON.parse(open(uri, "application/json"));
  const picture = open(metadata.image, "image/svg+xml");
  const text = picture.match(/^<svg [^<>]*><rect [^<>]*\/><text [^<>]*>([^<>"]*)<\/text><\/svg>$/)?.[1];
  expect(text?.replace(/&[^;]*;?/g, (entity) => ENTITIES[entity as keyof typeof ENTITIES])).to.equal(
    metadata.name,
  );
  return metadata;
}

describe("NameMetadata", () => {
  const eth = useEth();

  async function install() {
    const metadata = await ethers.deployContract("NameMetadata", [eth.base, eth.wrapper]);
    await eth.base.setMetadataService(metadata);
    await eth.wrapper.setMetadataService(metadata);
    return metadata;
  }

  /** What is shown for a label of any bytes, which ethers would not take for a string. */
  async function show(label: Uint8Array) {
    const { base, admin } = eth;
    const { selector } = base.revealLabel.fragment;
    await admin.sendTransaction({
      to: base,
      data: concat([selector, AbiCoder.defaultAbiCoder().encode(["bytes"], [label])]),
    });
    if (await base.available(keccak256(label))) await base.registerOnly(keccak256(label), admin, YEAR);
    return read(await base.tokenURI(keccak256(label))).name;
  }
  const hashed = (label: Uint8Array) => `[${keccak256(label).slice(2)}].eth`;

  it("is optional", async () => {
    await eth.wrapAlice();
    expect([await eth.base.tokenURI(id("alice")), await eth.wrapper.uri(ALICE)]).to.deep.equal(["", ""]);
  });

  it("describes a name alike in the registrar and in the wrapper, with the registrar's expiry", async () => {
    const { base, wrapper, alice } = eth;
    await install();
    await eth.buy(alice);
    const uri = await base.tokenURI(id("alice"));
    expect(read(uri).name).to.equal("alice.eth");
    expect(read(uri).attributes[0]?.value).to.equal(await base.nameExpires(id("alice")));

    await wrapper.connect(alice).wrapETH2LD("alice", alice, 0, ZeroAddress);
    expect([await wrapper.uri(ALICE), await base.tokenURI(id("alice"))]).to.deep.equal([uri, uri]);
  });

  it("shows a subname's expiry only when it ends the name", async () => {
    await install();
    await eth.wrapAlice(CANNOT_UNWRAP);
    await eth.givePay(eth.bob);
    expect(read(await eth.wrapper.uri(PAY))).to.deep.include({ name: "pay.alice.eth", attributes: [] });
    await eth.givePay(eth.bob, EMANCIPATED);
    expect(read(await eth.wrapper.uri(PAY)).attributes[0]?.value).to.equal((await eth.dataOf(PAY)).expiry);
  });

  it("shows a hash for a label that nobody has revealed, and nothing for no token", async () => {
    const metadata = await install();
    await expect(eth.base.tokenURI(id("alice"))).to.be.revertedWithCustomError(
      eth.base,
      "ERC721NonexistentToken",
    );
    await expect(eth.wrapper.uri(ALICE)).to.be.revertedWithCustomError(metadata, "UnknownToken");
    await eth.base.register(id("alice"), eth.alice, YEAR);
    expect(read(await eth.base.tokenURI(id("alice"))).name).to.equal(hashed(toUtf8Bytes("alice")));
  });

  it("keeps markup, quotes and any script's letters as text", async () => {
    await install();
    for (const label of [
      "</text><script>alert(1)</script>",
      '","image":"x\\',
      "a&amp;'b",
      "café",
      "中文",
      "👨‍👩‍👧",
    ])
      expect(await show(toUtf8Bytes(label))).to.equal(`${label}.eth`);
  });

  it("shows a hash for a label that is no text, or could pass for another name", async () => {
    await install();
    const texts = ["pay.alice", "a\nb", "a\0", "\u202eecila", "a\u0085", "a\uffff", "[ab]", "a".repeat(256)];
    const broken = ["ff", "80", "c0af", "e080af", "eda080", "f4908080", "61e2", "e228a1"];
    for (const label of [
      ...texts.map((text) => toUtf8Bytes(text)),
      ...broken.map((hex) => Buffer.from(hex, "hex")),
    ])
      expect(await show(label)).to.equal(hashed(label));

    await eth.registry.setSubnodeOwner(ZeroHash, id("corp"), eth.alice);
    await eth.wrapper.connect(eth.alice).wrap(dnsEncode("corp"), eth.alice, ZeroAddress);
    await eth.wrapper.connect(eth.alice).setSubnodeOwner(namehash("corp"), "a.b", eth.bob, 0, 0);
    const node = keccak256(concat([namehash("corp"), id("a.b")]));
    expect(read(await eth.wrapper.uri(node)).name).to.equal(`[${id("a.b").slice(2)}].corp`);
  });

  it("shows any bytes as themselves or as their hash", async () => {
    await install();
    const anyText = fc
      .string({ unit: "binary", minLength: 1, maxLength: 4 })
      .map((text) => toUtf8Bytes(text));
    await fc.assert(
      fc.asyncProperty(fc.oneof(anyText, fc.uint8Array({ minLength: 1, maxLength: 4 })), async (label) => {
        const name = await show(label);
        if (name !== hashed(label)) expect(name).to.equal(`${utf8.decode(label)}.eth`);
      }),
      { seed: 15, numRuns: 30 },
    );
  });
});
