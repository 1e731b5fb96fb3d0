import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { parse } from "csv-parse/sync";
import { concat, id, namehash, ZeroAddress } from "ethers";
import fc from "fast-check";
import { FORMATS } from "../../src/bulk/export/formats";
import type { Entry } from "../../src/bulk/export/names";
import { readNameFile } from "../../src/bulk/read/name-file";
import { connectContracts, FIFSRegistrar__factory } from "../../src/chain/contracts";
import { childNode } from "../../src/names/hash";
import { deployOn } from "../support/deployment";
import { exported } from "../support/exported";
import { deployOldEns, mined } from "../support/old-ens";
import { tempFolder } from "../support/process";
import { apply, csv, fileOf, useChain } from "./fixture";

const AWKWARD = [
  "=SUM(A1)",
  "'=x",
  "'plain",
  "@me",
  "-1",
  " padded ",
  " ",
  'say "hi", twice',
  "a\nb",
  "a\r\nb",
  "\tx;y",
  "\u001b[2J",
];

describe("export", () => {
  const chain = useChain();
  const at = (account: number) => chain.address(account);
  const contracts = (account: number) => connectContracts(chain.manifest, chain.anvil.wallet(account));
  const registrar = () =>
    FIFSRegistrar__factory.connect(chain.manifest.registrars.test!.address, chain.anvil.wallet(1));
  const textOf = (format: keyof typeof FORMATS, entries: Entry[]) => [...FORMATS[format](entries)].join("");
  const hashed = (label: string) => `[${id(label).slice(2)}]`;

  for (const format of ["csv", "json"] as const) {
    it(`writes ${format} that changes nothing here, and gives a fresh deployment the same state`, async () => {
      const entries = [
        { name: "corp.", owner: at(2) },
        {
          name: "-a.test",
          owner: at(3),
          ...Object.fromEntries(AWKWARD.map((text, index) => [`text.Key ${index} `, text])),
        },
        { name: `${hashed("secret")}.test`, owner: at(4), address: at(5) },
        { name: `${hashed("deep")}.${hashed("secret")}.test`, owner: at(5), "coin.999999": "raw:0x1234" },
        { name: `www.${hashed("secret")}.test`, owner: at(6), abi: "[] ", pubkey: `0x${"12".repeat(64)}` },
      ];
      await apply(chain, 0, fileOf(JSON.stringify(entries), "names.json"));
      const first = await exported(chain);
      expect(first.entries).to.deep.equal(entries);
      expect(first.unknownLabels).to.deep.equal([entries[2]!.name, entries[3]!.name]);

      const path = fileOf(textOf(format, first.entries), `names.${format}`);
      expect((await apply(chain, 9, path)).transactions).to.equal(0);
      const fresh = await deployOn(chain.anvil);
      await apply(fresh, 0, path);
      expect(await exported(fresh)).to.deep.equal(first);
    });
  }

  it("does not take the default address for a name's own, in a file or out of one", async () => {
    const own = await deployOn(chain.anvil);
    const entry = { name: "roaming.test", owner: at(0), "coin.2147483648": at(5) };
    await own
      .client(0)
      .register(entry.name, { records: { address: null, "coin.op": at(6), "coin.default": at(5) } });
    await own.client(0).setRecords(entry.name, { "coin.op": null });
    expect((await exported(own)).entries).to.deep.equal([entry]);

    const pinned = { ...entry, address: at(5) };
    await apply(own, 0, fileOf(JSON.stringify([pinned]), "names.json"));
    expect((await exported(own)).entries).to.deep.equal([pinned]);
  });

  it("writes any text as a cell that is no formula and reads back exactly", async () => {
    const unit = fc.constantFrom(..."=+-@'\" \t\r\n,;|aé\u00a0\ufeff\u2028\0");
    const property = fc.asyncProperty(
      fc.array(fc.string({ unit, minLength: 1 }), { minLength: 1 }),
      async (texts) => {
        const text = textOf(
          "csv",
          texts.map((value, index) => ({ name: `n${index}.test`, owner: at(1), "text.a": value })),
        );
        const { rows } = await readNameFile(fileOf(text));
        expect(rows.map(({ records: [record] }) => record!.field.format(record!.stored))).to.deep.equal(
          texts,
        );
        for (const cell of (parse(text) as string[][]).flat()) expect(cell).not.to.match(/^\s*[=+\-@]/);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 150 });
  });

  it("learns labels from reverse records and a word list, but only those that hash right", async () => {
    for (const label of ["alice", "bob", "carol"]) await mined(registrar().register(id(label), at(1)));
    await mined(registrar().registerLabel("Dave", at(1)));
    await mined(contracts(1).reverseRegistrar.setName("alice.test"));

    const { entries, unknownLabels, reverseRecords } = await exported(chain, ["Bob", "karol", "Dave"]);
    expect(entries.map(({ name }) => name)).to.have.members(["alice.test", "bob.test", ...unknownLabels]);
    expect(unknownLabels).to.have.members([`${hashed("carol")}.test`, `${hashed("Dave")}.test`]);
    expect(reverseRecords).to.equal(1);
  });

  it("has records as they are now, and says what it leaves out", async () => {
    await apply(chain, 1, csv("name,text.old", "a.test,cleared", "gone.test,", "orphan.gone.test,"));
    const { registry, resolver } = contracts(1);
    const node = namehash("a.test");
    await mined(resolver.clearRecords(node));
    await mined(registry.setTTL(node, 60));
    await mined(registry.setOwner(namehash("gone.test"), ZeroAddress));
    const setText = resolver.interface.encodeFunctionData("setText", [node, "raw", "~"]);
    await mined(resolver.multicall([concat([setText.slice(0, -64), "0xff", new Uint8Array(31)])]));

    const { entries, leftOut } = await exported(chain);
    expect(entries).to.deep.equal([{ name: "a.test", owner: at(1) }]);
    expect(leftOut.map(({ name, what }) => `${name}: ${what}`)).to.deep.equal([
      "a.test: text.raw, whose bytes are not valid for it",
      "a.test: its TTL",
      "orphan.gone.test: the whole name, which cannot be created again while gone.test has no owner",
    ]);
  });

  it("includes names that are still in an old registry, with the records of their old resolver", async () => {
    const old = await deployOldEns(chain.anvil.wallet(0));
    await old.onboard("alice", chain.anvil.wallet(0));
    await mined(old.resolver.setText!(namehash("alice.test"), "url", "https://old.example"));

    const { entries, leftOut } = await exported(await deployOn(chain.anvil, { oldRegistry: old.address }));
    expect(entries).to.deep.equal([
      { name: "alice.test", owner: at(0), address: at(0), "text.url": "https://old.example" },
    ]);
    expect(leftOut[0]!.what).to.include(old.resolver.target);
  });

  it("leaves out a tree that is too deep, which can still be listed and deleted", async () => {
    await chain.client(1).register("deep.test");
    const { registry } = contracts(1);
    const calls: string[] = [];
    for (let node = namehash("deep.test"); calls.length < 140; node = childNode(node, id("a")))
      calls.push(registry.interface.encodeFunctionData("setSubnodeOwner", [node, id("a"), at(1)]));
    await mined(registry.multicall(calls));

    const { entries, leftOut } = await exported(chain);
    expect(leftOut.map(({ what }) => what)).to.deep.equal([
      "the whole name, as it has more than 128 labels, and 13 other names beyond the limits",
    ]);
    expect((await apply(chain, 1, fileOf(textOf("csv", entries)))).counts.unchanged).to.equal(127);
    const { names } = await chain.client(1).planDelete("deep.test");
    expect(names).to.have.length(141);
    expect(names.map(({ name }) => name)).to.include(`${hashed("a")}.….${hashed("a")}.deep.test`);
  });

  it("writes files that Excel opens rightly", async () => {
    await chain.client(1).register("café.test");
    const [text = "", workbook = "", old = ""] = ["csv", "xlsx", "xls"].map((ending) =>
      join(tempFolder(), `a.${ending}`),
    );
    const runs = await Promise.all([text, workbook, old].map((path) => chain.cli(1, "export", path)));
    expect(runs.map(({ code }) => code)).to.deep.equal([0, 0, 2]);
    expect(readFileSync(text, "utf8")).to.match(/^\ufeffname,/);
    expect(readFileSync(workbook, "latin1")).to.match(/^PK/);
    for (const path of [text, workbook]) expect((await apply(chain, 1, path)).counts.unchanged).to.equal(1);
  });

  it("writes to standard output or a file, and reports unknown labels beside it", async () => {
    await mined(registrar().register(id("bob"), at(1)));
    const piped = await chain.cli(1, "export");
    expect(piped.stdout).to.equal(`name,owner,address\n${hashed("bob")}.test,${at(1)},\n`);
    expect(piped.stderr).to.include(`${hashed("bob")}.test`);

    const path = join(tempFolder(), "out.json");
    const { stdout } = await chain.cli(1, "export", path, "--labels", fileOf("ann\r\nbob\r\n"), "--json");
    expect(JSON.parse(stdout)).to.deep.include({ names: 1, unknownLabels: [] });
    expect(JSON.parse(readFileSync(path, "utf8"))).to.deep.equal([{ name: "bob.test", owner: at(1) }]);
  });
});
