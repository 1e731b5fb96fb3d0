import { nodeMessageOf } from "./rpc";

/** Whether the node ran a call and the contract failed, with or without a reason. Any other error is the node's. */
export const isExecutionFailure = (error: unknown): boolean =>
  /revert|out ?of ?gas|invalid ?(?:opcode|jump|FEOpcode)|bad ?instruction|VM (?:exception|execution error)|EVM error/i.test(
    nodeMessageOf(error),
  );

/** The UniversalResolver's ways of saying that there is no such record. */
export const NO_RECORD = [
  "ResolverNotFound",
  "ResolverNotContract",
  "ResolverError",
  "UnsupportedResolverProfile",
];
