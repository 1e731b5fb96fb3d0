import { expect } from "chai";
import { namehash } from "ethers";
import type { Hex } from "viem";
import { LinkResolver__factory, PublicResolver__factory } from "../../src";
import { parseQuestion } from "../../src/gateway/question";
import { dnsEncode } from "../../src/names/hash";

function askAtDepth(labels: number) {
  const name = Array(labels).fill("deep").join(".");
  const call = PublicResolver__factory.createInterface().encodeFunctionData("contenthash", [namehash(name)]);
  const request = LinkResolver__factory.createInterface().encodeFunctionData("resolve", [
    dnsEncode(name),
    call,
  ]);
  return parseQuestion(request as Hex);
}

describe("a question to the gateway", () => {
  it("may be about a name of 128 labels, and no deeper one, whatever was asked before", () => {
    expect(() => askAtDepth(129)).to.throw("not a call to resolve");
    expect(askAtDepth(128).ancestors).to.have.length(127);
    expect(() => askAtDepth(129)).to.throw("not a call to resolve");
  });
});
