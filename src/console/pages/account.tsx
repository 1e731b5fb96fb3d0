import { ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { useRoute } from "preact-iso";
import { parseAddress } from "../../names/address";
import { namehash } from "../../names/hash";
import { Field, Form, Opener } from "../components/form";
import { NameList } from "../components/name-list";
import { Empty, Loaded, Page, Section } from "../components/section";
import { NameLink } from "../components/values";
import { graphql } from "../data/http";
import { useLoad } from "../data/use-load";
import { useTransaction } from "../wallet/transactions";
import { useIsMe } from "../wallet/wallet";
import { AccessSection } from "./account-access";
import { ChangesSection, EntriesSection } from "./account-entries";

const QUERY = "query ($id: String!) { account(id: $id) { primaryName } }";

export function Account(): VNode {
  const input = useRoute().params.address ?? "";
  const isMe = useIsMe(input);
  const found = useLoad(input, async () => {
    const address = parseAddress(input);
    const { account } = await graphql<{ account: { primaryName: string | null } | null }>(QUERY, {
      id: address,
    });
    return { address, primaryName: account?.primaryName ?? null };
  });

  const isGlobals = input === ZeroAddress;
  const title = isGlobals ? "Globals" : (found.data?.primaryName ?? (isMe ? "Your account" : "Account"));
  return (
    <Page title={title} lead={<code>{found.data?.address ?? input}</code>}>
      <Loaded from={found}>
        {({ address, primaryName }) => (
          <div class="columns" key={address}>
            <div>
              {!isGlobals && <NamesSections address={address} primaryName={primaryName} isMe={isMe} />}
              <EntriesSection address={address} canEdit={isMe} />
            </div>
            <div>
              {!isGlobals && <AccessSection address={address} canEdit={isMe} />}
              <ChangesSection address={address} />
            </div>
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function NamesSections({
  address,
  primaryName,
  isMe,
}: {
  address: string;
  primaryName: string | null;
  isMe: boolean;
}): VNode {
  const transact = useTransaction();
  const setPrimary = (field: (name: string) => string): Promise<boolean> =>
    transact("Set your primary name", (client) => client.setPrimaryName(field("name").trim() || null));
  return (
    <>
      <Section title="Primary name">
        {primaryName ? (
          <p>
            <NameLink name={primaryName} />
          </p>
        ) : (
          <Empty>It has no primary name.</Empty>
        )}
        {isMe && (
          <Opener label="Change">
            {(close) => (
              <Form action="Set" onSubmit={setPrimary} onClose={close}>
                <Field
                  label="A name that resolves to you, or nothing for none"
                  name="name"
                  defaultValue={primaryName ?? ""}
                  isOptional
                />
              </Form>
            )}
          </Opener>
        )}
      </Section>
      <Section title="Names">
        <NameList
          id="names"
          filter={{ owner: address, parent_not: namehash("addr.reverse") }}
          empty="It owns no names."
        />
      </Section>
    </>
  );
}
