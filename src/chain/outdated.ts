import { getBytes } from "ethers";
import {
  BatchRegistrar__factory,
  FIFSRegistrar__factory,
  Multicall3__factory,
  UniversalResolver__factory,
} from "./contracts";
import { readRegistrarAdmin } from "./managed";
import {
  type ContractName,
  type DraftManifest,
  listSlots,
  type OptionalContractName,
  type Slot,
} from "./manifest";
import { type Rpc, readCode } from "./rpc";

/** The contracts that hold no state, so that `deploy --upgrade` can replace them. So can it an open registrar. */
const REPLACEABLE: Partial<Record<ContractName | OptionalContractName, { bytecode: string }>> = {
  BatchRegistrar: BatchRegistrar__factory,
  Multicall3: Multicall3__factory,
  UniversalResolver: UniversalResolver__factory,
};

/** The replaceable contracts whose code is not today's. One that was put into the manifest by hand is left alone. */
export async function findOutdated(rpc: Rpc, manifest: DraftManifest): Promise<Slot[]> {
  const outdated: Slot[] = [];
  for (const [slot, { address }] of listSlots(manifest)) {
    const factory = "contract" in slot ? REPLACEABLE[slot.contract] : FIFSRegistrar__factory;
    if (!factory || !manifest.codeHashes?.[address]) continue;
    if (isBuiltFrom(await readCode(rpc, address), factory)) continue;
    if ("contract" in slot || !(await readRegistrarAdmin(rpc, address))) outdated.push(slot);
  }
  return outdated;
}

/**
 * Whether `deployed` is the code that the factory creates. Solidity's creation code ends with that code,
 * with zeros for its immutables. The last bytes are metadata, which even a changed comment alters.
 */
export function isBuiltFrom(deployed: string, { bytecode }: { bytecode: string }): boolean {
  const code = getBytes(deployed);
  const template = getBytes(bytecode).slice(-code.length);
  if (template.length !== code.length) return false;

  const metadata = new DataView(template.buffer).getUint16(template.length - 2) + 2;
  return (
    code.length > metadata &&
    template.slice(0, -metadata).every((byte, at) => byte === 0 || byte === code[at])
  );
}
