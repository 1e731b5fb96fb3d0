import { decodeFunctionResult, encodeFunctionData, type Hex } from "viem";
import { abis } from "../../chain/contracts";
import type { Manifest } from "../../chain/manifest";
import { NodeUnreachableError } from "../../chain/node";
import { nodeMessageOf, type Rpc } from "../../chain/rpc";
import { NamesteadError } from "../../errors";

const READS_PER_REQUEST = 1000;

/** As much of a client's context as reading takes. */
export interface Reader {
  manifest: Manifest;
  rpc: Rpc;
}

export interface Read {
  to: string;
  data: string;
  /** For a contract that is not ours. Its refusal is answered as "0x". */
  mayFail?: boolean;
}

/** The answer to each read, through Multicall3. Nodes cap a call's gas and size, so a refusal halves the request. */
export async function readMany(context: Reader, reads: readonly Read[]): Promise<string[]> {
  const answers: string[] = [];
  let size = READS_PER_REQUEST;
  let successes = 0;
  while (answers.length < reads.length) {
    const chunk = reads.slice(answers.length, answers.length + size);
    try {
      answers.push(...(await aggregate(context, chunk)));
      // One costly record must not slow down all that follow it.
      if (++successes % 8 === 0) size = Math.min(size * 2, READS_PER_REQUEST);
    } catch (error) {
      size = Math.ceil(chunk.length / 2);
      if (chunk.length > 1) continue;
      if (error instanceof NodeUnreachableError) throw error;
      const said = nodeMessageOf(error);
      // An answer so long that Multicall3 cannot pass it on is a refusal too.
      if (chunk[0]?.mayFail && /\bgas\b|OutOfGas|OOG|revert/i.test(said)) answers.push("0x");
      else throw new NamesteadError(`The node does not answer a call to ${chunk[0]?.to}: ${said}`);
    }
  }
  return answers;
}

/** Coded with viem, which takes a twentieth of the time that ethers does for long arrays. */
async function aggregate({ rpc, manifest }: Reader, reads: readonly Read[]): Promise<string[]> {
  const method = { abi: abis.Multicall3, functionName: "aggregate3" } as const;
  const calls = reads.map(({ to, data, mayFail = false }) => ({
    target: to.toLowerCase() as Hex,
    allowFailure: mayFail,
    callData: data as Hex,
  }));
  const request = {
    to: manifest.contracts.Multicall3.address,
    data: encodeFunctionData({ ...method, args: [calls] }),
  };
  const data = (await rpc.send("eth_call", [request, "latest"])) as Hex;
  return decodeFunctionResult({ ...method, data }).map(({ success, returnData }) =>
    success ? returnData : "0x",
  );
}
