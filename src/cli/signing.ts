import type { Signer } from "ethers";
import type { NodeProvider } from "../chain/node";
import type { SendOptions } from "../chain/send/options";
import { maxFeeOf } from "../keys/max-fee";
import { findAddress, findSigner, type SignerChoice } from "../keys/signer";
import { devAccount } from "../stack/dev-accounts";
import { note } from "./output";
import { proposingSigner } from "./proposing";
import type { GlobalFlags, Target } from "./settings";

interface Connection {
  target: Target;
  provider: NodeProvider;
}

/** On the embedded chain only, development account 0 stands in for a key. */
function choiceOf(flags: GlobalFlags, { target, provider }: Connection): SignerChoice {
  const fallback = target.isEmbedded ? () => devAccount(0).connect(provider) : undefined;
  return { flags, env: process.env, provider, fallback };
}

export const signerFor = (flags: GlobalFlags, connection: Connection): Promise<Signer> =>
  flags.propose === undefined
    ? findSigner(choiceOf(flags, connection))
    : proposingSigner(flags, connection.provider);

/** Who would sign, for a command that sends nothing. */
export const addressFor = (flags: GlobalFlags, connection: Connection): Promise<string> =>
  findAddress(choiceOf(flags, connection));

export const sendOptionsOf = (flags: GlobalFlags): SendOptions => ({
  maxFeePerGas: maxFeeOf(flags, process.env),
  onProgress: note,
});
