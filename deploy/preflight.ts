import { dataLength, ZeroAddress } from "ethers";
import { max } from "../src/chain/bigints";
import { ENSRegistry__factory } from "../src/chain/contracts";
import type { DraftManifest } from "../src/chain/manifest";
import { NodeUnreachableError } from "../src/chain/node";
import { type Rpc, readBlock } from "../src/chain/rpc";
import { assertAffordable } from "../src/chain/send/fees";
import { NamesteadError } from "../src/errors";
import { labelsOf, namehash, ROOT_NODE } from "../src/names/hash";
import { creationCodeOf, missingSlots } from "./missing";
import type { Context } from "./step";

/** 200 gas to store a byte and 16 to send it, plus room for the constructor and the wiring. */
const creationGas = (bytecode: string): bigint => BigInt(dataLength(bytecode)) * 216n + 200_000n;

/** Records the old registry in the manifest, or says why it cannot be used. */
export async function adoptOldRegistry(
  rpc: Rpc,
  manifest: DraftManifest,
  oldRegistry: string | undefined,
): Promise<void> {
  if (manifest.contracts.ENSRegistry) {
    if (!oldRegistry || oldRegistry === manifest.oldRegistry) return;
    throw new NamesteadError(
      `This deployment's registry falls back to ${manifest.oldRegistry ?? "nothing"}, and that cannot change. To take over from ${oldRegistry}, name a new manifest with --deployment.`,
    );
  }
  if (!oldRegistry) return;

  const old = ENSRegistry__factory.connect(oldRegistry, rpc);
  await Promise.all([old.owner(ROOT_NODE), old.resolver(ROOT_NODE), old.ttl(ROOT_NODE)]).catch(
    (error: unknown) => {
      if (error instanceof NodeUnreachableError) throw error;
      throw new NamesteadError(
        `There is no ENS registry at ${oldRegistry} on chain ${manifest.chainId}. Check --old-registry.`,
      );
    },
  );
  manifest.oldRegistry = oldRegistry;
}

/** Refuses, before anything is sent, a run that could not finish. */
export async function checkFeasible(context: Context, payer: string): Promise<void> {
  const { rpc, manifest, deployer } = context;
  const slots = await missingSlots(context);
  const creations = slots.map((slot) => creationGas(creationCodeOf(context, slot)));

  const { gasLimit } = await readBlock(rpc, "latest");
  const largest = max(0n, ...creations);
  if (largest > gasLimit) {
    throw new NamesteadError(
      `The chain's block gas limit is ${gasLimit}, and the largest contract needs about ${largest}. Raise the limit.`,
    );
  }
  await assertAffordable(
    rpc,
    payer,
    creations.reduce((a, b) => a + b, 0n),
    context.maxFeePerGas,
  );

  const newTlds = slots.flatMap((slot) => ("registrar" in slot ? slot.registrar : []));
  for (const name of newTlds.filter((tld) => labelsOf(tld).length > 1)) {
    const holder = await ownerOf(context, namehash(name));
    const isRetired = manifest.retired?.some(({ address }) => address === holder);
    if (holder !== ZeroAddress && holder !== deployer && !isRetired)
      throw new NamesteadError(`${name} is owned by ${holder}, so it cannot get a registrar.`);
  }
  if (context.owner && (await ownerOf(context, ROOT_NODE)) !== context.owner)
    await assertOwnsRoot(context, `hand over to ${context.owner}`);
}

/** Every change to a deployment that exists is the business of the root's owner. */
export async function assertOwnsRoot(context: Context, purpose: string): Promise<void> {
  if (!context.manifest.contracts.ENSRegistry) return;
  const holder = await ownerOf(context, ROOT_NODE);
  if (holder === context.deployer) return;
  throw new NamesteadError(
    `Cannot ${purpose}: the root is owned by ${holder}, not by ${context.deployer}. Run this with its owner's key.`,
  );
}

export async function ownerOf({ rpc, manifest }: Context, node: string): Promise<string> {
  const registry = manifest.contracts.ENSRegistry;
  return registry ? ENSRegistry__factory.connect(registry.address, rpc).owner(node) : ZeroAddress;
}
