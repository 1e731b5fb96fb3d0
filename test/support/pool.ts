import { Transaction, toQuantity } from "ethers";
import type { Anvil } from "./anvil";
import { type Fault, startProxy } from "./proxy";

export interface PoolRules {
  /** The node's words for refusing a transaction, given those that it holds. */
  refuses?(transaction: Transaction, held: Transaction[]): string | undefined | false;
  /** It takes the transaction, and forgets it. */
  drops?(transaction: Transaction): boolean;
  /** It holds the transaction, and leaves it out of every block. */
  passesOver?(transaction: Transaction): boolean;
  /** Sees each request first. */
  fault?: Fault;
}

export const refuse = (message: string) => ({ error: { code: -32000, message } });

/** A node with a transaction pool of its own in front of Anvil, which makes a block every 100 ms at least. */
export async function startPool(anvil: Anvil, rules: PoolRules) {
  const held = new Map<number, Transaction>();
  const offered: Transaction[] = [];
  const nonceOf = (account: string) => anvil.provider.getTransactionCount(account);
  const waiting = (account: string) =>
    [...held.values()].filter(({ from }) => from!.toLowerCase() === account.toLowerCase());
  const asJson = (transaction: Transaction) => {
    const { hash, to, data: input, signature, nonce, type, value, gasLimit: gas } = transaction;
    const { gasPrice, maxFeePerGas, maxPriorityFeePerGas } = transaction;
    const numbers = {
      nonce,
      type,
      value,
      gas,
      gasPrice,
      maxFeePerGas,
      maxPriorityFeePerGas,
      v: signature!.yParity,
    };
    const quantities = Object.entries(numbers).map(([key, n]) => [key, n === null ? n : toQuantity(n)]);
    return { hash, to, input, r: signature!.r, s: signature!.s, ...Object.fromEntries(quantities) };
  };

  const answer: Fault = async ({ method, params }, forward) => {
    if (method === "eth_sendRawTransaction") {
      const transaction = Transaction.from(params[0]);
      const rival = held.get(transaction.nonce);
      offered.push(transaction);
      if (rival?.hash === transaction.hash) return refuse("Known transaction");
      if (transaction.nonce < (await nonceOf(transaction.from!))) return refuse("Nonce too low");
      const tip = (one: Transaction) => one.maxPriorityFeePerGas ?? one.gasPrice!;
      if (rival && 10n * tip(transaction) < 11n * tip(rival))
        return refuse("Replacement transaction underpriced");
      const refusal = rules.refuses?.(transaction, [...held.values()]);
      if (refusal) return refuse(refusal);
      if (!rules.drops?.(transaction)) held.set(transaction.nonce, transaction);
      return { result: transaction.hash };
    }
    if (method === "eth_getTransactionByHash") {
      const transaction = [...held.values()].find(({ hash }) => hash === params[0]);
      if (transaction) return { result: asJson(transaction) };
    }
    if (method === "eth_getTransactionCount" && params[1] === "pending") {
      const nonces = waiting(params[0]).map(({ nonce }) => nonce);
      let next = await nonceOf(params[0]);
      while (nonces.includes(next)) next++;
      return { result: toQuantity(next) };
    }
    if (method === "txpool_content") return refuse("Method not found");
    if (method === "txpool_besuPendingTransactions")
      return { result: waiting(params[1].from.eq).map(asJson) };
    return forward();
  };
  const proxy = await startProxy(anvil.url, (request, forward) => {
    const next = () => answer(request, forward);
    return rules.fault ? rules.fault(request, next) : next();
  });

  let isRunning = true;
  const mining = (async () => {
    while (isRunning) {
      await new Promise((resolve) => setTimeout(resolve, 100));
      await anvil.provider.send("evm_mine", []);
      for (const nonce of [...held.keys()].sort((a, b) => a - b)) {
        const transaction = held.get(nonce)!;
        const next = await nonceOf(transaction.from!);
        if (nonce > next || (nonce === next && rules.passesOver?.(transaction))) break;
        if (nonce === next) await anvil.provider.send("eth_sendRawTransactionSync", [transaction.serialized]);
        held.delete(nonce);
      }
    }
  })();
  return {
    url: proxy.url,
    rules,
    offered,
    async stop() {
      isRunning = false;
      await mining;
      proxy.stop();
    },
  };
}
