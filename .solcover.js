const { readFileSync } = require("node:fs");

const MINIMUM_LINE_COVERAGE = 95;

module.exports = {
  skipFiles: ["test"],
  istanbulReporter: ["text", "html", "json-summary"],
  // Instrumented code is not optimised, and without this it runs out of stack.
  configureYulOptimizer: true,
  onIstanbulComplete() {
    const { pct } = JSON.parse(readFileSync("coverage/coverage-summary.json", "utf8")).total.lines;
    if (!(pct >= MINIMUM_LINE_COVERAGE)) {
      throw new Error(`Line coverage is ${pct}%, below ${MINIMUM_LINE_COVERAGE}%. See coverage/index.html.`);
    }
  },
};
