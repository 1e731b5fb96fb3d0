// The start of the Ponder process. It waits to be told what to run, and can load Ponder meanwhile.
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { type Launch, SETTINGS_VARIABLE } from "./app-settings.js";

const [ponderFolder, mode] = process.argv.slice(2);
const load = (file: string): Promise<unknown> =>
  import(pathToFileURL(`${ponderFolder}/dist/esm/${file}`).href);

// The channel closes when the server asks for a stop, and when it ends in any other way. Ponder closes
// its database on SIGINT. On SIGTERM, Vite would end the process before that is done.
process.on("disconnect", () => process.emit("SIGINT") || process.exit(0));

// Once the server is gone, nobody reads the log. Ponder's logger would try to write it for ever as the process
// exits, and so keep a standby from taking over. It goes through `process.stdout` only when that has been changed.
process.stdout.write = process.stdout.write.bind(process.stdout);
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

const launched = once(process, "message");
if (mode === "early") await Promise.all([load("bin/commands/start.js"), load("index.js")]);
const [{ root, args, settings }] = (await launched) as [Launch];

// With each batch of events, Ponder would read the input of the next 6,000 transactions. No handler uses it.
const { defaultLogFilterInclude: columns, requiredLogFilterInclude: needed } = (await load(
  "runtime/filter.js",
)) as { defaultLogFilterInclude: string[]; requiredLogFilterInclude: string[] };
columns.splice(0, columns.length, ...needed);

process.chdir(root);
process.env[SETTINGS_VARIABLE] = JSON.stringify(settings);
process.argv.splice(2, Number.POSITIVE_INFINITY, ...args);
await load("bin/ponder.js");
