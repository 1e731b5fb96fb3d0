import { formatTransactionRequest, serializeTransaction } from "viem/utils";
import type { Manifest } from "../chain/manifest";
import { NamesteadError } from "../errors";
import { type EnsjsChain, placeholdersOf, unguardedChain } from "./ensjs-addresses";

class MissingContractError extends NamesteadError {
  override name = "MissingContractError";
  /** What viem repeats in the errors that it wraps around this one. */
  readonly shortMessage = this.message;
}

/**
 * The chain for ensjs's functions. Its subgraph functions ask `subgraphUrl`, which `namestead serve` answers.
 * A function that needs a contract which the deployment lacks throws before it sends.
 *
 * @example getOwner(createPublicClient({ chain: ensjsChain(manifest, rpcUrl), transport: http() }), { name })
 */
export function ensjsChain(
  manifest: Manifest,
  rpcUrl?: string,
  subgraphUrl = "http://127.0.0.1:42069/subgraph",
): EnsjsChain {
  const chain = unguardedChain(manifest, rpcUrl, subgraphUrl);
  return { ...chain, ...guardsFor(chain) };
}

/** The hooks of a viem chain, which refuse a request to a placeholder and leave any other as viem makes it. */
function guardsFor(chain: EnsjsChain): object {
  const placeholders = placeholdersOf(chain);
  function checked<Request extends { to?: string | null }>(request: Request): Request {
    const contract = request.to && placeholders[request.to.toLowerCase()];
    if (!contract) return request;
    throw new MissingContractError(
      `Chain "${chain.name}" does not support contract "${contract}": its Namestead deployment has none. Nothing was sent.`,
    );
  }

  const format: typeof formatTransactionRequest = (request, action) =>
    formatTransactionRequest(checked(request), action);
  const serialize: typeof serializeTransaction = (transaction, signature) =>
    serializeTransaction(checked(transaction), signature);
  return {
    // Calls, estimates, and transactions that a node or a browser wallet signs.
    formatters: { transactionRequest: { type: "transactionRequest", format } },
    // Transactions that are signed here. Older releases of viem know only the second hook.
    prepareTransactionRequest: checked,
    serializers: { transaction: serialize },
  };
}
