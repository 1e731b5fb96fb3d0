import { ZeroAddress } from "ethers";
import type { ComponentChildren, VNode } from "preact";
import { graphql } from "../data/http";
import { usePaged } from "../data/use-paged";
import { AVATAR_FIELD, Avatar, avatarOf, type WithAvatar } from "./avatar";
import { PagedRows } from "./section";
import { AccountLink, type AccountRef, NameLink } from "./values";

export interface Listed extends WithAvatar {
  name: string;
  owner: AccountRef;
  resolvedAddress: AccountRef | null;
}

const QUERY = `query ($first: Int, $orderDirection: OrderDirection, $where: Domain_filter) {
  domains(first: $first, orderBy: name, orderDirection: $orderDirection, where: $where) {
    name owner { id primaryName } resolvedAddress { id } ${AVATAR_FIELD}
  }
}`;

interface NameListProps {
  id: string;
  filter: object;
  empty: string;
  /** Also lists the names without an owner that still resolve, or have names beneath them. */
  withOwnerless?: boolean;
  /** What stands at the end of a row. The default is its owner. */
  aside?(row: Listed): ComponentChildren;
}

/** The names that have an owner and match `filter`, in alphabetical order. */
export function NameList({
  id,
  filter,
  empty,
  withOwnerless,
  aside = ({ owner }) => <AccountLink account={owner} />,
}: NameListProps): VNode {
  const names = usePaged<Listed>({
    id,
    key: JSON.stringify(filter),
    cursor: "name",
    async load(page) {
      const owned = { owner_not: ZeroAddress };
      const listed = withOwnerless
        ? { or: [owned, { resolver_not: null }, { subdomainCount_gt: 0 }] }
        : owned;
      const where = { and: [filter, page.where, listed, { name_not: null }] };
      return (await graphql<{ domains: Listed[] }>(QUERY, { ...page, where })).domains;
    },
  });

  return (
    <PagedRows from={names} empty={empty}>
      {(rows) =>
        rows.map((row) => (
          <li key={row.name} class="centred">
            <span class="pictured">
              <Avatar of={row.name} url={avatarOf(row)} />
              <NameLink name={row.name} />
            </span>
            <span class="aside">{aside(row)}</span>
          </li>
        ))
      }
    </PagedRows>
  );
}
