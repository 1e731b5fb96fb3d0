import type { Manifest } from "../../../chain/manifest";
import { namehash } from "../../../names/hash";
import type { AccountRef } from "../../components/values";
import { readDomains, STANDING_FIELDS, type Standing } from "../../data/standing";

export interface IndexedRecords {
  addr: AccountRef | null;
  contentHash: string | null;
  pubkey: string | null;
  name: string | null;
  textRecords: Array<{ key: string; value: string }>;
  addressRecords: Array<{ coinType: string; address: string }>;
  interfaceRecords: Array<{ interfaceID: string; implementer: string }>;
}

/** What the index knows of a name. */
export interface Domain extends Standing {
  id: string;
  name: string;
  chainId: string;
  createdAt: string;
  subdomainCount: number;
  parent: { hasLapsed: boolean } | null;
  resolvedAddress: AccountRef | null;
  resolver: (IndexedRecords & { id: string; address: string }) | null;
}

/** What each section of a name's page is given. */
export interface SectionProps {
  domain: Domain;
  /** Whether the name lives on the chain that the console writes to. */
  isHere: boolean;
  /** Whether it is here, and the connected account may write its records and subnames. */
  canEdit: boolean;
  /** Whether the connected account may delete or reclaim it. */
  mayTakeBack: boolean;
}

const QUERY = `query ($id: String!) {
  _meta { block { timestamp } }
  domains(where: { id: $id }) {
    id chainId createdAt subdomainCount
    ${STANDING_FIELDS} parent { hasLapsed }
    resolvedAddress { id primaryName }
    resolver {
      id address addr { id } contentHash pubkey name
      textRecords(first: 1000, orderBy: key, where: { key_not: "" }) { key value }
      addressRecords(first: 1000, orderBy: coinType, where: { coinType_not: 60 }) { coinType address }
      interfaceRecords(first: 1000) { interfaceID implementer }
    }
  }
}`;

export async function readDomain(manifest: Manifest, name: string): Promise<Domain | null> {
  const [domain] = (await readDomains<Domain>(manifest, QUERY, { id: namehash(name) })).domains;
  return domain ? { ...domain, name } : null;
}

export const textOf = (domain: Domain | null | undefined, key: string): string | undefined =>
  domain?.resolver?.textRecords.find((record) => record.key === key)?.value;
