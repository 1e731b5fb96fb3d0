import type { VNode } from "preact";
import { Avatar } from "../../components/avatar";
import { Field, type FieldReader, Form, Opener } from "../../components/form";
import { Empty, Loaded, Section } from "../../components/section";
import { NameLink } from "../../components/values";
import { readProfile } from "../../data/profile";
import { useLoad } from "../../data/use-load";
import { useTransaction } from "../../wallet/transactions";
import { useIsMe } from "../../wallet/wallet";

export function PrimaryNameSection({ address }: { address: string }): VNode {
  const isMe = useIsMe(address);
  const transact = useTransaction();
  const profile = useLoad(address, () => readProfile(address));
  const setPrimary = (field: FieldReader): Promise<boolean> =>
    transact("Set your primary name", (client) => client.setPrimaryName(field("name").trim() || null));

  return (
    <Section title="Primary name">
      <Loaded from={profile}>
        {({ primaryName, avatar }) =>
          primaryName ? (
            <p class="pictured">
              <Avatar of={primaryName} url={avatar} />
              <NameLink name={primaryName} />
            </p>
          ) : (
            <Empty>There is none, so apps show the address.</Empty>
          )
        }
      </Loaded>
      {isMe && (
        <Opener label="Change">
          {(close) => (
            <Form action="Set" onSubmit={setPrimary} onClose={close}>
              <Field
                label="A name that resolves to you, or nothing for none"
                name="name"
                defaultValue={profile.data?.primaryName}
                isOptional
              />
            </Form>
          )}
        </Opener>
      )}
    </Section>
  );
}
