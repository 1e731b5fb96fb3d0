import { expect } from "chai";
import { Interface, type InterfaceAbi, JsonRpcProvider, type ParamType } from "ethers";
import { abis, createClient, parseManifest } from "../../src";
import { ROOT } from "../support/process";
import { readReleased, releasedContracts } from "../support/released";
import { type CommandSurface, commandsOf, exportsOf, shapeOf } from "./surface";

const released = readReleased("surface.json");

/** Names count where programs use them: in events, errors, results and the fields of a struct. */
function entriesOf(abi: InterfaceAbi) {
  const contract = new Interface(abi);
  const full = (params: readonly ParamType[]) => params.map((param) => param.format("full")).join(", ");
  const entries = [`constructor(${contract.deploy.inputs.map((input) => input.format())})`];
  if (contract.receive) entries.push("receive");
  contract.forEachEvent((event) => entries.push(event.format("full")));
  contract.forEachError((error) => entries.push(error.format("full")));
  contract.forEachFunction((fragment) => {
    const signature = fragment.format();
    entries.push(`${signature} returns (${fragment.outputs.map((output) => output.format())})`);
    entries.push(`${signature} ${fragment.constant ? "reads" : "writes"}`);
    if (fragment.payable) entries.push(`${signature} is payable`);
    for (const [side, params] of Object.entries({ takes: fragment.inputs, gives: fragment.outputs })) {
      for (const param of params) {
        const fields = (param.arrayChildren ?? param).components;
        if (fields) entries.push(`${signature} ${side} a struct of ${full(fields)}`);
      }
    }
    for (const { name } of fragment.outputs) if (name) entries.push(`${signature} gives ${name}`);
  });
  return entries;
}

describe("a program written against the release", () => {
  for (const [name, { abi }] of Object.entries(releasedContracts)) {
    it(`finds every ABI entry of ${name}`, () => {
      const today = entriesOf(abis[name as keyof typeof abis]);
      expect(entriesOf(abi).filter((entry) => !today.includes(entry))).to.deep.equal([]);
    });
  }

  it("finds every export, type and entry point", () => {
    expect(exportsOf(ROOT)).to.include.members(released.exports);
  });

  it("finds every method of the client", () => {
    const client = createClient(parseManifest(readReleased("plain.json")), new JsonRpcProvider());
    expect(shapeOf(client)).to.include.members(released.client);
  });

  it("finds every command, with its flags, defaults and arguments", async () => {
    const commands = await commandsOf(ROOT);
    expect(commands).to.include.keys(Object.keys(released.commands));
    for (const [words, before] of Object.entries<CommandSurface>(released.commands)) {
      const { flags, fewestArguments, mostArguments } = commands[words]!;
      expect(flags, words).to.include.members(before.flags);
      expect(fewestArguments, words).to.be.at.most(before.fewestArguments);
      expect(mostArguments, words).to.be.at.least(before.mostArguments);
    }
  });
});
