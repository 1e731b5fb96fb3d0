// Bundles the library for `import` and for `require`, so that each uses the caller's own copy of
// ethers, at run time and in types.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import { build } from "vite";
import { run } from "./run.mjs";

// Whatever else it imports goes into the bundle, so users install only the parts that are used.
const packages = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies);

/** @param {string} id @param {string} name */
const isIn = (id, name) => id === name || id.startsWith(`${name}/`);

/** @param {string} id */
const external = (id) => id.startsWith("node:") || packages.some((name) => isIn(id, name));

await build({
  configFile: false,
  logLevel: "error",
  build: {
    outDir: "dist/lib",
    lib: {
      entry: "src/index.ts",
      formats: ["es", "cjs"],
      fileName: (format) => (format === "es" ? "index.mjs" : "index.cjs"),
    },
    target: "node20",
    minify: false,
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      // A few of viem's coders go into the bundle too: loading all of it would slow every program's start.
      external: (id) => external(id) && !isIn(id, "viem"),
      platform: "node",
    },
  },
});

await run("tsc --project tsconfig.build.json");
const types = await rollup({ input: "cache/declarations/src/index.d.ts", external, plugins: [dts()] });
for (const file of ["dist/lib/index.d.mts", "dist/lib/index.d.cts"]) await types.write({ file });

// For tools that are not JavaScript.
const { abis } = await import("../../dist/lib/index.mjs");
mkdirSync("dist/abi", { recursive: true });
for (const [name, abi] of Object.entries(abis))
  writeFileSync(`dist/abi/${name}.json`, `${JSON.stringify(abi, null, 2)}\n`);
