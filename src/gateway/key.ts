import type { SigningKey } from "ethers";
import type { SourceFiles } from "../indexer/sources";
import { walletFromKey } from "../keys/key";

/** The key in `GATEWAY_KEY`, for a server that has sources to answer for. */
export function readGatewayKey(
  secret: string | undefined,
  { sourcesPath }: SourceFiles,
  log: (line: string) => void,
): SigningKey | undefined {
  if (!secret || sourcesPath === undefined) return undefined;
  const { signingKey, address } = walletFromKey(secret, "GATEWAY_KEY");
  log(`The gateway at /gateway signs as ${address}`);
  return signingKey;
}
