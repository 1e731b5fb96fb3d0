import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Delegates } from "../../../server/console-api";
import { AccountField } from "../../components/account-field";
import { type FieldReader, Form, Opener } from "../../components/form";
import { Empty, Loaded, Section } from "../../components/section";
import { AccountLink } from "../../components/values";
import { getJson } from "../../data/http";
import { useLoad } from "../../data/use-load";
import { useSentCount, useTransaction } from "../../wallet/transactions";
import { useWallet } from "../../wallet/wallet";
import type { SectionProps } from "./domain";

export function DelegatesSection({ domain, isHere, canEdit }: SectionProps): VNode | null {
  const transact = useTransaction();
  // Finding them takes a search of the chain's logs, which a passing visitor need not cause.
  const [isAsked, setAsked] = useState(false);
  const add = (field: FieldReader): Promise<boolean> =>
    transact("Add a delegate", (client) => client.setDelegate(domain.name, field("delegate"), true));

  if (!isHere) return null;
  return (
    <Section title="Delegates">
      <p class="muted">Accounts that may edit its records for the owner.</p>
      {canEdit || isAsked ? (
        <DelegateList domain={domain} />
      ) : (
        <button type="button" class="opener" onClick={() => setAsked(true)}>
          Show delegates
        </button>
      )}
      {canEdit && (
        <Opener label="Add a delegate">
          {(close) => (
            <Form action="Add" onSubmit={add} onClose={close}>
              <AccountField label="Delegate" name="delegate" />
            </Form>
          )}
        </Opener>
      )}
    </Section>
  );
}

function DelegateList({ domain }: Pick<SectionProps, "domain">): VNode {
  const { name } = domain;
  const me = useWallet().connection?.address;
  const transact = useTransaction();
  const found = useLoad(name, () => getJson<Delegates>("/api/delegates", { name }), [
    domain.owner.id,
    useSentCount(),
  ]);

  return (
    <Loaded from={found}>
      {({ delegates }) => (
        <>
          {delegates.length === 0 && <Empty>It has none.</Empty>}
          <ul class="rows">
            {delegates.map(({ delegate, owner, active }) => (
              <li key={owner + delegate}>
                <div>
                  <AccountLink account={{ id: delegate }} /> {!active && <span class="badge">Dormant</span>}
                  {!active && (
                    <p class="hint">
                      It counts again if the name returns to <AccountLink account={{ id: owner }} />, who
                      alone can remove it.
                    </p>
                  )}
                </div>
                {owner === me && (
                  <button
                    type="button"
                    class="quiet"
                    aria-label={`Remove ${delegate}`}
                    onClick={() =>
                      transact("Remove a delegate", (client) => client.setDelegate(name, delegate, false))
                    }
                  >
                    Remove
                  </button>
                )}
              </li>
            ))}
          </ul>
        </>
      )}
    </Loaded>
  );
}
