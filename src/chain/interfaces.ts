import { concat, ZeroHash, zeroPadBytes } from "ethers";
import { isExecutionFailure } from "./execution";
import type { Rpc } from "./rpc";

/** EIP-165 ids that tell today's contracts from those of the first release. */
export const INTERFACES = {
  /** ENSIP-23. */
  universalResolver: "0xcd191b34",
  /** `hasAddr`, which a resolver has when it knows the default address (ENSIP-19). */
  defaultAddress: "0x32f111d7",
} as const;

export const supportsInterfaceCall = (id: string): string => concat(["0x01ffc9a7", zeroPadBytes(id, 32)]);

export const isTrue = (answer: string | undefined): boolean => answer === `${ZeroHash.slice(0, -1)}1`;

/** Whether the contract at `to` says that it has the interface `id`. */
export async function supportsInterface(rpc: Rpc, to: string, id: string): Promise<boolean> {
  try {
    return isTrue(String(await rpc.send("eth_call", [{ to, data: supportsInterfaceCall(id) }, "latest"])));
  } catch (error) {
    if (isExecutionFailure(error)) return false;
    throw error;
  }
}
