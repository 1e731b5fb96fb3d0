import { ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { graphql } from "../data/http";
import { usePaged } from "../data/use-paged";
import { PagedRows } from "./section";
import { AccountLink, type AccountRef, NameLink } from "./values";

interface Listed {
  name: string;
  owner: AccountRef;
}

const QUERY = `query ($first: Int, $orderDirection: OrderDirection, $where: Domain_filter) {
  domains(first: $first, orderBy: name, orderDirection: $orderDirection, where: $where) { name owner { id primaryName } }
}`;

/** The names that have an owner and match `filter`, in alphabetical order. */
export function NameList({ id, filter, empty }: { id: string; filter: object; empty: string }): VNode {
  const names = usePaged<Listed>({
    id,
    key: JSON.stringify(filter),
    cursor: "name",
    async load(page) {
      const where = { and: [filter, page.where, { owner_not: ZeroAddress, name_not: null }] };
      return (await graphql<{ domains: Listed[] }>(QUERY, { ...page, where })).domains;
    },
  });

  return (
    <PagedRows from={names} empty={empty}>
      {(rows) =>
        rows.map(({ name, owner }) => (
          <li key={name}>
            <NameLink name={name} />
            {!("owner" in filter) && (
              <span class="aside">
                <AccountLink account={owner} />
              </span>
            )}
          </li>
        ))
      }
    </PagedRows>
  );
}
