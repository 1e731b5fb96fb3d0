import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inCache } from "../support/cache";

/** By folder: the files that say what to install, and the command that does so in a copy of them. */
export const TOOLCHAINS = {
  js: { inputs: /^package/, install: ["npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund"] },
  web3py: {
    inputs: /^requirements/,
    install: ["python3", "-m", "pip", "install", "--quiet", "--target", "packages", "-r", "requirements.txt"],
  },
  "go-ens": { inputs: /./, install: ["go", "build", "-o", "client"] },
  web3j: {
    inputs: /^pom/,
    install: ["mvn", "-B", "-q", "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies"],
  },
};

export type Toolchain = keyof typeof TOOLCHAINS;

export const inputsOf = (name: Toolchain): string[] =>
  readdirSync(join(__dirname, name))
    .filter((file) => TOOLCHAINS[name].inputs.test(file))
    .sort()
    .map((file) => join(__dirname, name, file));

/** Where a toolchain is installed. Other inputs give another folder. */
export function installedAt(name: Toolchain): string {
  const hash = inputsOf(name).reduce((sum, file) => sum.update(readFileSync(file)), createHash("sha256"));
  return inCache(`${name}-${hash.digest("hex").slice(0, 12)}`);
}
