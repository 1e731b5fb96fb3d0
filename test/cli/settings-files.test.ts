import { expect } from "chai";
import { loadDotEnv } from "../../src/dot-env";
import { readJsonFile } from "../../src/files";
import { fileOf } from "../bulk/fixture";

const SAVED = {
  "with a byte-order mark": (text: string) => Buffer.from(`\ufeff${text}`),
  "by Windows PowerShell, as UTF-16": (text: string) => Buffer.from(`\ufeff${text}\r\n`, "utf16le"),
};

function settingsIn(content: Buffer) {
  const env = {};
  loadDotEnv(fileOf(content), env);
  return env;
}

describe("JSON files and .env", () => {
  for (const [how, save] of Object.entries(SAVED)) {
    it(`are read when saved ${how}`, async () => {
      expect(await readJsonFile(fileOf(save('{"name": "café"}')))).to.deep.equal({ name: "café" });
      expect(settingsIn(save("KEYSTORE_PASSWORD=café"))).to.deep.equal({ KEYSTORE_PASSWORD: "café" });
    });
  }

  it("are refused when a code page would garble a value, which is not repeated", async () => {
    const latin = (text: string) => Buffer.from(text, "latin1");
    await expect(readJsonFile(fileOf(latin('"café"')))).to.be.rejectedWith("not UTF-8");
    expect(() => settingsIn(latin("A=café"))).to.throw(
      /the value of A is not UTF-8. Save the file as UTF-8.$/,
    );
    expect(settingsIn(latin("# café\nA=1"))).to.deep.equal({ A: "1" });
  });
});
