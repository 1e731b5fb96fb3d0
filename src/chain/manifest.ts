import { getAddress, isAddress } from "ethers";
import * as z from "zod/mini";
import { NamesteadError } from "../errors";

export const CONTRACT_NAMES = [
  "ENSRegistry",
  "PublicResolver",
  "ReverseRegistrar",
  "UniversalResolver",
  "Multicall3",
  "BatchRegistrar",
  "Ansible",
] as const;

export type ContractName = (typeof CONTRACT_NAMES)[number];

/** The contracts of `.eth`. A deployment has all of them or none. */
export const ETH_CONTRACT_NAMES = [
  "BaseRegistrarImplementation",
  "ETHRegistrarController",
  "BulkRenewal",
  "PriceOracle",
  "NameWrapper",
  "NameMetadata",
] as const;

export type EthContractName = (typeof ETH_CONTRACT_NAMES)[number];

/** The contracts that a deployment may lack. */
export type OptionalContractName = "DefaultReverseRegistrar" | "LinkResolver" | EthContractName;

export interface DeployedContract {
  address: string;
  /** The block that holds the contract's creation. */
  blockNumber: number;
}

/** Where a contract stands in the manifest. */
export type Slot = { contract: ContractName | OptionalContractName } | { registrar: string };

/** A contract that has been replaced, with the slot that it had. */
export interface RetiredContract extends DeployedContract {
  contract?: string;
  registrar?: string;
}

/** Where a deployment's contracts are. It holds no RPC URL and no secret, so it can be shared. */
export interface Manifest {
  version: 1;
  chainId: number;
  genesisHash: string;
  /** `ENSRegistry` is the registry in use, plain or with fallback. */
  contracts: Record<ContractName, DeployedContract> & Partial<Record<OptionalContractName, DeployedContract>>;
  /** The registrar of each name that has one. Open or managed, it has the FIFS registrar's ABI. */
  registrars: Record<string, DeployedContract>;
  /** The names whose registrars are managed. */
  managed?: string[];
  /** Replaced contracts. Their logs still tell labels. */
  retired?: RetiredContract[];
  /** The registry that `ENSRegistry` falls back to. */
  oldRegistry?: string;
  /** The keccak256 of the code at each address, as it was deployed. */
  codeHashes?: Record<string, string>;
}

/** A manifest that a deployment has yet to complete. */
export interface DraftManifest extends Omit<Manifest, "contracts"> {
  contracts: Partial<Manifest["contracts"]>;
}

const address = z.pipe(
  z.string("expected an address").check(z.refine((text) => isAddress(text), "expected an address")),
  z.transform((text) => getAddress(text)),
);
const hash = z.string("expected a hash").check(z.regex(/^0x[0-9a-f]{64}$/, "expected a hash"));
const count = z.int("expected a whole number").check(z.nonnegative("expected a whole number"));
const entry = z.looseObject({ address, blockNumber: count }, "expected an address and a blockNumber");

// Loose objects keep the keys that a later release or the user has added.
const draftSchema = z.looseObject(
  {
    version: z.literal(1, "this release reads version 1; upgrade Namestead"),
    chainId: count,
    genesisHash: hash,
    contracts: z.record(z.string(), entry, "expected an object"),
    registrars: z.record(z.string(), entry, "expected an object"),
    managed: z.optional(z.array(z.string("expected a name"), "expected a list")),
    retired: z.optional(z.array(entry, "expected a list")),
    oldRegistry: z.optional(address),
    codeHashes: z.optional(z.record(z.string(), hash, "expected an object")),
  },
  "expected an object",
);

export function parseDraftManifest(json: unknown, source: string): DraftManifest {
  const result = draftSchema.safeParse(json);
  if (result.success) return result.data;

  const [issue] = result.error.issues;
  const where = issue?.path.length ? `${issue.path.join(".")}: ` : "";
  throw new NamesteadError(`${source} is not a Namestead manifest (${where}${issue?.message}).`);
}

/**
 * Checks parsed JSON and returns it as a manifest.
 *
 * @example const manifest = parseManifest(JSON.parse(text));
 */
export function parseManifest(json: unknown, source = "The manifest"): Manifest {
  const draft = parseDraftManifest(json, source);
  const missing = CONTRACT_NAMES.filter((name) => !draft.contracts[name]);
  if (missing.length > 0) {
    throw new NamesteadError(
      `${source} lacks ${missing.join(" and ")}. Run deploy again to add what is missing.`,
    );
  }
  return draft as Manifest;
}

/** The registrar of `name`. A plain lookup would find one for the name `constructor`. */
export function registrarOf(
  manifest: Pick<Manifest, "registrars">,
  name: string,
): DeployedContract | undefined {
  return Object.hasOwn(manifest.registrars, name) ? manifest.registrars[name] : undefined;
}

/** The names beneath which names are registered: those with a registrar, and `eth` where its names are rented. */
export const tldsOf = ({ registrars, contracts }: Manifest): string[] => [
  ...Object.keys(registrars),
  ...(contracts.BaseRegistrarImplementation ? ["eth"] : []),
];

export const contractIn = (manifest: DraftManifest, slot: Slot): DeployedContract | undefined =>
  "contract" in slot ? manifest.contracts[slot.contract] : registrarOf(manifest, slot.registrar);

export const titleOf = (slot: Slot): string =>
  "contract" in slot ? slot.contract : `Registrar of .${slot.registrar}`;

/** Every contract in use, with its slot. */
export function listSlots({ contracts, registrars }: DraftManifest): Array<[Slot, DeployedContract]> {
  type Entry = [Slot, DeployedContract];
  return [
    ...Object.entries(contracts).map(
      ([name, contract]): Entry => [{ contract: name as ContractName }, contract],
    ),
    ...Object.entries(registrars).map(([registrar, contract]): Entry => [{ registrar }, contract]),
  ];
}

/** Every contract in use, with a title to show. */
export function listContracts(manifest: DraftManifest): Array<DeployedContract & { title: string }> {
  return listSlots(manifest).map(([slot, contract]) => ({ ...contract, title: titleOf(slot) }));
}

/** Every contract that emits `NewLabel`, or once did. */
export function labelSources({ contracts, registrars, retired = [] }: Manifest): DeployedContract[] {
  const replaced = retired.filter(({ contract, registrar }) => registrar || contract === "BatchRegistrar");
  return [...Object.values(registrars), contracts.BatchRegistrar, ...replaced];
}
