import { type Hex, keccak256 } from "viem";

// Node.js converts hex several times as fast as the libraries do, which shows in the rate of answers.

export const bytesOf = (hex: string): Buffer => Buffer.from(hex.slice(2), "hex");

export const hashOf = (bytes: Uint8Array): Hex =>
  `0x${Buffer.from(keccak256(bytes, "bytes")).toString("hex")}`;
