import { expect } from "chai";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import writeXlsxFile, { type SheetData } from "write-excel-file/node";
import { toWorkbook } from "../../src/bulk/export/workbook";
import { readNameFile } from "../../src/bulk/read/name-file";
import { readWords } from "../../src/bulk/read/words";
import { fileOf, readBack } from "./fixture";

const ANN = "0x70997970c51812dc3a010c7d01b50e0d17dc79c8";

const workbook = async (sheets: Record<string, SheetData>) =>
  fileOf(
    await writeXlsxFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer(),
    "names.xlsx",
  );

const archive = (parts: Record<string, string>) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), {
      level: 0,
    }),
  );

const relation = (id: string, type: string, target: string) =>
  `<Relationship Id="${id}" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/${type}" Target="${target}"/>`;

/** A workbook with these rows, and with a hidden sheet that has the same. Some writers give elements a prefix. */
const withRows = (rows: string) =>
  archive({
    "_rels/.rels": `<Relationships>${relation("a", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${relation("b", "worksheet", "/xl/s.xml")}</Relationships>`,
    "xl/workbook.xml": `<x:workbook><x:sheet name="A" r:id="b"/><x:sheet name="B" state="hidden" r:id="b"/></x:workbook>`,
    "xl/s.xml": `<worksheet><sheetData><row>${inline("name")}${inline("text.a")}</row>${rows}</sheetData></worksheet>`,
  });
const inline = (text: string) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;

describe("a workbook", () => {
  it("is read past titles, empty rows and other columns, with its text as it is", async () => {
    const path = await workbook({
      Cover: [["Quarterly accounts"]],
      Names: [
        ["Accounts"],
        [null],
        [null, "Name", "Owner", "text.code", "Joined"],
        [null, "zoë.test", ANN, "007", { value: new Date(0), type: Date, format: "dd/mm/yyyy" }],
        [null],
        [null, "b.test", null, "'=1 ", 7],
        [null, null, null, null, "2 in all"],
      ],
    });
    expect(await readBack(path)).to.deep.equal({
      rows: [
        { name: "zoë.test", owner: ANN, "text.code": "007" },
        { name: "b.test", owner: undefined, "text.code": "'=1 " },
      ],
      problems: [],
    });
    expect((await readNameFile(path)).warnings.join()).to.match(/sheet "Names".*above the header.*"Joined"/);
    expect(await readWords(path)).to.include("zoë.test");
  });

  it("needs a choice when several sheets hold names", async () => {
    const path = await workbook({ Staff: [["name"], ["a.test"]], Guests: [["name"], ["b.test"]] });
    await expect(readNameFile(path)).to.be.rejectedWith('"Staff" and "Guests" each hold names');
    await expect(readNameFile(path, { sheet: "x" })).to.be.rejectedWith('no sheet "x", only "Staff" and');
    expect((await readNameFile(path, { sheet: "guests" })).rows[0]?.name).to.equal("b.test");
    await expect(readNameFile(fileOf("name\n"), { sheet: "x" })).to.be.rejectedWith("no workbook");
  });

  it("has a problem for each cell that has become a number, a date or a truth value", async () => {
    const date = { value: new Date(0), type: Date, format: "d-mmm" };
    const { problems } = await readBack(
      await workbook({
        Names: [
          ["name", "owner", "text.a"],
          ["a.test", 4.63e47, date],
          [1.5, null, true],
        ],
      }),
    );
    expect(problems.map((problem) => problem.replace(/: .* as (a number|TRUE).*/, " $1"))).to.deep.equal([
      "2 owner a number",
      "2 text.a a number",
      "3 name a number",
      "3 text.a TRUE",
    ]);
  });

  it("gives a formula's result and rich text, and never takes a failed formula for an empty cell", async () => {
    const cells = [
      '<c t="str"><f>A1&amp;"x"</f><v>a &amp; b</v></c>',
      '<c t="inlineStr"><is><r><t>ri</t></r><r><t>ch</t></r><rPh><t>hint</t></rPh></is></c>',
      '<c t="e"><f>VLOOKUP(1,A:A,1)</f><v>#N/A</v></c>',
      "<c><f>A1</f><v/></c>",
    ];
    const rows = cells.map((cell, index) => `<row>${inline(`n${index}.test`)}${cell}</row>`).join("");
    const corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>';
    const read = await readBack(fileOf(withRows(rows + corner)));
    expect(read.rows.slice(0, 2)).to.deep.equal([
      { name: "n0.test", owner: undefined, "text.a": "a & b" },
      { name: "n1.test", owner: undefined, "text.a": "rich" },
    ]);
    expect(read.problems.join("\n")).to.match(
      /^1048576 XFD: .*no header.*\n4 text.a: .*#N\/A.*\n5 text.a: .*no stored result/,
    );
  });

  const swollen = withRows("");
  // The unpacked size, in the last entry of the archive's directory.
  swollen.writeUInt32LE(2 ** 31, swollen.lastIndexOf("PK\x01\x02") + 24);
  const unreadable = {
    "more than 256 MiB": swollen,
    "cut short or damaged": withRows("").subarray(0, 300),
    "or damaged": withRows("<row>"),
    "an .xls workbook": Buffer.from("d0cf11e0a1b11ae1", "hex"),
    "such as .ods": archive({ mimetype: "application/vnd.oasis.opendocument.spreadsheet" }),
    "a ZIP archive, but no workbook": archive({ "names.csv": "name" }),
  };
  for (const [reason, content] of Object.entries(unreadable)) {
    it(`is refused with the reason: ${reason}`, async () => {
      await expect(readNameFile(fileOf(content))).to.be.rejectedWith(reason);
    });
  }

  it("that was exported gives any text back exactly", async () => {
    const awkward = [
      "=1+1",
      "constructor",
      "__proto__",
      "'=x",
      " ",
      "007",
      "a\r\nb",
      "_x0041_",
      "_x0041\r",
      "\u001b[2J",
      "<&>",
      "\ufffd\uffff",
    ];
    const random = fc.sample(fc.string({ unit: "binary", minLength: 1 }), { seed: 13, numRuns: 300 });
    const entries = [...awkward, ...random].map((text, index) => ({
      name: `n${index}.test`,
      owner: ANN,
      "text.a": text,
    }));
    expect(await readBack(fileOf(Buffer.concat([...toWorkbook(entries)])))).to.deep.equal({
      rows: entries,
      problems: [],
    });
  });
});
