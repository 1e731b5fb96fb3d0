import type { VNode } from "preact";
import { AccountField } from "../../components/account-field";
import { Avatar } from "../../components/avatar";
import { CopyButton } from "../../components/copy";
import { type FieldReader, Form, Opener } from "../../components/form";
import { AccountLink, type AccountRef } from "../../components/values";
import { graphql } from "../../data/http";
import { useLoad } from "../../data/use-load";
import { useTransaction } from "../../wallet/transactions";
import { Roster } from "./roster";

const ROLES = {
  issuer: { title: "Issuers", lead: "They register any name for anyone, and take names back." },
  member: { title: "Members", lead: "They register free names that are not reserved." },
};

const QUERY = "query ($where: Account_filter) { accounts(where: $where) { id primaryName } }";

interface RowsProps {
  tld: string;
  accounts: string[];
  isAdmin: boolean;
}

export function RoleSection({ kind, ...props }: RowsProps & { kind: keyof typeof ROLES }): VNode {
  const transact = useTransaction();
  const allow = (field: FieldReader): Promise<boolean> =>
    transact(`Add ${kind}s`, (client) =>
      client.registrar.allow(props.tld, field("accounts").split(" "), { issuer: kind === "issuer" }),
    );

  return (
    <Roster {...ROLES[kind]} items={props.accounts} rows={(shown) => <Rows {...props} accounts={shown} />}>
      {props.isAdmin && (
        <Opener label={`Add ${kind}s`}>
          {(close) => (
            <Form action="Add" onSubmit={allow} onClose={close}>
              <AccountField label="Accounts" name="accounts" isList />
            </Form>
          )}
        </Opener>
      )}
    </Roster>
  );
}

function Rows({ tld, accounts, isAdmin }: RowsProps): VNode {
  const transact = useTransaction();
  const known = useLoad(accounts.join(), () =>
    graphql<{ accounts: AccountRef[] }>(QUERY, { where: { id_in: accounts } }),
  );
  return (
    <>
      {accounts.map((address) => {
        const account = known.data?.accounts.find(({ id }) => id === address.toLowerCase()) ?? {
          id: address,
        };
        return (
          <li key={address} class="centred">
            <span class="pictured">
              <Avatar of={account.primaryName ?? address} />
              <AccountLink account={account} />
              <CopyButton text={address} what={address} />
            </span>
            {isAdmin && (
              <button
                type="button"
                class="quiet"
                aria-label={`Remove ${address}`}
                onClick={() =>
                  transact(`Remove ${account.primaryName ?? address}`, (client) =>
                    client.registrar.deny(tld, address),
                  )
                }
              >
                Remove
              </button>
            )}
          </li>
        );
      })}
    </>
  );
}
