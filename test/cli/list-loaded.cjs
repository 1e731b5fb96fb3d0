// For `node --require`: ends standard error with a line that lists each script that the process has read.
const fs = require("node:fs");

const { readFileSync } = fs;
const read = new Set();
fs.readFileSync = (path, ...rest) => {
  read.add(String(path));
  return readFileSync(path, ...rest);
};

process.on("exit", () => {
  const paths = new Set([...read, ...Object.keys(require.cache)]);
  const scripts = [...paths].filter((path) => /\.[cm]?js$/.test(path) && path !== __filename);
  fs.writeSync(2, `\n${JSON.stringify(scripts)}`);
});
