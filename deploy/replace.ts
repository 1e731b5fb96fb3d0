import { ENSRegistry__factory, FIFSRegistrar__factory } from "../src/chain/contracts";
import { readPastControllers } from "../src/chain/controllers";
import { readRegistrarAdmin } from "../src/chain/managed";
import {
  contractIn,
  type DeployedContract,
  type DraftManifest,
  registrarOf,
  type Slot,
  titleOf,
} from "../src/chain/manifest";
import { findOutdated, isBuiltFrom } from "../src/chain/outdated";
import { readCode } from "../src/chain/rpc";
import { namehash } from "../src/names/hash";
import { recordContract } from "./resume";
import type { Context } from "./step";

/** Empties the slots of the manifest whose contracts are to be replaced. The steps then deploy what is missing. */
export async function planReplacements(context: Context): Promise<void> {
  const { rpc, manifest, log } = context;
  await catchUpWithChain(context);

  for (const [tld, { address }] of Object.entries(manifest.registrars)) {
    if (await readRegistrarAdmin(rpc, address)) markManaged(manifest, [tld]);
    else if (manifest.managed?.includes(tld)) {
      log(`Replacing the open registrar of .${tld} with a managed one`);
      retire(manifest, { registrar: tld });
    }
  }
  for (const slot of context.upgrade ? await findOutdated(rpc, manifest) : []) {
    log(`Upgrading: ${titleOf(slot)}`);
    retire(manifest, slot);
  }
}

export function markManaged(manifest: DraftManifest, tlds: readonly string[]): void {
  if (tlds.length > 0) manifest.managed = [...new Set([...(manifest.managed ?? []), ...tlds])];
}

export function retire(manifest: DraftManifest, slot: Slot): void {
  const contract = contractIn(manifest, slot);
  if (contract) recordRetired(manifest, slot, contract);
  if ("contract" in slot) delete manifest.contracts[slot.contract];
  else delete manifest.registrars[slot.registrar];
}

function recordRetired(manifest: DraftManifest, slot: Slot, contract: DeployedContract): void {
  const { retired = [] } = manifest;
  if (!retired.some(({ address }) => address === contract.address))
    manifest.retired = [...retired, { ...slot, ...contract }];
}

/**
 * An old copy of the manifest names a registrar that has been replaced, or none. Mending the chain to
 * match would open a managed name again, so the manifest takes the successor from the chain.
 */
async function catchUpWithChain(context: Context): Promise<void> {
  const { rpc, manifest, log } = context;
  const { ENSRegistry, ReverseRegistrar } = manifest.contracts;
  if (!ENSRegistry) return;

  const registry = ENSRegistry__factory.connect(ENSRegistry.address, rpc);
  let controllers: Map<string, number> | undefined;
  for (const tld of context.tlds) {
    const [node, slot] = [namehash(tld), { registrar: tld }];
    const holder = await registry.owner(node);
    const recorded = registrarOf(manifest, tld)?.address;
    if (holder === recorded) continue;

    // Every registrar becomes a controller before it gets its name, and no stranger can make one.
    controllers ??= await readPastControllers(
      rpc,
      ReverseRegistrar ?? { ...ENSRegistry, address: await registry.owner(namehash("addr.reverse")) },
    );
    const past: DeployedContract[] = [];
    let successor: DeployedContract | undefined;
    for (const [address, blockNumber] of controllers) {
      const code = await readCode(rpc, address);
      // A registrar's node is an immutable, and so part of its code.
      if (!code.includes(node.slice(2))) continue;
      past.push({ address, blockNumber });
      const isOpenAndInUse = address === holder && isBuiltFrom(code, FIFSRegistrar__factory);
      if ((isOpenAndInUse && !successor) || (await readRegistrarAdmin(rpc, address))) successor = past.at(-1);
    }
    if (!successor || successor.address === recorded) continue;
    // This run's own managed registrar, which has yet to be wired, is newer than any of them.
    if (recorded && !controllers.has(recorded) && (await readRegistrarAdmin(rpc, recorded))) continue;

    log(`The manifest is out of date: the registrar of .${tld} is ${successor.address}`);
    retire(manifest, slot);
    for (const contract of past) recordRetired(manifest, slot, contract);
    manifest.retired = manifest.retired?.filter(({ address }) => address !== successor.address);
    await recordContract(rpc, manifest, slot, successor);
  }
}
