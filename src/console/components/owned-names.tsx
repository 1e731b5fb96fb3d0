import type { VNode } from "preact";
import { namehash } from "../../names/hash";
import { type Listed, NameList } from "./name-list";
import { AccountLink } from "./values";

function standing({ name, owner, resolvedAddress }: Listed): VNode | false {
  if (owner.primaryName === name) return <span class="badge good">Primary</span>;
  if (!resolvedAddress) return <span class="badge">No address</span>;
  return (
    resolvedAddress.id !== owner.id && (
      <span>
        Resolves to <AccountLink account={resolvedAddress} />
      </span>
    )
  );
}

/** The names that `owner` has, but for its reverse record. */
export function OwnedNames({
  owner,
  filter,
  empty,
}: {
  owner: string;
  filter?: object;
  empty: string;
}): VNode {
  return (
    <NameList
      id="names"
      filter={{ ...filter, owner, parent_not: namehash("addr.reverse") }}
      empty={empty}
      aside={standing}
    />
  );
}
