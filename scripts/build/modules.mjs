// Transpiles the modules that run in a process or thread of their own, where Ponder and Node.js find them by path.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { build } from "rolldown";

const COMMON_JS = ["src/gateway/signing-thread.ts", "src/indexer/layout.ts", "src/stack/tether.ts"];

const ES_MODULES = readdirSync("src/indexer", { recursive: true })
  .filter((file) => file.endsWith(".mts"))
  .map((file) => join("src/indexer", file));

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Packages are not bundled here, so each must be one that users install. @param {string} id @param {string} importer */
function isPackage(id, importer) {
  if (id.startsWith(".")) return false;
  const [name] = id.match(/^(@[^/]+\/)?[^/]+/);
  if (name in dependencies || /^(node|ponder):/.test(id)) return true;
  throw new Error(`${importer} imports ${name}, which must then be among package.json's dependencies.`);
}

/** @param {string[]} input @param {"es" | "cjs"} format @param {(id: string, importer: string) => boolean} isExternal */
const transpile = (input, format, isExternal) =>
  build({
    input,
    external: (id, importer, isResolved) => importer !== undefined && !isResolved && isExternal(id, importer),
    platform: "node",
    transform: { target: "node20" },
    makeAbsoluteExternalsRelative: false,
    output: {
      dir: "dist/src",
      format,
      exports: "named",
      preserveModules: true,
      preserveModulesRoot: "src",
      entryFileNames: format === "es" ? "[name].mjs" : "[name].js",
    },
  });

// The ES modules name the CommonJS modules that they need, as `.js`.
const commonJs = new Set(COMMON_JS.map((file) => resolve(file)));
await transpile(ES_MODULES, "es", (id, importer) => {
  if (isPackage(id, importer)) return true;
  if (id.endsWith(".js")) commonJs.add(resolve(dirname(importer), id.replace(/js$/, "ts")));
  return id.endsWith(".js");
});
await transpile([...commonJs], "cjs", isPackage);
