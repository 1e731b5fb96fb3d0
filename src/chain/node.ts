import {
  type Block,
  type BlockParams,
  FetchRequest,
  type JsonRpcPayload,
  JsonRpcProvider,
  type JsonRpcResult,
  Network,
  Wallet,
} from "ethers";
import { messageOf, NamesteadError, UsageError } from "../errors";
import { inSeconds } from "./time";
import { sleep } from "./wait";

const REQUEST_TIMEOUT_MS = 30_000;
const RETRY_PAUSES_MS = [100, 500];

/** The node gave no JSON-RPC answer. Whether it acted on the request is unknown. */
export class NodeUnreachableError extends NamesteadError {
  override name = "NodeUnreachableError";
}

/** A provider for private chains: it caches nothing, asks again when a reply is lost, and reads GoQuorum's blocks. */
export class NodeProvider extends JsonRpcProvider {
  readonly #origin: string;

  constructor(url: string, network: Network) {
    const origin = originOf(url);
    const request = new FetchRequest(url);
    request.timeout = REQUEST_TIMEOUT_MS;
    request.allowInsecureAuthentication = true;
    super(request, network, {
      staticNetwork: network,
      cacheTimeout: -1,
      batchMaxCount: 1,
      pollingInterval: 250,
    });
    this.#origin = origin;
  }

  override async _send(payload: JsonRpcPayload | JsonRpcPayload[]): Promise<JsonRpcResult[]> {
    // Without a nonce, the node would take a repeated request for a second transaction.
    const repeatable = [payload].flat().every(({ method }) => method !== "eth_sendTransaction");
    const pauses = repeatable ? [...RETRY_PAUSES_MS] : [];
    for (;;) {
      try {
        return await this.#post(payload);
      } catch (error) {
        const pause = pauses.shift();
        // No `cause`: ethers puts the whole URL, which may hold a secret, into its errors.
        if (pause === undefined || /timeout/.test(messageOf(error))) throw this.#unreachable(error);
        await sleep(pause);
      }
    }
  }

  override _wrapBlock(block: BlockParams, network: Network): Block {
    return super._wrapBlock({ ...block, timestamp: inSeconds(BigInt(block.timestamp)) }, network);
  }

  /** As ethers does it, but with the platform's UTF-8 coders. With its own, a batch of names is too slow to fill blocks. */
  async #post(payload: JsonRpcPayload | JsonRpcPayload[]): Promise<JsonRpcResult[]> {
    const request = this._getConnection();
    request.body = new TextEncoder().encode(JSON.stringify(payload));
    request.setHeader("content-type", "application/json");
    const response = await request.send();
    response.assertOk();
    try {
      return [JSON.parse(new TextDecoder().decode(response.body ?? undefined))].flat();
    } catch {
      throw new Error("its answer is not JSON");
    }
  }

  #unreachable(error: unknown): NodeUnreachableError {
    const reason = messageOf(error) || "connection refused";
    return new NodeUnreachableError(
      `Cannot reach the node at ${this.#origin} (${reason}). Check that it is running, and its URL.`,
    );
  }
}

/** The part of an RPC URL that is safe to show: its path and its credentials may be secret. */
export function originOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol === "http:" || parsed?.protocol === "https:") return parsed.origin;
  throw new UsageError("The RPC URL must start with http:// or https://, as in http://127.0.0.1:8545.");
}

/** Connects to the node at `url`, or says why that fails. */
export async function connectNode(url: string): Promise<NodeProvider> {
  const probe = new NodeProvider(url, new Network("unknown", 0));
  try {
    return new NodeProvider(url, new Network("private", BigInt(await probe.send("eth_chainId", []))));
  } catch (error) {
    if (error instanceof NamesteadError) throw error;
    throw new NodeUnreachableError(
      `The server at ${originOf(url)} does not answer eth_chainId as an Ethereum node would.`,
    );
  } finally {
    probe.destroy();
  }
}

/** The wallet for the value of `PRIVATE_KEY`. No message repeats the key. */
export function walletFromKey(key: string | undefined): Wallet {
  const digits = key?.trim().replace(/^0x/i, "");
  if (!digits)
    throw new UsageError(
      "PRIVATE_KEY is not set. Put the signing account's key in the environment or in .env.",
    );
  try {
    return new Wallet(`0x${digits}`);
  } catch {
    throw new UsageError(
      "PRIVATE_KEY is not a valid private key: that is 64 hex digits, with or without 0x.",
    );
  }
}
