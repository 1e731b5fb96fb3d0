import type { VNode } from "preact";
import { AccountField } from "../../components/account-field";
import { Field, Form, Opener } from "../../components/form";
import { NameList } from "../../components/name-list";
import { Section } from "../../components/section";
import { useTransaction } from "../../wallet/transactions";
import type { SectionProps } from "./domain";

export function SubnamesSection({ domain: { id, name, subdomainCount }, canEdit }: SectionProps): VNode {
  const transact = useTransaction();
  const add = (field: (name: string) => string): Promise<boolean> => {
    const label = field("label").trim();
    return transact(`Add ${label}.${name}`, (client) =>
      client.createSubname(name, label, { owner: field("owner") || undefined }),
    );
  };

  return (
    <Section title={subdomainCount > 0 ? `Subnames (${subdomainCount.toLocaleString()})` : "Subnames"}>
      <NameList id="subnames" filter={{ parent: id }} empty="It has no subnames." />
      {canEdit && (
        <Opener label="Add a subname">
          {(close) => (
            <Form action="Add" onSubmit={add} onClose={close}>
              <Field label="Label" name="label" placeholder="www" />
              <AccountField label="Owner" name="owner" whenEmpty="You" />
              <p class="muted">The first time, your wallet also asks you to approve the batch registrar.</p>
            </Form>
          )}
        </Opener>
      )}
    </Section>
  );
}
