import { ZeroAddress } from "ethers";
import type { Manifest } from "../../chain/manifest";
import { FUSES, fusesIn } from "../../client/eth/fuse-names";
import { isRented, type NameStatus } from "../../client/eth/tenure";
import type { AccountRef } from "../components/values";
import { graphql } from "./http";

export const STANDING_FIELDS = `name hasLapsed owner { id primaryName } registrant { id primaryName }
  registration { expiryDate } wrappedDomain { fuses expiryDate owner { id primaryName } }`;

interface Indexed {
  name: string;
  hasLapsed: boolean;
  owner: AccountRef;
  registrant: AccountRef | null;
  registration: { expiryDate: string } | null;
  wrappedDomain: { fuses: number; expiryDate: string; owner: AccountRef } | null;
}

/** What the SDK's `getStatus` says of a name, from the index. Nobody is the zero address. */
export interface Standing extends Pick<NameStatus, "state" | "expiry" | "wrapped" | "fuses"> {
  owner: AccountRef;
  manager: AccountRef;
}

const NOBODY: AccountRef = { id: ZeroAddress };

export const isTaken = (standing: Standing | undefined): boolean =>
  standing?.state === "active" || standing?.state === "grace";

/**
 * Runs a query whose root fields are lists of domains, and gives each its standing. The query must also ask for
 * `_meta { block { timestamp } }`, since names expire by the chain's clock.
 */
export async function readDomains<Row, Key extends string = "domains">(
  manifest: Manifest,
  query: string,
  variables: object,
): Promise<Record<Key, Array<Row & Standing>>> {
  type Answer = { _meta: { block: { timestamp: number } } };
  const { _meta, ...lists } = await graphql<Answer>(query, variables);
  const entries = Object.entries<Indexed[]>(lists).map(([key, rows]) => [
    key,
    rows.map((row) => ({ ...row, ...standingOf(row, manifest, _meta.block.timestamp) })),
  ]);
  return Object.fromEntries(entries);
}

function standingOf(domain: Indexed, manifest: Manifest, now: number): Standing {
  const { wrappedDomain: token, registration, registrant } = domain;
  const lease = isRented(manifest, domain.name) ? registration : null;
  const term = lease ?? (token && token.fuses & FUSES["parent-cannot-control"] ? token : null);
  const expiry = term && Number(term.expiryDate);
  if (domain.hasLapsed)
    return { state: "lapsed", expiry, owner: NOBODY, manager: NOBODY, wrapped: false, fuses: [] };

  const manager = token?.owner ?? domain.owner;
  const owner = token?.owner ?? (lease && registrant) ?? domain.owner;
  const isInGrace = lease !== null && Number(lease.expiryDate) <= now;
  return {
    state: owner.id === ZeroAddress ? "free" : isInGrace ? "grace" : "active",
    expiry,
    owner,
    manager,
    wrapped: token !== null,
    fuses: token && Number(token.expiryDate) >= now ? fusesIn(token.fuses) : [],
  };
}
