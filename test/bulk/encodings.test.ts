import { expect } from "chai";
import { checkNameFile } from "../../src/bulk/apply/apply-file";
import { readList } from "../../src/bulk/read/list";
import { readNameFile } from "../../src/bulk/read/name-file";
import { readWords } from "../../src/bulk/read/words";
import { apply, fileOf, refusal, useChain } from "./fixture";

/** A file with exactly these bytes. */
const saved = (...lines: string[]) => fileOf(Buffer.from(`${lines.join("\r\n")}\r\n`, "latin1"));

const SPELLINGS = [
  ["macintosh", "caf\x8e", "café"],
  ["macintosh", "m\x9fller", "müller"],
  ["macintosh", "jose\xe7lvarez", "joseálvarez"],
  ["windows-1252", "h\xe9l\xe8ne", "hélène"],
  ["windows-1250", "pawe\xb3", "paweł"],
  ["windows-1250", "\xe8ech", "čech"],
  ["windows-1251", "\xe8\xe2\xe0\xed", "иван"],
  ["windows-1253", "\xed\xe9\xea\xe7", "νικη"],
  ["windows-1254", "ay\xfee", "ayşe"],
  ["windows-1257", "a\xfeuolas", "ažuolas"],
  ["shift_jis", "\x93\x63\x92\x86", "田中"],
  ["gbk", "\xd5\xc5\xce\xb0", "张伟"],
] as const;

describe("a name file in a code page", () => {
  for (const [encoding, bytes, label] of SPELLINGS) {
    it(`gives ${label}.test with --encoding ${encoding}, and is refused without`, async () => {
      const path = saved("name", "plain.test", `${bytes}.test`);
      const { rows, problems, warnings } = await readNameFile(path, { encoding });
      expect([rows[1]?.name, problems, warnings]).to.deep.equal([`${label}.test`, [], []]);

      const error = await checkNameFile(path, {}, "all new").catch((thrown) => thrown);
      expect(error.problems).to.have.length(1);
      expect(error.message).to.match(/line 3: .* encoding decides.*--encoding windows-1252/s);
      expect(error.message.toLowerCase()).to.include(`${label}.test`);
    });
  }

  it("passes as Windows-1252 where other code pages agree, or make nonsense of it", async () => {
    for (const label of ["café", "josé", "müller", "björn", "rené", "straße"])
      await expect(checkNameFile(saved("name", `${label}.test`), {}, "all new"), label).to.be.fulfilled;
  });

  it("is refused with an encoding that is unknown or does not fit", async () => {
    const read = (path: string, encoding: string) => expect(readNameFile(path, { encoding }));
    await read(saved("name", "a.test"), "ansi").to.be.rejectedWith("WHATWG label");
    await read(saved("name", "caf\xe9.test"), "utf8").to.be.rejectedWith("line 2 is not valid utf-8");
    await read(saved("name", "\x81.test"), "latin1").to.be.rejectedWith("not valid windows-1252");
    await read(fileOf("name\ncafé.test"), "cp1250").to.be.rejectedWith("it is Unicode");
  });

  it("is read in every code page for guesses at labels", async () => {
    for (const [, bytes, label] of SPELLINGS.slice(3))
      expect(await readWords(saved("one", bytes))).to.include.members(["one", label]);
  });

  it("is no guess as a registrar's list either", async () => {
    const path = saved("Name,,", '"a.corp",,', "caf\x8e.corp,,");
    await expect(readList(path, () => {})).to.be.rejectedWith(/line 3: .*macintosh +café.corp/s);
    expect(await readList(path, () => {}, "mac")).to.deep.equal(["a.corp", "café.corp"]);
    await expect(readList(saved("a.corp", "b..corp"), () => {})).to.be.rejectedWith('line 2: "b..corp"');
  });

  describe("without --encoding", () => {
    const chain = useChain();

    it("passes when the likely readings agree", async () => {
      const path = saved("name,text.notice", "caf\xe9.test,5 \x80", "m\xfcller.test,");
      const { rows } = await apply(chain, 1, path);
      expect(rows.map(({ name }) => name)).to.deep.equal(["café.test", "müller.test"]);
      expect(await chain.client(1).getRecord("café.test", "text.notice")).to.equal("5 €");
    });

    it("passes when only a column that is passed over is in doubt", async () => {
      const { counts } = await apply(chain, 1, saved("name,Remarks", "a.test,H\xe9l\xe8ne"));
      expect(counts.create).to.equal(1);
    });

    it("stops at a name or a record in doubt, and passes once the chain has them", async () => {
      const path = saved("name,text.name", "h\xe9l\xe8ne.test,", "b.test,Pe\xf1a");
      expect(await refusal(chain, 1, path)).to.have.length(1);
      await apply(chain, 1, saved("name", "h\xe9l\xe8ne.test"), { encoding: "windows-1252" });
      expect((await refusal(chain, 1, path))[0]).to.match(/^3 .*encoding decides what is written here\./);

      await apply(chain, 1, path, { encoding: "windows-1252" });
      expect((await apply(chain, 1, path)).transactions).to.equal(0);
      const more = saved("name,text.name", "h\xe9l\xe8ne.test,H\xe9l\xe8ne");
      expect((await apply(chain, 1, more)).rows[0]?.records).to.deep.equal({ "text.name": "Hélène" });
    });
  });
});
