// Bundles the commands, as Node.js takes longer to find and read their thousand files than to run them.
// Each command is an entry of its own, which `program` loads when it is named.
import { chmodSync, readdirSync } from "node:fs";
import { parse } from "node:path";
import { build } from "vite";

const OUT = "dist/src/cli";

const commands = readdirSync("src/cli/commands").map((file) => `commands/${parse(file).name}`);

await build({
  configFile: false,
  logLevel: "warn",
  // Ponder brings `pg` along in any case.
  ssr: { noExternal: true, external: ["pg", "namestead"] },
  build: {
    ssr: true,
    outDir: OUT,
    target: "node20",
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      input: Object.fromEntries(["main", "program", ...commands].map((name) => [name, `src/cli/${name}.ts`])),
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
