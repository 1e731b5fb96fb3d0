import type { Command } from "commander";
import { type Signer, VoidSigner } from "ethers";
import type { Receipt } from "../chain/send/receipts";
import { createClient, type NamesteadClient } from "../client/client";
import { parseGateways } from "../client/offchain/allowed-gateways";
import { note, print } from "./output";
import { type GlobalFlags, openDeployment } from "./settings";
import { addressFor, sendOptionsOf, signerFor } from "./signing";

/** What a command that talks to a deployment works with. */
export interface Session {
  client: NamesteadClient;
  /** The signer's address. Throws when nothing names an account. */
  me(): Promise<string>;
  print(result: unknown, text: string): void;
  /** Prints the result of a write, with its transaction. */
  done(receipt: Receipt, result: object, text: string): void;
  /** Says what was not found, and makes the command exit with 1. Scripts still get `result`. */
  notFound(result: unknown, text: string): void;
}

/** To "plan" is to act as an account, without its key. */
export async function openSession(command: Command, access: "read" | "plan" | "write"): Promise<Session> {
  const flags: GlobalFlags = command.optsWithGlobals();
  const options = sendOptionsOf(flags);
  const deployment = await openDeployment(flags);
  let signer: Signer | undefined;
  if (access === "write") signer = await signerFor(flags, deployment);
  if (access === "plan") signer = new VoidSigner(await addressFor(flags, deployment), deployment.provider);
  return {
    client: createClient(deployment.manifest, signer ?? deployment.provider, {
      ...options,
      gateways: process.env.GATEWAYS ? parseGateways(process.env.GATEWAYS) : "any",
    }),
    me: () => signer?.getAddress() ?? addressFor(flags, deployment),
    print: (result, text) => print(flags, result, text),
    done: ({ hash }, result, text) => print(flags, { ...result, transaction: hash }, text),
    notFound(result, text) {
      if (flags.json) print(flags, result, text);
      else note(text);
      process.exitCode = 1;
    },
  };
}
