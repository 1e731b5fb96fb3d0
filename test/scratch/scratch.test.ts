import { deepStrictEqual } from "node:assert";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { withScratch } from "../../src/scratch/scratch";
import { Lists } from "../../src/scratch/table";
import { tempFolder } from "../support/process";

const LONG = "é".repeat(200_000);
const TEXTS = ["", "a\nb", "\0", "\ud800", "😀", "__proto__", "x".repeat(600)];

async function withTmpdir(folder: string, work: () => Promise<unknown>) {
  const { TMPDIR } = process.env;
  process.env.TMPDIR = folder;
  await work().finally(() => {
    if (TMPDIR === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = TMPDIR;
  });
}

describe("collections on disk", () => {
  // Enough for keys to share buckets, and for a sort to have several runs.
  const keys = fc
    .sample(fc.nat(12_000), { seed: 1, numRuns: 16_000 })
    .map((number) => `${TEXTS[number % TEXTS.length]}${number}`);

  it("has a list that gives back any values, of any length, more than once", () =>
    withScratch(async (scratch) => {
      const values = [LONG, ...keys, LONG, ...TEXTS];
      const list = scratch.list<string>();
      for (const value of values) list.push(value);
      expect([list.length, [...list], [...list]]).to.deep.equal([values.length, values, values]);
    }));

  it("has a table that answers as a Map does", () =>
    withScratch(async (scratch) => {
      const [table, map] = [scratch.table<number>(), new Map<string, number>()];
      for (const [index, key] of [LONG, ...keys, ...TEXTS, LONG].entries()) {
        // Chai is too slow for so many.
        deepStrictEqual([table.has(key), table.get(key)], [map.has(key), map.get(key)]);
        for (const either of [table, map]) either.set(key, index % 3);
      }
      deepStrictEqual([...table], [...map]);
    }));

  it("has lists by key, which start again when cleared", () =>
    withScratch(async (scratch) => {
      const lists = new Lists<number>(scratch);
      for (const value of [1, 2, 3]) for (const key of ["a", "b"]) lists.add(key, value);
      lists.clear("a");
      lists.add("a", 4);
      expect(["a", "b", "c"].map((key) => [...lists.get(key)])).to.deep.equal([[4], [1, 2, 3], []]);
    }));

  it("sorts as an array does", () =>
    withScratch(async (scratch) => {
      expect([...scratch.sorter().sorted()]).to.deep.equal([]);
      const sorter = scratch.sorter<string>();
      for (const key of keys) sorter.add(key, key);
      expect([...sorter.sorted()]).to.deep.equal(keys.toSorted());
    }));

  it("has no file that a crash could leave behind", () => {
    const folder = tempFolder();
    return withTmpdir(folder, () =>
      withScratch(async (scratch) => {
        scratch.list().push(LONG);
        expect(readdirSync(folder)).to.deep.equal([]);
      }),
    );
  });

  it("needs the folder only for much, and then says what is wrong with it", () => {
    const folder = join(tempFolder(), "missing");
    return withTmpdir(folder, () =>
      withScratch(async (scratch) => {
        const list = scratch.list();
        list.push("little");
        expect(() => list.push(LONG)).to.throw(/^Cannot write a temporary file in .*missing: .* Set TMPDIR/);
      }),
    );
  });
});
