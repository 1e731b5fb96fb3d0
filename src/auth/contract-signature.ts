import { AbiCoder, concat, Interface, toQuantity, zeroPadBytes } from "ethers";
import { type Rpc, readCode } from "../chain/rpc";
import { RpcError } from "./impatient-rpc";

const ERC1271 = new Interface(["function isValidSignature(bytes32 hash, bytes signature) returns (bytes4)"]);
/** A whole word, because a contract that echoes its calldata also begins with these four bytes. */
const ERC1271_ACCEPTS = zeroPadBytes("0x1626ba7e", 32);
const ERC6492_SUFFIX = "6492".repeat(16);
/** Enough to deploy an account and check a passkey, and a bound on what a stranger's contract can burn. */
const GAS = toQuantity(5_000_000);

/**
 * Asks a contract account, deployed (EIP-1271) or not yet (EIP-6492), which of `hashes` it signed.
 *
 * @param signature In lower-case hex, of any length.
 */
export async function findAcceptedHash(
  rpc: Rpc,
  account: string,
  hashes: string[],
  signature: string,
): Promise<string | undefined> {
  const isWrapped = signature.endsWith(ERC6492_SUFFIX);
  if (!isWrapped && (await readCode(rpc, account)) === "0x") return undefined;

  const accepts = isWrapped ? acceptsOnceDeployed : acceptsNow;
  for (const hash of hashes) {
    if (await accepts(rpc, account, hash, signature)) return hash;
  }
  return undefined;
}

async function acceptsNow(rpc: Rpc, account: string, hash: string, signature: string): Promise<boolean> {
  const data = ERC1271.encodeFunctionData("isValidSignature", [hash, signature]);
  return (await call(rpc, { to: account, data })).startsWith(ERC1271_ACCEPTS);
}

/** The validator's constructor deploys the account and asks it, all inside one `eth_call`. */
async function acceptsOnceDeployed(
  rpc: Rpc,
  account: string,
  hash: string,
  signature: string,
): Promise<boolean> {
  // viem is slow to load, and few servers ever see such a signature.
  const { erc6492SignatureValidatorByteCode } = await import("viem");
  const args = AbiCoder.defaultAbiCoder().encode(["address", "bytes32", "bytes"], [account, hash, signature]);
  return /^0x0*1$/.test(await call(rpc, { data: concat([erc6492SignatureValidatorByteCode, args]) }));
}

/** A call that reverts gives no data. */
async function call(rpc: Rpc, transaction: { to?: string; data: string }): Promise<string> {
  try {
    return String(await rpc.send("eth_call", [{ ...transaction, gas: GAS }, "latest"]));
  } catch (error) {
    if (error instanceof RpcError) return "0x";
    throw error;
  }
}
