import type { ContractRunner, Signer } from "ethers";
import { type Contracts, connectContracts } from "../chain/contracts";
import type { Manifest } from "../chain/manifest";
import { RevertError } from "../chain/reverts";
import { type Rpc, rpcOf } from "../chain/rpc";
import type { Call } from "../chain/send/call";
import type { SendOptions } from "../chain/send/options";
import type { Receipt } from "../chain/send/receipts";
import { Sender } from "../chain/send/sender";
import { NamesteadError } from "../errors";
import { lapseSentence, strangerSentence } from "./eth/sentences";
import { assertNotLapsed, getStatus } from "./eth/status";
import type { Gateways } from "./offchain/allowed-gateways";

export interface ClientOptions extends SendOptions {
  /** The URLs that an off-chain lookup may call. The default is any, which a server should not leave it at. */
  gateways?: Gateways;
}

/** What every action of the client works with. */
export interface Context extends Contracts {
  manifest: Manifest;
  rpc: Rpc;
  sendOptions: SendOptions;
  gateways: Gateways;
  /** Throws when the client was made from a provider alone. */
  sender(): Promise<Sender>;
  /** Runs `work` once earlier work under the same key has ended. */
  inTurn<T>(key: string, work: () => Promise<T>): Promise<T>;
}

/** Clients with the same signer take their nonces from one queue. */
const senders = new WeakMap<ContractRunner, Promise<Sender>>();

function senderOf(signer: Signer): Promise<Sender> {
  const sender = senders.get(signer) ?? Sender.for(signer);
  senders.set(signer, sender);
  sender.catch(() => senders.delete(signer));
  return sender;
}

export function createContext(
  manifest: Manifest,
  runner: ContractRunner,
  { gateways = "any", ...sendOptions }: ClientOptions = {},
): Context {
  const rpc = rpcOf(runner);
  const turns = new Map<string, Promise<unknown>>();
  const sender = async (): Promise<Sender> => {
    if (!("getAddress" in runner))
      throw new NamesteadError("This client can only read. Create it with a signer to send transactions.");
    const connected = await senderOf(runner as Signer);
    if (connected.chainId === BigInt(manifest.chainId)) return connected;
    throw new NamesteadError(
      `The signer is on chain ${connected.chainId}, but the deployment is on chain ${manifest.chainId}.`,
    );
  };
  // A spread would connect every contract at once.
  return Object.assign(connectContracts(manifest, rpc), {
    manifest,
    rpc,
    sendOptions,
    gateways,
    sender,
    inTurn(key, work) {
      const result = (turns.get(key) ?? Promise.resolve()).then(work, work);
      const forget = (): boolean => turns.get(key) === result && turns.delete(key);
      turns.set(key, result);
      result.then(forget, forget);
      return result;
    },
  } satisfies Omit<Context, keyof Contracts>);
}

export const signerAddress = async (context: Context): Promise<string> => (await context.sender()).address;

export async function send(context: Context, call: Call | Promise<Call>): Promise<Receipt> {
  const [sender, ready] = await Promise.all([context.sender(), call]);
  return sender.send(ready, context.sendOptions);
}

/** Sends a call that needs rights over `name`. A refusal says who has them. */
export async function sendAsOwner(
  context: Context,
  name: string,
  call: Call | Promise<Call>,
): Promise<Receipt> {
  // The registry would still let its last owner.
  const [ready] = await Promise.all([call, assertNotLapsed(context, name)]);
  try {
    return await send(context, { ...ready, names: [name] });
  } catch (error) {
    const lacksRights =
      error instanceof RevertError && ["NotNodeOwner", "NotRecordWriter"].includes(error.errorName ?? "");
    if (!lacksRights) throw error;
    throw new RevertError(await whoOwns(context, name), error.errorName);
  }
}

/** The sentence for a signer who has no rights over `name`. */
export async function whoOwns(context: Context, name: string): Promise<string> {
  const status = await getStatus(context, name);
  if (status.state === "lapsed") return lapseSentence(status);
  return status.owner ? strangerSentence(status, await signerAddress(context)) : `${name} is not registered.`;
}
