import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "./process";

/** Writes `content` as a genesis file in a folder of its own, and names a file to write beside it. */
export function genesisFile(content: object | string | Buffer) {
  const folder = tempFolder();
  const [path, out] = [join(folder, "genesis.json"), join(folder, "out.json")];
  const isRaw = typeof content === "string" || Buffer.isBuffer(content);
  writeFileSync(path, isRaw ? content : JSON.stringify(content, null, 2));
  return { path, out };
}

/** The least that Anvil starts from. Its time is 0, as in most genesis files. */
export const plainGenesis = (alloc: object = {}) => ({
  config: { chainId: 424_242 },
  difficulty: "0x0",
  gasLimit: "0x1c9c380",
  timestamp: "0x0",
  alloc,
});
