import { LRUCache } from "lru-cache";
import { decodeAbiParameters, encodeAbiParameters, type Hex, toFunctionSelector } from "viem";
import { abis } from "../chain/contracts";
import { NamesteadError } from "../errors";
import { isHashedLabel, labelhash, ROOT_NODE } from "../names/hash";
import { MAX_LABELS } from "../names/limits";
import { bytesOf, hashOf } from "./bytes";

const RESOLVE = toFunctionSelector("resolve(bytes,bytes)");
const MULTICALL = toFunctionSelector("multicall(bytes[])");
const MAX_CALLS = 64;

/** Most names share their parents, and hashing is the larger part of reading a request. */
const parents = new LRUCache<string, string[]>({
  maxSize: 1_000_000,
  sizeCalculation: (nodes, name) => name.length + 66 * nodes.length,
});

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
    const [node = ROOT_NODE, ...ancestors] = nodesOf(bytesOf(name));
    return { name, node, ancestors, calls, isMulticall };
  } catch {
    return undefined;
  }
}

const argumentsOf = (call: Hex): Hex => `0x${call.slice(10)}`;

/** The node of a name in wire format, and then those above it. */
function nodesOf(name: Buffer, depth = 0): string[] {
  const [length] = name;
  if (length === 0 && name.length === 1) return [];
  if (!length || depth === MAX_LABELS) throw new Error("not a name");

  const [label, parent] = [name.subarray(1, 1 + length), name.subarray(1 + length)];
  const key = parent.toString("latin1");
  const above = parents.get(key) ?? nodesOf(parent, depth + 1);
  // Known parents are not walked, so `depth` has not counted them.
  if (above.length >= MAX_LABELS) throw new Error("not a name");
  parents.set(key, above);

  const text = label.toString("latin1");
  const hash = isHashedLabel(text) ? labelhash(text) : hashOf(label);
  return [hashOf(bytesOf((above[0] ?? ROOT_NODE) + hash.slice(2))), ...above];
}
