import { ZeroAddress } from "ethers";
import type { ComponentChildren, VNode } from "preact";
import { useServer } from "../data/server";
import { readDomains, STANDING_FIELDS, type Standing } from "../data/standing";
import { usePaged } from "../data/use-paged";
import { AVATAR_FIELD, Avatar, avatarOf, type WithAvatar } from "./avatar";
import { PagedRows } from "./section";
import { AccountLink, type AccountRef, NameLink } from "./values";

export interface Listed extends WithAvatar, Standing {
  name: string;
  resolvedAddress: AccountRef | null;
}

const QUERY = `query ($first: Int, $orderDirection: OrderDirection, $where: Domain_filter) {
  _meta { block { timestamp } }
  domains(first: $first, orderBy: name, orderDirection: $orderDirection, where: $where) {
    ${STANDING_FIELDS} resolvedAddress { id } ${AVATAR_FIELD}
  }
}`;

/** A rented name can be without an owner in the registry. */
const OWNED = { or: [{ owner_not: ZeroAddress }, { registrant_not: ZeroAddress }] };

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
  const { manifest } = useServer();
  const names = usePaged<Listed>({
    id,
    key: JSON.stringify(filter),
    cursor: "name",
    async load(page) {
      const listed = withOwnerless
        ? { or: [OWNED, { resolver_not: null }, { subdomainCount_gt: 0 }] }
        : OWNED;
      const where = { and: [filter, page.where, listed, { name_not: null }] };
      return (await readDomains<Listed>(manifest, QUERY, { ...page, where })).domains;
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
            <span class="aside">
              {row.state === "lapsed" ? <span class="badge">Lapsed</span> : aside(row)}
            </span>
          </li>
        ))
      }
    </PagedRows>
  );
}
