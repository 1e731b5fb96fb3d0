import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { dataLength, Fragment, Interface } from "ethers";
import { artifacts, config } from "hardhat";
import signatures from "./signatures.json";

const MAX_CODE_SIZE = 24_576;

/** A caller cannot tell `pure` from `view`. */
const canonical = (fragment: Fragment) =>
  fragment.format("minimal").replace(" pure", " view").replace(" nonpayable", "");

describe("the contracts' public surface", () => {
  const inherited = signatures.ENSRegistry.filter((signature) => !signature.startsWith("constructor"));
  const fixed = {
    ...signatures,
    ENSRegistryWithFallback: [...inherited, ...signatures.ENSRegistryWithFallback],
  };

  for (const [contract, expected] of Object.entries(fixed)) {
    it(`keeps the fixed signatures of ${contract}`, async () => {
      const { fragments, deploy } = new Interface((await artifacts.readArtifact(contract)).abi);
      expect(
        [deploy, ...fragments].filter(({ type }) => type !== "fallback").map(canonical),
      ).to.include.members(expected.map((signature) => canonical(Fragment.from(signature))));
    });
  }

  it("has no contract too large to deploy", async () => {
    for (const name of await artifacts.getAllFullyQualifiedNames()) {
      const { deployedBytecode } = await artifacts.readArtifact(name);
      expect(dataLength(deployedBytecode), name).to.be.at.most(MAX_CODE_SIZE);
    }
  });

  it("has NatSpec on every public function and variable, event and error", () => {
    const declaration = /^ {4}(?:event |error |\w[^;{}]*\b(?:public|external)\b).*/gm;
    const files = readdirSync(config.paths.sources, { recursive: true, encoding: "utf8" });
    const declarations = files
      .filter((file) => file.endsWith(".sol") && !file.startsWith("test"))
      .flatMap((file) => {
        const source = readFileSync(join(config.paths.sources, file), "utf8");
        return [...source.matchAll(declaration)].map(({ 0: text, index }) => ({
          where: `${file}: ${text.trim()}`,
          above: source
            .slice(0, index)
            .split("\n")
            .findLast((line) => line !== "" && !line.includes("// solhint")),
        }));
      });
    expect(declarations).to.not.have.length(0);
    expect(
      declarations.filter(({ above }) => !above?.includes("///")).map(({ where }) => where),
    ).to.deep.equal([]);
  });
});
