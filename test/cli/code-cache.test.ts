import { readdirSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { CodeCache } from "../../src/cli/code-cache";
import { tempFolder } from "../support/process";

describe("the cache of compiled code", () => {
  let bundle: string;
  let folder: string;
  const write = (file: string, source: string) => writeFileSync(join(bundle, file), source);
  const stored = () => readdirSync(folder).map((file) => statSync(join(folder, file)).ino);
  const run = () => {
    const cache = new CodeCache(folder);
    const result = (cache.load(join(bundle, "entry.js")) as () => string)();
    cache.save();
    return result;
  };

  beforeEach(() => {
    bundle = tempFolder();
    folder = join(bundle, "cache");
    write(
      "entry.js",
      'module.exports = () => require("./chunk.js").word() + require("node:path").extname("a.b");',
    );
    write("chunk.js", 'exports.word = () => "one"; // a last line without its end');
  });

  it("is written by the first run, and only read by the next", () => {
    expect(run()).to.equal("one.b");
    const first = stored();
    expect(first).to.have.length(2);
    expect(run()).to.equal("one.b");
    expect(stored()).to.deep.equal(first);
  });

  it("loads a file once, also in a cycle", () => {
    write(
      "chunk.js",
      'exports.word = () => String(require("./other.js").chunk === exports); require("./other.js");',
    );
    write("other.js", 'exports.chunk = require("./chunk.js");');
    expect(run()).to.equal("true.b");
  });

  it("never runs the code of a file that has since changed, even at the same length", () => {
    run();
    write("chunk.js", 'exports.word = () => "two"; // a last line without its end');
    utimesSync(join(bundle, "chunk.js"), 1, 1);
    expect(run()).to.equal("two.b");
  });

  it("is not needed where it cannot be written", () => {
    write("cache", "a file in the folder's place");
    expect(run()).to.equal("one.b");
  });
});
