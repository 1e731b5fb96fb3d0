import { ZeroHash } from "ethers";
import { readKnownBlock } from "../../chain/lag";
import { readLogs } from "../../chain/logs";
import { RevertError } from "../../chain/reverts";
import { awaitEarlierRun } from "../../chain/send/earlier-run";
import { isProposing } from "../../chain/send/proposing";
import { type Receipt, readReceipt } from "../../chain/send/receipts";
import { NamesteadError } from "../../errors";
import { labelhash } from "../../names/hash";
import { type Context, send } from "../context";
import { mineIfAble } from "./chain-clock";
import { commitAndWait } from "./commitment";
import { agreeTo, getPrice, type Paying, type Price } from "./price";
import { expiryIn } from "./renew";
import { ethOf } from "./rights";
import { openSecret, type SecretStore } from "./secrets";
import { getStatus } from "./status";
import { GRACE, showCoins, showTime } from "./units";

const THIS_CHAINS_PRIMARY_NAME = 1;

export interface RentOptions extends Paying {
  /** Keeps the commitment's secret, so that the same call can go on after an interruption. */
  store?: SecretStore;
}

export interface Rented extends Receipt {
  /** In seconds. */
  expiry: number;
  /** Undefined when an earlier run turns out to have registered the name. */
  price?: Price;
}

/** What a name is to be registered with. `writes` are calls to the PublicResolver. */
interface Order {
  name: string;
  label: string;
  owner: string;
  writes: string[];
  primary: boolean;
}

/** Registers a name directly under `.eth`: shows the price, commits, waits, and reveals. */
export async function rentName(context: Context, order: Order, options: RentOptions): Promise<Rented> {
  const { name, label, owner } = order;
  const { controller } = ethOf(context);
  const secret = await openSecret(context, name, options.store);
  if (secret.isResumed && !isProposing(context.rpc)) {
    await awaitEarlierRun(await context.sender(), context.sendOptions);
    // The time that has passed since shows only in a new block.
    await mineIfAble(context);
  }

  const agreed = await getPrice(context, name, options);
  const registration = {
    label,
    owner,
    duration: agreed.duration,
    secret: secret.value,
    resolver: context.manifest.contracts.PublicResolver.address,
    data: order.writes,
    reverseRecord: order.primary ? THIS_CHAINS_PRIMARY_NAME : 0,
    referrer: ZeroHash,
  };
  const reveal = await controller.register.populateTransaction(registration);
  if (agreed.action !== "register") {
    const earlier = secret.isResumed && (await findRegistration(context, label, reveal.data));
    await secret.forget();
    if (!earlier) throw await takenError(context, name);
    return { ...earlier, expiry: expiryIn(context, earlier) };
  }

  await agreeTo(context, agreed, options);
  await secret.keep();
  await commitAndWait(context, name, await controller.makeCommitment(registration));

  const price = await getPrice(context, name, options);
  if (price.action !== "register") throw await takenError(context, name);
  if (price.total > agreed.total) {
    throw new NamesteadError(
      `The price of ${name} has risen from ${showCoins(agreed.total)} to ${showCoins(price.total)}, and was not paid. Register it again to accept that.`,
    );
  }
  const receipt = await send(context, { ...reveal, value: price.total, names: [name] });
  if (!isProposing(context.rpc)) await secret.forget();
  return { ...receipt, expiry: expiryIn(context, receipt), price };
}

async function takenError(context: Context, name: string): Promise<RevertError> {
  const { owner, state, expiry } = await getStatus(context, name);
  const until = state === "grace" ? `, who can renew it until ${showTime((expiry ?? 0) + GRACE)}` : "";
  return new RevertError(`${name} is owned by ${owner}${until}.`, "NameTaken");
}

/** The receipt of the name's last registration, if `call` made it. A multisig's transaction holds the call too. */
async function findRegistration(context: Context, label: string, call: string): Promise<Receipt | undefined> {
  const { rpc, manifest } = context;
  const { address = "", blockNumber: fromBlock = 0 } = manifest.contracts.ETHRegistrarController ?? {};
  const event = ethOf(context).controller.interface.getEvent("NameRegistered").topicHash;
  const last = (await readLogs(rpc, { address, fromBlock, topics: [event, labelhash(label)] })).at(-1);
  if (!last) return undefined;

  const { transactions } = await readKnownBlock<{ hash: string; input: string }>(rpc, last.blockNumber, true);
  const isOurs = transactions.some(
    ({ hash, input }) => hash === last.transactionHash && input.includes(call.slice(2)),
  );
  return isOurs ? readReceipt(rpc, last.transactionHash) : undefined;
}
