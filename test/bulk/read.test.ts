import { truncateSync } from "node:fs";
import { expect } from "chai";
import { readNameFile } from "../../src/bulk/read/name-file";
import { tempFolder } from "../support/process";
import { csv, fileOf, readBack } from "./fixture";

const ANN = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
const BEN = "0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC";
const CLEAN = `name,owner,text.notice\nzoë.test,${ANN},"5 € a day,\nor “free”"\nben.test,,it's\n`;

const windows1252 = (text: string) =>
  Buffer.from(text.replace("€", "\x80").replace("“", "\x93").replace("”", "\x94"), "latin1");

describe("reading a name file", () => {
  const rows = [
    { name: "zoë.test", owner: ANN.toLowerCase(), "text.notice": "5 € a day,\nor “free”" },
    { name: "ben.test", owner: undefined, "text.notice": "it's" },
  ];
  const forms = {
    "no oddity": CLEAN,
    "a byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    "big-endian UTF-16 without a mark": Buffer.from(CLEAN, "utf16le").swap16(),
    "Windows-1252": windows1252(CLEAN),
    semicolons: CLEAN.replace(/,(?!\n)/g, ";"),
    tabs: CLEAN.replace(/,(?!\n)/g, "\t"),
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    CR: CLEAN.replaceAll("\n", "\r"),
    "capitals and spaces in the header": CLEAN.replace(/.*/, " Name , OWNER,Text.Notice "),
    "spaces around cells": CLEAN.replace(/,(?!\n)/g, " , "),
    "empty rows and columns": `\n${CLEAN.replace("notice", "notice,,")},,\n\n`,
    "a title": `sep=,\n"Accounts" by name, 3" disk\n\n${CLEAN}`,
    "names in another form": CLEAN.replace("zoë.test", "ZOE\u0308.Test."),
    "a row split in two": `${CLEAN.replace(ANN, "")}Zoë.test,${ANN.toLowerCase()}\n`,
    "an address after an apostrophe": CLEAN.replace(ANN, `'${ANN}`),
    "an address as a formula": CLEAN.replace(ANN, `="${ANN}"`),
    "an address as a quoted formula": CLEAN.replace(ANN, `"=""${ANN}"""`),
    "a column of remarks": `${CLEAN.replace("notice", "notice,Remarks").replace("it's", "it's,new")},,,2 in all`,
    "other keys in JSON": JSON.stringify(rows.map((row) => ({ ...row, id: 7, tags: [{ name: 1 }] }))),
    JSON: JSON.stringify(rows.map((row) => ({ ...row, owner: row.owner ?? null }))),
  };
  for (const [form, content] of Object.entries(forms)) {
    it(`gives the same rows with ${form}`, async () => {
      expect(await readBack(fileOf(content))).to.deep.equal({ rows, problems: [] });
    });
  }

  it("keeps the case of a text key, unless the header was capitalised", async () => {
    const { rows } = await readBack(csv("name,text.URL,Text.avatarURL,TEXT.EMAIL", "a.test,1,2,3"));
    expect(rows[0]).to.include.keys("text.URL", "text.avatarURL", "text.email");
  });

  it("says which columns it passes over", async () => {
    const headers = ["Remarks", "Email address", "Other", "Date", "Next step", "Full name", "API"];
    const { problems, warnings } = await readNameFile(csv(`name,${headers}`, "a.test"));
    expect(problems).to.deep.equal([]);
    expect(warnings[0]).to.include(`7 unknown columns: "${headers.join('", "')}"`);
  });

  it("refuses a column that is nearly one of ours, with the likely one", async () => {
    const likely = {
      ownr: "owner",
      onwer: "owner",
      "Owner address": "owner",
      adress: "address",
      addr: "address",
      "content hash": "contenthash",
      "txt.url": "text.url",
      text_com_github: "text.com_github",
      "coin:btc": "coin.btc",
    };
    const { problems } = await readBack(csv(`name,${Object.keys(likely)}`, "a.test"));
    expect(problems.map((problem) => problem.match(/mean (\S+)\?/)?.[1])).to.deep.equal(
      Object.values(likely),
    );
  });

  it("refuses a name beyond the limits, with its line", async () => {
    const { problems } = await readBack(csv("name", "a.test", `${"a.".repeat(20_000)}test`));
    expect(problems).to.have.length(1);
    expect(problems[0]).to.match(/^3 name: .{9,99} has more than 128 labels/);
  });

  it("reports every problem with its line and column", async () => {
    const { problems } = await readBack(
      csv(
        "Accounts",
        "name,owner,address,text.a,coin.nope",
        `a.test,${ANN},,"two\nlines"`,
        `A.test,${BEN},${ANN.replace("C5", "c5")},other`,
        `,${ANN},4.63E+47`,
        `b.test,0x${"0".repeat(40)},,one,,two`,
      ),
    );
    const expected = [
      /^7 6: This cell has no header/,
      /^2 coin.nope: "nope" is not a coin type/,
      /^5 owner: a.test already has another value for this, on line 3/,
      /^5 address: .* bad checksum/,
      /^5 text.a: a.test already has/,
      /^6 name: This row has no name/,
      /^6 address: A spreadsheet has turned this value into the number 4.63E\+47/,
      /^7 owner: The zero address/,
    ];
    expect(problems).to.have.length(expected.length);
    for (const [index, pattern] of expected.entries()) expect(problems[index]).to.match(pattern);
  });

  it("gives the lines of problems in JSON", async () => {
    const { problems } = await readBack(
      fileOf('[\n{"name": "a.test", "text.n": 7},\n{"name": "}", "name": "b.test"}\n]'),
    );
    expect(problems.map((problem) => problem.split(":")[0])).to.deep.equal(["3 name", "2 text.n"]);
  });

  const unreadable = {
    "it is empty": " \n",
    'no header with a column "name"': `a.test,${ANN}`,
    "line 3 has a double quote": 'name,text.a\na.test,x\nb.test,"open\nc.test,y',
    "line 2 has a double quote": 'name,text.a\na.test,"open\nb.test,"shut"',
    "line 2 is UTF-8, and line 3 is not": Buffer.concat([
      Buffer.from("name\né.test\n"),
      windows1252("ë.test"),
    ]),
    "not valid JSON at line 2": '[{"name": "a.test",\n}]',
    "an array of objects": '{"name": "a.test"}',
    "more than 250,000 rows": `name\n${"a\n".repeat(250_001)}`,
  };
  for (const [reason, content] of Object.entries(unreadable)) {
    it(`refuses a file with the reason: ${reason}`, async () => {
      await expect(readNameFile(fileOf(content))).to.be.rejectedWith(reason);
    });
  }

  it("refuses a missing file, a folder and a file over the size limit", async () => {
    const huge = fileOf("name\n");
    truncateSync(huge, 2 ** 31);
    await expect(readNameFile(huge)).to.be.rejectedWith("larger than 64 MiB");
    await expect(readNameFile(`${huge}.gone`)).to.be.rejectedWith("no such file");
    await expect(readNameFile(tempFolder())).to.be.rejectedWith("a folder");
  });
});
