import type { VNode } from "preact";
import { hasEth } from "../../client/eth/tenure";
import { namehash } from "../../names/hash";
import { useServer } from "../data/server";
import { type Listed, NameList } from "./name-list";
import { AccountLink, Time } from "./values";

function standing({ name, owner, resolvedAddress, state }: Listed): VNode | false {
  if (state === "grace") return <span class="badge">Expired</span>;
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

/** The names that `owner` has or manages, but for its reverse record. */
export function OwnedNames({
  owner,
  filter,
  empty,
}: {
  owner: string;
  filter?: object;
  empty: string;
}): VNode {
  const roles = hasEth(useServer().manifest) ? ["owner", "registrant", "wrappedOwner"] : ["owner"];
  return (
    <NameList
      id="names"
      filter={{
        ...filter,
        or: roles.map((role) => ({ [role]: owner })),
        parent_not: namehash("addr.reverse"),
      }}
      empty={empty}
      aside={(row) => (
        <>
          {standing(row)}
          {row.state === "active" && row.expiry !== null && (
            <span>
              {" "}
              Until <Time seconds={row.expiry} />
            </span>
          )}
        </>
      )}
    />
  );
}
