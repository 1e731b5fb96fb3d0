import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { toWorkbook } from "../../src/bulk/export/workbook";
import { replaceFile } from "../../src/files";
import { jsonPieces } from "../../src/json-pieces";
import { tempFolder } from "../support/process";

describe("writing in pieces", () => {
  it("gives the JSON that JSON.stringify does", () => {
    const value = fc.oneof(fc.array(fc.jsonValue()), fc.dictionary(fc.string(), fc.jsonValue()));
    const property = fc.property(value, (json) => {
      expect([...jsonPieces(json)].join("")).to.equal(`${JSON.stringify(json, null, 2)}\n`);
    });
    fc.assert(property, { seed: 1 });
  });

  it("keeps the old file, and leaves no other, when a later piece fails", async () => {
    const folder = tempFolder();
    const path = join(folder, "names.csv");
    writeFileSync(path, "good");
    function* failing() {
      yield "half";
      throw new Error("no more");
    }
    await expect(replaceFile(path, failing())).to.be.rejectedWith(`Cannot write ${path}: no more.`);
    expect([readdirSync(folder), readFileSync(path, "utf8")]).to.deep.equal([["names.csv"], "good"]);
  });

  it("replaces a read-only file, which stays so", async () => {
    const path = join(tempFolder(), "names.csv");
    writeFileSync(path, "old");
    chmodSync(path, 0o400);
    await replaceFile(path, ["n", "ew"]);
    expect([readFileSync(path, "utf8"), statSync(path).mode & 0o777]).to.deep.equal(["new", 0o400]);
  });

  it("refuses more names than a sheet has rows for", () => {
    const entries = (length: number) => Object.assign(new Set<never>(), { length });
    expect(() => toWorkbook(entries(1_048_575))).not.to.throw();
    expect(() => toWorkbook(entries(1_048_576))).to.throw(
      "A workbook's sheet holds 1,048,575 names at most, and there are 1,048,576 names. Export to a .csv or .json file.",
    );
  });
});
