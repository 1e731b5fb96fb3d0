import { createRequire } from "node:module";
import { NamesteadError } from "../errors";

/** The path of Anvil's own executable. Its Node.js wrapper would outlive a signal meant for the chain. */
export function anvilBinary(): string {
  const { platform, arch } = process;
  const name = `@foundry-rs/anvil-${platform}-${arch === "x64" ? "amd64" : arch}`;
  try {
    const fromWrapper = createRequire(require.resolve("@foundry-rs/anvil/package.json"));
    return fromWrapper.resolve(`${name}/bin/anvil${platform === "win32" ? ".exe" : ""}`);
  } catch (cause) {
    throw new NamesteadError(
      `The embedded chain needs ${name}, which is not installed. Install again without --omit=optional, or use your own node with "namestead deploy" and "namestead serve".`,
      { cause },
    );
  }
}
