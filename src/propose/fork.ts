import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { json } from "node:stream/consumers";
import { builtFile } from "../built-file";
import { nodeMessageOf, type Rpc } from "../chain/rpc";
import { NamesteadError } from "../errors";
import { anvilBinary } from "../stack/anvil-binary";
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
  const tether = builtFile("src/stack/tether.js");
  const anvil = anvilBinary();
  const relay = relayTo(rpc);
  const args = [
    `--fork-url http://${LOOPBACK}:${await listen(relay, 0, LOOPBACK, "")} --fork-block-number ${block}`,
    `--host ${LOOPBACK} --port 0 --no-cors --no-storage-caching --no-rate-limit --accounts 0 --auto-impersonate`,
    `--gas-limit ${gasLimit} --base-fee 0 --gas-price 0 --disable-min-priority-fee`,
  ];
  const child = spawn(process.execPath, [tether, anvil, ...args.join(" ").split(" ")], { windowsHide: true });
  const exited = once(child, "close").then(() => {
    relay.close();
    relay.closeAllConnections();
  });

  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer): void => {
      output = (output + chunk).slice(-2000);
      const address = output.match(/Listening on (\S+)\s/)?.[1];
      if (address) resolve(`http://${address}`);
    };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", read);
    const fail = (): void =>
      reject(new NamesteadError(`Cannot make a copy of the chain to check the calls on: ${output.trim()}`));
    exited.then(fail, fail);
  });
  return {
    url,
    stop() {
      child.stdin.end();
      return exited;
    },
  };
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
