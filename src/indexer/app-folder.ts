import { existsSync } from "node:fs";
import { symlink } from "node:fs/promises";
import { join, resolve } from "node:path";
import { builtFile } from "../built-file";
import { hasCode } from "../errors";
import { replaceFile } from "../files";
import { digest } from "./plan";

/** The files that Ponder looks for. Each hands over to ./app, which the folder links to as `app`. */
export const APP_FILES: Record<string, string> = {
  "ponder.config.ts": 'export { default } from "./app/config.mjs";\n',
  "ponder.schema.ts": 'export * from "./app/tables.mjs";\n',
  "src/index.js":
    'import { ponder } from "ponder:registry";\nimport { handleEvents } from "../app/handlers/index.mjs";\nhandleEvents(ponder);\n',
  "src/api/index.ts":
    'import "../../app/backfill/index.mjs";\nexport { default } from "../../app/bridge.mjs";\n',
  // These keep Vite from reading the settings of a project further up.
  "package.json": '{ "type": "module", "postcss": {} }\n',
  "tsconfig.json": "{}\n",
};

/** Ponder writes into its root, and an installed package may be read-only. So the root is made in `parent`. */
export async function makeAppFolder(parent: string, files = APP_FILES): Promise<string> {
  const target = builtFile("src/indexer/app");
  const root = resolve(parent, `app-${digest(target, JSON.stringify(files)).slice(0, 8)}`);
  if (existsSync(join(root, "app"))) return root;

  for (const [file, content] of Object.entries(files)) await replaceFile(join(root, file), content);
  await symlink(target, join(root, "app"), "junction").catch((error: unknown) => {
    if (!hasCode(error, "EEXIST")) throw error;
  });
  return root;
}
