import { AbiCoder, concat, Interface } from "ethers";
import { decodeRevert } from "../../chain/reverts";
import type { Rpc } from "../../chain/rpc";
import type { Gateways } from "./allowed-gateways";
import { fetchAnswer, GatewayError, type GatewayRequest } from "./fetch-answer";

/** How often an answer may lead to another lookup. */
const MAX_ROUNDS = 4;
const MAX_BATCH = 64;
const TIMEOUT_MS = 10_000;
/** Tells a client to run the UniversalResolver's batch itself (ENSIP-21). */
const LOCAL_GATEWAY = "x-batch-gateway:true";

const batchGateway = new Interface([
  "function query((address sender, string[] urls, bytes data)[]) view returns (bool[], bytes[])",
  "error HttpError(uint16 status, string message)",
]);

export interface LookupOptions {
  rpc: Pick<Rpc, "send">;
  gateways: Gateways;
  /** For all the gateways of one call together. */
  gatewayTimeoutMs?: number;
}

/** An `eth_call` that follows off-chain lookups (EIP-3668). Throws a `GatewayError` when a gateway fails. */
export async function callFollowingLookups(
  { rpc, gateways, gatewayTimeoutMs = TIMEOUT_MS }: LookupOptions,
  { to, data }: { to: string; data: string },
): Promise<string> {
  let deadline: AbortSignal | undefined;
  for (let [call, round] = [data, 0]; ; round++) {
    try {
      return (await rpc.send("eth_call", [{ to, data: call }, "latest"])) as string;
    } catch (error) {
      const revert = decodeRevert(error);
      if (revert?.name !== "OffchainLookup") throw error;
      const [sender, urls, request, callback, extraData] = revert.args.toArray(true);
      if (sender.toLowerCase() !== to.toLowerCase()) throw error;
      if (round === MAX_ROUNDS) throw new GatewayError(`The lookup leads to more than ${MAX_ROUNDS} others.`);

      deadline ??= AbortSignal.timeout(gatewayTimeoutMs);
      const response = await (urls.includes(LOCAL_GATEWAY)
        ? runBatch(request, gateways, deadline)
        : fetchAnswer({ sender, urls, data: request }, gateways, deadline));
      call = concat([callback, AbiCoder.defaultAbiCoder().encode(["bytes", "bytes"], [response, extraData])]);
    }
  }
}

/** A gateway's 404 means that there is no such record. Any other failure must not pass for that, so it is thrown. */
async function runBatch(query: string, gateways: Gateways, deadline: AbortSignal): Promise<string> {
  const requests: GatewayRequest[] = batchGateway.decodeFunctionData("query", query)[0];
  if (requests.length > MAX_BATCH)
    throw new GatewayError(`At most ${MAX_BATCH} records are fetched at once.`);

  const outcomes = await Promise.all(
    requests.map((request) =>
      fetchAnswer(request, gateways, deadline).then(
        (response) => ({ failed: false, response }),
        (error: unknown) => {
          if (!(error instanceof GatewayError) || error.status !== 404) throw error;
          return {
            failed: true,
            response: batchGateway.encodeErrorResult("HttpError", [404, error.message]),
          };
        },
      ),
    ),
  );
  return batchGateway.encodeFunctionResult("query", [
    outcomes.map(({ failed }) => failed),
    outcomes.map(({ response }) => response),
  ]);
}
