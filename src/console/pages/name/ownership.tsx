import type { VNode } from "preact";
import { splitName } from "../../../names/hash";
import { AccountField } from "../../components/account-field";
import { Form, Opener } from "../../components/form";
import { Facts, Section } from "../../components/section";
import { NameLink, Time, WholeAccount } from "../../components/values";
import { useTransaction } from "../../wallet/transactions";
import type { SectionProps } from "./domain";

export function OwnershipSection({ domain, isHere, canEdit }: SectionProps): VNode {
  const { name, owner, resolver } = domain;
  const transact = useTransaction();
  const transfer = (field: (name: string) => string): Promise<boolean> =>
    transact(`Transfer ${name}`, (client) => client.transfer(name, field("to")));

  return (
    <Section title="Ownership">
      <Facts
        facts={[
          ["Owner", <WholeAccount key="owner" account={owner} what="the owner" />],
          ["Parent", <NameLink key="parent" name={splitName(name).parent || null} />],
          [
            "Resolver",
            resolver ? (
              <WholeAccount key="resolver" account={{ id: resolver.address }} what="the resolver" />
            ) : (
              "None"
            ),
          ],
          isHere
            ? ["Created", <Time key="created" seconds={domain.createdAt} />]
            : ["Chain", `${domain.chainId}, where it is changed and resolved`],
        ]}
      />
      {canEdit && (
        <Opener label="Transfer">
          {(close) => (
            <Form action="Transfer for good" onSubmit={transfer} onClose={close}>
              <AccountField label="New owner" name="to" />
              <p class="muted">Its records and subnames stay. Only the new owner can give it back.</p>
            </Form>
          )}
        </Opener>
      )}
    </Section>
  );
}
