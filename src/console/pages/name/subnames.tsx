import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { AccountField } from "../../components/account-field";
import { Field, Form, Opener } from "../../components/form";
import { NameList } from "../../components/name-list";
import { Section } from "../../components/section";
import { useRegistration } from "../../components/use-registration";
import { useMayTakeBack } from "../../data/rights";
import type { SectionProps } from "./domain";
import { DeleteForm } from "./take-back";

export function SubnamesSection({
  domain: { id, name, owner, subdomainCount, wrapped, fuses },
  canEdit,
  isHere,
}: SectionProps): VNode {
  const mayClear = useMayTakeBack(isHere && subdomainCount > 0 ? name : "", owner.id, true);
  const mayAdd = !fuses.includes("cannot-create-subdomain");
  return (
    <Section title={subdomainCount > 0 ? `Subnames (${subdomainCount.toLocaleString()})` : "Subnames"}>
      <NameList id="subnames" filter={{ parent: id }} empty="It has no subnames." withOwnerless />
      {canEdit && !mayAdd && <p class="hint">It can get no new subnames: that fuse is burned.</p>}
      {canEdit && mayAdd && (
        <Opener label="Add a subname">
          {(close) => <SubnameForm parent={name} isWrapped={wrapped} onClose={close} />}
        </Opener>
      )}
      {mayClear && (
        <Opener label="Delete all subnames">
          {(close) => <DeleteForm name={name} beneath onClose={close} />}
        </Opener>
      )}
    </Section>
  );
}

function SubnameForm({
  parent,
  isWrapped,
  onClose,
}: {
  parent: string;
  isWrapped: boolean;
  onClose(): void;
}): VNode {
  const [label, setLabel] = useState("");
  const { register, leftovers } = useRegistration(label && `${label}.${parent}`);
  return (
    <Form action="Add" onSubmit={register} onClose={onClose}>
      <Field label="Label" name="label" placeholder="www" onText={(text) => setLabel(text.trim())} />
      <AccountField label="Owner" name="owner" whenEmpty="You" />
      {leftovers}
      <p class="muted">
        {isWrapped
          ? "It is wrapped too, which takes three transactions."
          : "The first time, your wallet also asks you to approve the batch registrar."}
      </p>
    </Form>
  );
}
