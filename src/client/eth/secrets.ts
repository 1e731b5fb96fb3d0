import { hexlify, isHexString, randomBytes } from "ethers";
import { type Context, signerAddress } from "../context";

/** Keeps the secret of a registration that is under way. A browser's `localStorage` is one. */
export interface SecretStore {
  getItem(key: string): string | null | undefined | Promise<string | null | undefined>;
  setItem(key: string, value: string): unknown;
  removeItem(key: string): unknown;
}

export interface Secret {
  value: string;
  /** Whether an earlier run left it. */
  isResumed: boolean;
  /** Must be awaited before the commitment is sent. */
  keep(): Promise<unknown>;
  forget(): Promise<unknown>;
}

/** The secret that an earlier run left for the signer's registration of `name`, or a new one. */
export async function openSecret(
  context: Context,
  name: string,
  store: SecretStore | undefined,
): Promise<Secret> {
  const { chainId, contracts } = context.manifest;
  const key = [
    "namestead",
    chainId,
    contracts.ETHRegistrarController?.address,
    await signerAddress(context),
    name,
  ].join(":");
  const stored = await store?.getItem(key);
  const value = isHexString(stored, 32) ? stored : hexlify(randomBytes(32));
  return {
    value,
    isResumed: value === stored,
    keep: async () => store?.setItem(key, value),
    forget: async () => store?.removeItem(key),
  };
}
