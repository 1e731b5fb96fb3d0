import {
  decodeAbiParameters,
  encodeAbiParameters,
  type Hex,
  hexToBytes,
  keccak256,
  toFunctionSelector,
} from "viem";
import { abis } from "../chain/contracts";
import { NamesteadError } from "../errors";
import { childNode, isHashedLabel, labelhash, ROOT_NODE } from "../names/hash";

const RESOLVE = toFunctionSelector("resolve(bytes,bytes)");
const MULTICALL = toFunctionSelector("multicall(bytes[])");
const MAX_CALLS = 64;
const MAX_LABELS = 128;

/** What each of the PublicResolver's getters gives for a record that is not set, by its selector. */
const UNSET = new Map(
  abis.PublicResolver.flatMap((item) => {
    if (item.type !== "function" || item.stateMutability !== "view" || item.inputs[0]?.type !== "bytes32")
      return [];
    const words = item.outputs.map(({ type }) => (["string", "bytes"].includes(type) ? "bytes" : "uint256"));
    const nothing = words.map((type) => (type === "bytes" ? "0x" : 0n));
    return [
      [
        toFunctionSelector(item),
        encodeAbiParameters(
          words.map((type) => ({ type })),
          nothing,
        ),
      ] as const,
    ];
  }),
);

/** A request that gets no signature, with its HTTP status. */
export class Unanswered extends NamesteadError {
  constructor(
    readonly status: 400 | 404 | 502 | 503,
    message: string,
  ) {
    super(message);
  }
}

/** Records of one name. */
export interface Question {
  /** In DNS wire format. */
  name: Hex;
  node: string;
  /** The nodes above it, the parent first. */
  ancestors: string[];
  /** Calls to getters, each about `node`. */
  calls: Hex[];
  isMulticall: boolean;
}

export const isGetter = (call: Hex): boolean => UNSET.has(call.slice(0, 10) as Hex);

/** The answer to `call` for a name that does not exist. For a function that no resolver of ours has, that is empty. */
export const unsetAnswer = (call: Hex): Hex => UNSET.get(call.slice(0, 10) as Hex) ?? "0x";

/** Reads `resolve(bytes name, bytes data)`, which is what a resolver sends to its gateway. */
export function parseQuestion(request: Hex): Question {
  const question = request.startsWith(RESOLVE) ? decode(request) : undefined;
  if (!question) throw new Unanswered(400, "The data is not a call to resolve(bytes,bytes).");
  if (question.calls.length > MAX_CALLS)
    throw new Unanswered(400, `A request may ask for ${MAX_CALLS} records.`);
  // Else a name beneath a source would get a signature for the records of any other name on that chain.
  if (question.calls.some((call) => call.slice(10, 74) !== question.node.slice(2)))
    throw new Unanswered(400, "The record is not one of that name.");
  return question;
}

function decode(request: Hex): Question | undefined {
  try {
    const [name, data] = decodeAbiParameters([{ type: "bytes" }, { type: "bytes" }], argumentsOf(request));
    const isMulticall = data.startsWith(MULTICALL);
    const calls = isMulticall
      ? [...decodeAbiParameters([{ type: "bytes[]" }], argumentsOf(data))[0]]
      : [data];
    const [node = ROOT_NODE, ...ancestors] = nodesOf(hexToBytes(name));
    return { name, node, ancestors, calls, isMulticall };
  } catch {
    return undefined;
  }
}

const argumentsOf = (call: Hex): Hex => `0x${call.slice(10)}`;

/** The node of a name in wire format, and then those above it. */
function nodesOf(name: Uint8Array): string[] {
  const labels: Uint8Array[] = [];
  let offset = 0;
  for (let length = name[0]; length && labels.length < MAX_LABELS; length = name[offset]) {
    labels.push(name.subarray(offset + 1, offset + 1 + length));
    offset += 1 + length;
  }
  if (name[offset] !== 0 || offset + 1 !== name.length) throw new Error("not a name");

  const nodes: string[] = [];
  for (const label of labels.reverse()) {
    const text = Buffer.from(label).toString("latin1");
    nodes.unshift(childNode(nodes[0] ?? ROOT_NODE, isHashedLabel(text) ? labelhash(text) : keccak256(label)));
  }
  return nodes;
}
