import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { Filter } from "../components/form";
import { NameList } from "../components/name-list";
import { OwnedNames } from "../components/owned-names";
import { Page, Section } from "../components/section";
import { useSettled } from "../data/use-settled";
import { useWallet } from "../wallet/wallet";
import { PrimaryNameSection } from "./account/primary-name";

export function MyNames(): VNode {
  const { connection, dialog } = useWallet();
  return (
    <Page title="My names">
      {connection ? (
        <Names key={connection.address} address={connection.address} />
      ) : (
        <div class="card buttons">
          <button type="button" class="primary" onClick={() => dialog.current?.showModal()}>
            Connect a wallet
          </button>
          <span class="muted">Its names will show here.</span>
        </div>
      )}
    </Page>
  );
}

function Names({ address }: { address: string }): VNode {
  const { path, url, route } = useLocation();
  const [text, setText] = useState("");
  const fragment = useSettled(text.trim().toLowerCase());
  const isNot = (role: string): object => ({ or: [{ [role]: null }, { [`${role}_not`]: address }] });
  const narrow = (next: string): void => {
    setText(next);
    // Back to the first page, since the matches may lie before this one.
    if (url !== path) route(path, true);
  };

  return (
    <div class="columns">
      <Section title="Names you own" action={<Filter label="Filter" text={text} onText={narrow} />}>
        <OwnedNames
          owner={address}
          filter={fragment ? { name_contains: fragment } : {}}
          empty={
            fragment
              ? "None of your names contains that."
              : "You own no names. Search for one to register it."
          }
        />
      </Section>
      <div>
        <PrimaryNameSection address={address} />
        <Section title="Others' names that resolve to you">
          <NameList
            id="resolving"
            filter={{
              resolvedAddress: address,
              owner_not: address,
              and: ["registrant", "wrappedOwner"].map(isNot),
            }}
            empty="There are none."
          />
        </Section>
      </div>
    </div>
  );
}
