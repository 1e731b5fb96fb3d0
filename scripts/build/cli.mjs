// Bundles the commands, as Node.js takes longer to find and read their thousand files than to run them.
// Each command is an entry of its own, which `program` loads when it is named.
import { chmodSync, readdirSync } from "node:fs";
import { parse, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build, normalizePath } from "vite";

const OUT = "dist/src/cli";

const commands = readdirSync("src/cli/commands").map((file) => `commands/${parse(file).name}`);
const entries = ["main", "program", ...commands].map((name) => [name, `src/cli/${name}.ts`]);

const CODERS = "@ensdomains/address-encoder";
const STAND_IN = normalizePath(resolve("scripts/build/coders-at-first-use.mjs"));

await build({
  configFile: false,
  logLevel: "warn",
  plugins: [
    {
      name: "coders-at-first-use",
      enforce: "pre",
      resolveId: {
        filter: { id: new RegExp(`^${CODERS}$`) },
        handler: (_, importer) => (importer === STAND_IN ? null : STAND_IN),
      },
    },
  ],
  // Ponder brings `pg` along in any case.
  ssr: { noExternal: true, external: ["pg", "namestead"] },
  build: {
    ssr: true,
    outDir: OUT,
    target: "node20",
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      input: { ...Object.fromEntries(entries), coders: fileURLToPath(import.meta.resolve(CODERS)) },
      output: {
        // Node.js starts sooner without its loader of ES modules.
        format: "cjs",
        dynamicImportInCjs: false,
        exports: "named",
        // One other character, even in a comment, makes a whole file slower to read.
        charset: "ascii",
        comments: false,
        entryFileNames: "[name].js",
        chunkFileNames: "chunks/[name].js",
      },
    },
  },
});
chmodSync(`${OUT}/main.js`, 0o755);
