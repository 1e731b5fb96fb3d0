import type { Signer } from "ethers";
import type { NodeProvider } from "../chain/node";
import type { SendOptions } from "../chain/send/options";
import { maxFeeOf } from "../keys/max-fee";
import type { SignerChoice } from "../keys/signer";
import { note } from "./output";
import { proposingSigner } from "./proposing";
import type { GlobalFlags, Target } from "./settings";

interface Connection {
  target: Target;
  provider: NodeProvider;
}

/** Keystores and word lists, which a command that only reads need not load. */
const wallets = () => import("../keys/signer.js");

/** On the embedded chain only, development account 0 stands in for a key. */
async function choiceOf(flags: GlobalFlags, { target, provider }: Connection): Promise<SignerChoice> {
  const { devAccount } = await import("../stack/dev-accounts.js");
  const fallback = target.isEmbedded ? () => devAccount(0).connect(provider) : undefined;
  return { flags, env: process.env, provider, fallback };
}

export const signerFor = async (flags: GlobalFlags, connection: Connection): Promise<Signer> =>
  flags.propose === undefined
    ? (await wallets()).findSigner(await choiceOf(flags, connection))
    : proposingSigner(flags, connection.provider);

/** Who would sign, for a command that sends nothing. */
export const addressFor = async (flags: GlobalFlags, connection: Connection): Promise<string> =>
  (await wallets()).findAddress(await choiceOf(flags, connection));

export const sendOptionsOf = (flags: GlobalFlags): SendOptions => ({
  maxFeePerGas: maxFeeOf(flags, process.env),
  onProgress: note,
});
