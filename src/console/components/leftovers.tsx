import { ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { namehash } from "../../names/hash";
import { parseName } from "../../names/normalize";
import { count } from "../../plural";
import { graphql } from "../data/http";
import { useLoad } from "../data/use-load";
import { Excerpt } from "./section";
import { AccountLink, type AccountRef, NameLink } from "./values";

export interface Leftover {
  name: string;
  owner: AccountRef;
}

const MOST = 1000;

const DOMAIN = "query ($id: String!) { domain(id: $id) { name subdomainCount } }";
const BENEATH = `query ($where: Domain_filter) {
  domains(first: ${MOST}, orderBy: name, where: $where) { name owner { id primaryName } wrappedOwner { id primaryName } }
}`;

async function readLeftovers(name: string): Promise<Leftover[]> {
  const { domain } = await graphql<{ domain: { name: string; subdomainCount: number } | null }>(DOMAIN, {
    id: namehash(parseName(name)),
  });
  if (!domain?.subdomainCount) return [];
  // By the index's own name for it, which may hold a label's hash.
  const where = {
    and: [
      { name_ends_with: `.${domain.name}` },
      { or: [{ owner_not: ZeroAddress }, { resolver_not: null }] },
    ],
  };
  const { domains } = await graphql<{ domains: Array<Leftover & { wrappedOwner: AccountRef | null }> }>(
    BENEATH,
    { where },
  );
  return domains.map(({ name, owner, wrappedOwner }) => ({ name, owner: wrappedOwner ?? owner }));
}

/** The names at any depth beneath `name` that have an owner or a resolver, and a check for a form that is sent before they show. */
export function useLeftovers(name: string): { names?: Leftover[]; assertShown(): Promise<void> } {
  const { data: names } = useLoad(name, async () => (name ? readLeftovers(name) : []));
  return {
    names,
    async assertShown() {
      if (!names?.length && (await readLeftovers(name)).length > 0)
        throw new Error(`Subnames were found beneath ${name}. Look at them, then send this again.`);
    },
  };
}

interface LeftoversProps {
  names: Leftover[] | undefined;
  /** The label of the checkbox `clear`. Without it, deleting them is left to the new owner. */
  offer: string | false;
  isAdvised?: boolean;
}

/** Warns, inside a form, of the names that stay beneath one which is about to change hands. */
export function Leftovers({ names, offer, isAdvised }: LeftoversProps): VNode | null {
  if (!names?.length) return null;
  return (
    <div class="caution" role="note">
      <p>
        <strong>
          {names.length === MOST && "At least "}
          {count(names.length, "subname")} would stay beneath it,
        </strong>{" "}
        with owners and records unchanged.
      </p>
      <Excerpt items={names}>
        {({ name, owner }) => (
          <li key={name}>
            <NameLink name={name} />, owned by <AccountLink account={owner} />
          </li>
        )}
      </Excerpt>
      {offer ? (
        <label class="check">
          <input type="checkbox" name="clear" defaultChecked={isAdvised} /> {offer}
        </label>
      ) : (
        <p>The new owner can delete them on the name's page.</p>
      )}
    </div>
  );
}
