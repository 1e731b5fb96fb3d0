import { namehash } from "../../../names/hash";
import type { AccountRef } from "../../components/values";
import { graphql } from "../../data/http";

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
export interface Domain {
  id: string;
  name: string;
  chainId: string;
  createdAt: string;
  subdomainCount: number;
  owner: AccountRef;
  resolvedAddress: AccountRef | null;
  resolver: (IndexedRecords & { id: string; address: string }) | null;
}

/** What each section of a name's page is given. */
export interface SectionProps {
  domain: Domain;
  /** Whether the name lives on the chain that the console writes to. */
  isHere: boolean;
  /** Whether it is here, and the connected account's. */
  canEdit: boolean;
  /** Whether the connected account may delete it, or what is beneath it. */
  mayTakeBack: boolean;
}

const QUERY = `query ($id: String!) {
  domain(id: $id) {
    id chainId createdAt subdomainCount
    owner { id primaryName }
    resolvedAddress { id primaryName }
    resolver {
      id address addr { id } contentHash pubkey name
      textRecords(first: 1000, orderBy: key, where: { key_not: "" }) { key value }
      addressRecords(first: 1000, orderBy: coinType, where: { coinType_not: 60 }) { coinType address }
      interfaceRecords(first: 1000) { interfaceID implementer }
    }
  }
}`;

export async function readDomain(name: string): Promise<Domain | null> {
  const { domain } = await graphql<{ domain: Omit<Domain, "name"> | null }>(QUERY, { id: namehash(name) });
  return domain && { ...domain, name };
}

export const textOf = (domain: Domain | null | undefined, key: string): string | undefined =>
  domain?.resolver?.textRecords.find((record) => record.key === key)?.value;
