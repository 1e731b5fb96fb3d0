import type { Signer } from "ethers";
import { assertDeployedOn, WrongChainError } from "../../chain/identity";
import type { Manifest } from "../../chain/manifest";
import { rpcOf } from "../../chain/rpc";
import type { SendOptions } from "../../chain/send/options";
import { createClient, type NamesteadClient } from "../../client/client";

/** Local chains share their ids. On the wrong one, a transaction would succeed and do nothing. */
export async function connectClient(
  manifest: Manifest,
  signer: Signer,
  options: SendOptions,
): Promise<NamesteadClient> {
  await assertDeployedOn(rpcOf(signer), manifest).catch((error: unknown) => {
    if (!(error instanceof WrongChainError)) throw error;
    throw new Error(
      `Your wallet is not on this server's chain. Check its RPC URL for chain ${manifest.chainId}.`,
    );
  });
  return createClient(manifest, signer, options);
}
