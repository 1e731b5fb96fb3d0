import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { AccountField } from "../../components/account-field";
import { Field, Form, Opener } from "../../components/form";
import { NameList } from "../../components/name-list";
import { Section } from "../../components/section";
import { useRegistration } from "../../components/use-registration";
import type { SectionProps } from "./domain";
import { DeleteForm } from "./take-back";

export function SubnamesSection({
  domain: { id, name, subdomainCount },
  canEdit,
  mayTakeBack,
}: SectionProps): VNode {
  return (
    <Section title={subdomainCount > 0 ? `Subnames (${subdomainCount.toLocaleString()})` : "Subnames"}>
      <NameList id="subnames" filter={{ parent: id }} empty="It has no subnames." withOwnerless />
      {canEdit && (
        <Opener label="Add a subname">{(close) => <SubnameForm parent={name} onClose={close} />}</Opener>
      )}
      {mayTakeBack && subdomainCount > 0 && (
        <Opener label="Delete all subnames">
          {(close) => <DeleteForm name={name} beneath onClose={close} />}
        </Opener>
      )}
    </Section>
  );
}

function SubnameForm({ parent, onClose }: { parent: string; onClose(): void }): VNode {
  const [label, setLabel] = useState("");
  const { register, leftovers } = useRegistration(label && `${label}.${parent}`);
  return (
    <Form action="Add" onSubmit={register} onClose={onClose}>
      <Field label="Label" name="label" placeholder="www" onText={(text) => setLabel(text.trim())} />
      <AccountField label="Owner" name="owner" whenEmpty="You" />
      {leftovers}
      <p class="muted">The first time, your wallet also asks you to approve the batch registrar.</p>
    </Form>
  );
}
