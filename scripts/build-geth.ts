// Builds the geth that its tests and the benchmarks of growth start, unless an earlier run has.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { GETH, GETH_VERSION } from "../test/support/geth-binary";

if (!existsSync(GETH)) {
  console.error(`Building geth ${GETH_VERSION} as ${GETH}. That takes a few minutes, once.`);
  const { status, error } = spawnSync(
    "go",
    ["install", `github.com/ethereum/go-ethereum/cmd/geth@v${GETH_VERSION}`],
    // Without cgo, the build needs no C compiler.
    { stdio: "inherit", env: { ...process.env, CGO_ENABLED: "0", GOBIN: dirname(GETH) } },
  );
  if (status !== 0) {
    console.error(
      `geth was not built${error ? ` (${error.message})` : ""}. It needs Go 1.25 or later on the PATH.`,
    );
    process.exitCode = 1;
  }
}
