import { createServer, type Server } from "node:http";
import { json } from "node:stream/consumers";
import { nodeMessageOf, type Rpc } from "../chain/rpc";
import { NamesteadError } from "../errors";
import { launchAnvil } from "../stack/anvil";
import { LOOPBACK, listen } from "../stack/ports";

const READS = /^(eth_(get\w+|chainId|blockNumber|gasPrice)|net_version)$/;
const STATE_READS = /^eth_get(StorageAt|Code|Balance|TransactionCount)$/;

export interface Fork {
  url: string;
  stop(): Promise<void>;
}

/**
 * A throwaway Anvil that starts from the chain's `block`, and fetches the state that it needs as it goes.
 * Gas is free on it, and any account can send.
 */
export async function startFork(rpc: Rpc, block: number, gasLimit: number): Promise<Fork> {
  const relay = relayTo(rpc);
  const args = [
    `--fork-url http://${LOOPBACK}:${await listen(relay, 0, LOOPBACK, "")} --fork-block-number ${block}`,
    "--no-cors --no-storage-caching --no-rate-limit --accounts 0 --auto-impersonate",
    `--gas-limit ${gasLimit} --base-fee 0 --gas-price 0 --disable-min-priority-fee`,
  ];
  const closeRelay = (): void => relay.close().closeAllConnections();
  const explain = (stderr: string): Error =>
    new NamesteadError(`Cannot make a copy of the chain to check the calls on: ${stderr.trim()}`);
  try {
    const anvil = await launchAnvil(0, args.join(" ").split(" "), explain);
    return { url: anvil.url, stop: () => anvil.stop().finally(closeRelay) };
  } catch (error) {
    closeRelay();
    throw error;
  }
}

/** Lets Anvil read through any provider, and keeps a URL that may be secret out of the list of processes. */
function relayTo(rpc: Rpc): Server {
  const read = async (method: string, params: unknown[]): Promise<unknown> => {
    if (!READS.test(method)) throw new Error(`the method ${method} is not available`);
    try {
      return await rpc.send(method, params);
    } catch (error) {
      // A node keeps the states of its last few blocks only, and a long plan can outlast those.
      if (STATE_READS.test(method)) return rpc.send(method, params.with(-1, "latest"));
      throw error;
    }
  };
  return createServer(async (request, response) => {
    type Request = { id?: unknown; method?: string; params?: unknown[] | null };
    const { id, method = "", params }: Request = Object(await json(request).catch(() => undefined));
    const reply = await read(method, params ?? []).then(
      (result) => ({ result }),
      (error: unknown) => ({ error: { code: -32601, message: nodeMessageOf(error) } }),
    );
    response
      .setHeader("content-type", "application/json")
      .end(JSON.stringify({ jsonrpc: "2.0", id, ...reply }));
  });
}
