import { type BaseContract, type ContractTransactionResponse, Indexed } from "ethers";

/** What `contracts` emitted in a transaction, in order, each as `[name, ...values]`. */
export async function eventsOf(sent: Promise<ContractTransactionResponse>, ...contracts: BaseContract[]) {
  const receipt = await (await sent).wait();
  return receipt!.logs.flatMap((log) => {
    const event = contracts.find(({ target }) => target === log.address)?.interface.parseLog(log);
    if (!event) return [];
    return [[event.name, ...[...event.args].map((value) => (Indexed.isIndexed(value) ? value.hash : value))]];
  });
}
