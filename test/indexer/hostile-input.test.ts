import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import {
  AbiCoder,
  type BytesLike,
  concat,
  hexlify,
  id,
  keccak256,
  toBeHex,
  toUtf8Bytes,
  ZeroHash,
} from "ethers";
import { connectContracts, FIFSRegistrar__factory } from "../../src";
import { childNode, hashedLabel, namehash } from "../../src/names/hash";
import { LogEmitter__factory } from "../../typechain-types";
import { type Deployment, startDeployment } from "../support/deployment";
import { mined } from "../support/old-ens";
import { tempFolder } from "../support/process";
import { type Server, startServer } from "../support/server";

const encode = (types: string[], values: unknown[]) => AbiCoder.defaultAbiCoder().encode(types, values);

/** Text that does not compress, so that Postgres cannot squeeze it into an index entry. */
const noise = (length: number) =>
  Array.from({ length: length / 64 }, (_, index) => id(`noise ${index}`).slice(2)).join("");

describe("the index, given what strangers can put on a chain", () => {
  let deployment: Deployment;
  let server: Server;
  const wallet = () => deployment.anvil.wallet(1);
  const contracts = () => connectContracts(deployment.manifest, wallet());
  const registrar = () =>
    FIFSRegistrar__factory.connect(deployment.manifest.registrars.test!.address, wallet());

  /** Calls a function with raw bytes in place of its strings. */
  const sendRaw = async (to: string, signature: string, values: unknown[]) => {
    const types = signature
      .replace(/.*\(|\)/g, "")
      .replaceAll("string", "bytes")
      .split(",");
    await (
      await wallet().sendTransaction({
        to,
        data: concat([id(signature).slice(0, 10), encode(types, values)]),
      })
    ).wait();
  };
  const domain = async (node: string, fields: string, args = "") => {
    await server.caughtUp(deployment);
    return (await server.query(`{ domain(id: "${node}" ${args}) { ${fields} } }`)).domain;
  };

  before(async () => {
    deployment = await startDeployment();
    const words = join(tempFolder(), "words.txt");
    writeFileSync(words, "\ufeffListed\r\nnot a label!\r\n");
    server = await startServer(deployment, ["--labels", words]);
  });
  after(() => Promise.all([server.stop(), deployment.stop()]));

  it("shows an unknown label as its hash, and heals it in descendants too", async () => {
    await mined(registrar().register(id("secret"), wallet()));
    for (const label of ["left", "right"]) await deployment.client(1).register(`${label}.secret.test`);
    await mined(contracts().registry.setSubnodeOwner(namehash("left.secret.test"), id("secret"), wallet()));
    const [deepest, hashed] = [namehash("secret.left.secret.test"), hashedLabel(id("secret"))];
    expect(await domain(deepest, "name labelName")).to.deep.equal({
      name: `${hashed}.left.${hashed}.test`,
      labelName: null,
    });

    const { blockNumber } = await mined(contracts().reverseRegistrar.setName("secret.test"));
    expect(await domain(deepest, "name labelName")).to.deep.equal({
      name: "secret.left.secret.test",
      labelName: "secret",
    });
    expect(
      await domain(namehash("right.secret.test"), "name", `block: { number: ${blockNumber - 1} }`),
    ).to.deep.equal({ name: "right.secret.test" });
    expect(await domain(namehash("resolver"), "name")).to.deep.equal({ name: "resolver" });
  });

  it("learns labels from the word list", async () => {
    await mined(registrar().register(id("listed"), wallet()));
    expect(await domain(namehash("listed.test"), "name")).to.deep.equal({ name: "listed.test" });
  });

  it("lets no label pass for another", async () => {
    const labels: BytesLike[] = [
      "0x616c69636500",
      "0x616c696365ff",
      ...["\ufeffalice", "Alice", "\u0430lice", hashedLabel(id("alice"))].map((text) => toUtf8Bytes(text)),
    ];
    for (const label of labels)
      await sendRaw(deployment.manifest.registrars.test!.address, "registerLabel(string,address)", [
        label,
        wallet().address,
      ]);

    for (const hash of labels.map(keccak256)) {
      expect(await domain(childNode(namehash("test"), hash), "name labelName")).to.deep.equal({
        name: `${hashedLabel(hash)}.test`,
        labelName: null,
      });
    }
  });

  it("keeps records and keys apart whose bytes Postgres cannot hold", async () => {
    const [node, { PublicResolver, Ansible }] = [namehash("bytes.test"), deployment.manifest.contracts];
    await deployment.client(1).register("bytes.test", { records: { "text.url": "tab\there\\N\r\n" } });
    await sendRaw(PublicResolver.address, "setText(bytes32,string,string)", [
      node,
      "0x75726c00",
      "0x6100ff62",
    ]);
    await sendRaw(Ansible.address, "setString(address,string,string)", [
      wallet().address,
      "0x6b00",
      "0x00ff",
    ]);

    expect(
      (await domain(node, "resolver { textRecords(orderBy: key) { key value bytes } }")).resolver.textRecords,
    ).to.deep.equal([
      { key: hashedLabel(keccak256("0x75726c00")), value: "a\ufffd\ufffdb", bytes: "0x6100ff62" },
      { key: "url", value: "tab\there\\N\r\n", bytes: hexlify(toUtf8Bytes("tab\there\\N\r\n")) },
    ]);
    const { ansibleEntries } = await server.query("{ ansibleEntries { keyName value text } }");
    expect(ansibleEntries).to.deep.equal([
      { keyName: hashedLabel(keccak256("0x6b00")), value: "0x00ff", text: null },
    ]);
  });

  it("pages through names that differ only past the part that is indexed", async () => {
    const stem = "m".repeat(150);
    const [a, b, c] = ["a", "b", "c"].map((end) => `${stem}${end}.test`);
    for (const name of [c, a, b]) await deployment.client(1).register(name!);
    await server.caughtUp(deployment);

    const page = (cursor: string) =>
      `domains(orderBy: name, where: { name_starts_with: "${stem}", ${cursor}: "${b}" }) { name }`;
    expect(await server.query(`{ before: ${page("name_lt")} after: ${page("name_gt")} }`)).to.deep.equal({
      before: [{ name: a }],
      after: [{ name: c }],
    });
  });

  it("indexes names, keys and values that are too long for a btree", async () => {
    const [long, node] = [noise(9600), namehash(`${noise(9600)}.test`)];
    await mined(
      registrar().registerWithRecords(
        { label: long, owner: wallet(), addr: wallet(), records: [] },
        contracts().resolver,
        "",
      ),
    );
    await mined(contracts().resolver.setText(node, long, long));
    await deployment.client(2).kv.set(long, noise(4096));

    expect(await domain(node, "resolver { texts textRecords { value } }")).to.deep.equal({
      resolver: { texts: [long], textRecords: [{ value: long }] },
    });
    const found = await server.query(
      "query ($name: String, $key: String) { domains(where: { name: $name }) { id } ansibleEntries(where: { keyName: $key }) { text } }",
      { name: `${long}.test`, key: long },
    );
    expect(found).to.deep.equal({ domains: [{ id: node }], ansibleEntries: [{ text: noise(4096) }] });
  });

  it("lets a contract's events, well formed or not, affect only names that point to it", async () => {
    const node = namehash("victim.test");
    await deployment.client(1).register("victim.test", { records: { "text.url": "real" } });
    const emitter = await (
      await new LogEmitter__factory(deployment.anvil.wallet(3)).deploy()
    ).waitForDeployment();
    const text = id("TextChanged(bytes32,string,string,string)");
    const logs: Array<[signature: string, third: string, data: string]> = [
      [id("AddrChanged(bytes32,address)"), ZeroHash, "0x"],
      [id("AddrChanged(bytes32,address)"), ZeroHash, `0x${"ff".repeat(32)}`],
      [id("VersionChanged(bytes32,uint64)"), ZeroHash, `0x${"ff".repeat(32)}`],
      [
        id("AddressChanged(bytes32,uint256,bytes)"),
        ZeroHash,
        encode(["uint256", "bytes"], [2n ** 256n - 1n, "0x01"]),
      ],
      [id("AddressChanged(bytes32,uint256,bytes)"), ZeroHash, encode(["uint256", "bytes"], [60, "0x01"])],
      [id("NameChanged(bytes32,string)"), ZeroHash, concat([toBeHex(32, 32), toBeHex(2n ** 255n, 32)])],
      [
        id("NameChanged(bytes32,string)"),
        ZeroHash,
        concat([toBeHex(32, 32), toBeHex(100, 32), toBeHex(1, 32)]),
      ],
      [id("ContenthashChanged(bytes32,bytes)"), ZeroHash, toBeHex(2n ** 200n, 32)],
      [id("TextChanged(bytes32,string,string)"), id("old"), encode(["string"], ["old"])],
      [text, ZeroHash, encode(["string", "string"], ["missing", "topic"])],
      [text, id("url"), encode(["string", "string"], ["url", "fake"])],
      [id("AddrChanged(bytes32,address)"), ZeroHash, encode(["address"], [deployment.address(3)])],
    ];
    for (const [signature, third, data] of logs) await mined(emitter.emitLog(signature, node, third, data));

    const fields = "resolvedAddress { id } resolver { textRecords { value } }";
    const state = (account: number, value: string) => ({
      resolvedAddress: { id: deployment.address(account).toLowerCase() },
      resolver: { textRecords: [{ value }] },
    });
    expect(await domain(node, fields)).to.deep.equal(state(1, "real"));
    await mined(contracts().registry.setResolver(node, emitter));
    expect(await domain(node, fields)).to.deep.equal(state(3, "fake"));
    expect(server.output.stderr).not.to.include("stopped");
  });
});
