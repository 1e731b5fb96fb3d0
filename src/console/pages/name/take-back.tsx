import { ZeroAddress } from "ethers";
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { NamesteadClient } from "../../../client/client";
import { isRented } from "../../../client/eth/tenure";
import type { TakeBackPlan } from "../../../client/take-back";
import { count } from "../../../plural";
import { AccountField } from "../../components/account-field";
import { type FieldReader, Form, Opener } from "../../components/form";
import { Excerpt, Loaded, Section } from "../../components/section";
import { AccountLink, NameLink } from "../../components/values";
import { useServer } from "../../data/server";
import { type Loading, useLoad } from "../../data/use-load";
import { useClient, useSentCount, useTransaction } from "../../wallet/transactions";
import type { SectionProps } from "./domain";

export function TakeBackSection({
  domain: { name, owner, resolver },
  canEdit,
  mayTakeBack,
}: SectionProps): VNode | null {
  const isOwned = owner.id !== ZeroAddress;
  const isRent = isRented(useServer().manifest, name);
  if (isRent && canEdit)
    return (
      <Section title="Give it up">
        <p class="muted">A rented name cannot be deleted or reclaimed. It lapses unless it is renewed.</p>
      </Section>
    );
  if (!mayTakeBack || !(isOwned || resolver)) return null;
  return (
    <Section title={canEdit ? "Give it up" : "Take it back"}>
      <p class="muted">
        Deleting frees the name and all beneath it, with their records.
        {isOwned && " Reclaiming gives it to someone else with a clean slate, as when a key is lost."}
      </p>
      {isOwned && <Opener label="Reclaim">{(close) => <ReclaimForm name={name} onClose={close} />}</Opener>}
      <Opener label="Delete">{(close) => <DeleteForm name={name} onClose={close} />}</Opener>
    </Section>
  );
}

/** Made as the connected account. It reads the chain's logs, so it is not made again with each block. */
function usePlan(
  key: unknown[],
  make: (client: NamesteadClient) => Promise<TakeBackPlan | null>,
): Loading<TakeBackPlan | null> {
  const connect = useClient();
  return useLoad(JSON.stringify(key), async () => make(await connect()), [useSentCount()]);
}

export function DeleteForm({
  name,
  beneath = false,
  onClose,
}: {
  name: string;
  beneath?: boolean;
  onClose(): void;
}): VNode {
  const transact = useTransaction();
  const plan = usePlan([name], (client) => client.planDelete(name, { beneath }));
  const title = beneath ? `Delete the subnames of ${name}` : `Delete ${name}`;
  return (
    <Form
      action="Delete for good"
      isDangerous
      isWaiting={!plan.data}
      onSubmit={() => transact(title, (client) => client.deleteName(name, { beneath }))}
      onClose={onClose}
    >
      <Plan from={plan}>
        {({ names }) => `This deletes ${count(names.length, "name")}, records included.`}
      </Plan>
    </Form>
  );
}

function ReclaimForm({ name, onClose }: { name: string; onClose(): void }): VNode {
  const transact = useTransaction();
  const [owner, setOwner] = useState<string>();
  const [keepRecords, setKeepRecords] = useState(false);
  const plan = usePlan([name, owner, keepRecords], async (client) =>
    owner ? client.planReclaim(name, owner, { keepRecords }) : null,
  );
  const reclaim = (field: FieldReader): Promise<boolean> =>
    transact(`Reclaim ${name}`, (client) => client.reclaimName(name, field("owner"), { keepRecords }));

  return (
    <Form action="Reclaim for good" isDangerous isWaiting={!plan.data} onSubmit={reclaim} onClose={onClose}>
      <AccountField label="New owner" name="owner" onAddress={setOwner} />
      <label class="check">
        <input
          type="checkbox"
          checked={keepRecords}
          onChange={({ currentTarget }) => setKeepRecords(currentTarget.checked)}
        />{" "}
        Keep its records and subnames
      </label>
      <Plan from={plan}>
        {({ names }) =>
          keepRecords
            ? "This changes its owner alone."
            : `This changes its owner, and deletes its records${names.length > 1 ? ` and ${count(names.length - 1, "subname")}` : ""}.`
        }
      </Plan>
    </Form>
  );
}

/** All that a plan touches, beneath the summary that `children` gives. */
function Plan({
  from,
  children,
}: {
  from: Loading<TakeBackPlan | null>;
  children(plan: TakeBackPlan): ComponentChildren;
}): VNode {
  return (
    <Loaded from={from}>
      {(plan) =>
        plan && (
          <div class="caution" role="note">
            <strong>{plan.names.length > 0 ? children(plan) : "There is nothing to change."}</strong>
            <Excerpt items={plan.names}>
              {({ name, owner }) => (
                <li key={name}>
                  <NameLink name={name} />, owned by <AccountLink account={{ id: owner ?? ZeroAddress }} />
                </li>
              )}
            </Excerpt>
            <Excerpt items={plan.primaryNames}>
              {({ address, name }) => (
                <li key={address}>
                  <AccountLink account={{ id: address }} /> loses the primary name <bdi>{name}</bdi>
                </li>
              )}
            </Excerpt>
            {plan.warnings.map((warning) => (
              <p key={warning}>{warning}</p>
            ))}
            <p>It can take several transactions. If it stops half way, do it again.</p>
          </div>
        )
      }
    </Loaded>
  );
}
