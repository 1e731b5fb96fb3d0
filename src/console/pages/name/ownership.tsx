import type { VNode } from "preact";
import { registrarOf } from "../../../chain/manifest";
import { splitName } from "../../../names/hash";
import { AccountField } from "../../components/account-field";
import { type FieldReader, Form, Opener } from "../../components/form";
import { Leftovers, useLeftovers } from "../../components/leftovers";
import { type Fact, Facts, Section } from "../../components/section";
import { NameLink, registrarUrl, Time, WholeAccount } from "../../components/values";
import { useServer } from "../../data/server";
import { useTransaction } from "../../wallet/transactions";
import { useIsMe } from "../../wallet/wallet";
import type { SectionProps } from "./domain";

export function OwnershipSection({ domain, isHere }: SectionProps): VNode {
  const { name, owner, manager, resolver, state, fuses } = domain;
  const transact = useTransaction();
  const isMine = useIsMe(owner.id) && isHere && state === "active";
  const isManagedApart = manager.id !== owner.id;
  const hasRegistrar = registrarOf(useServer().manifest, name) !== undefined;
  const managerFact: Fact = ["Manager", <WholeAccount key="manager" account={manager} what="the manager" />];

  return (
    <Section title="Ownership" action={hasRegistrar && <a href={registrarUrl(name)}>Who may register</a>}>
      <Facts
        facts={[
          ["Owner", <WholeAccount key="owner" account={owner} what="the owner" />],
          ...(isManagedApart ? [managerFact] : []),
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
      {isMine && isManagedApart && (
        <button
          type="button"
          class="opener"
          onClick={() =>
            transact(`Manage ${name}`, (client) => client.reclaimName(name, owner.id, { keepRecords: true }))
          }
        >
          Become its manager
        </button>
      )}
      {isMine &&
        (fuses.includes("cannot-transfer") ? (
          <p class="hint">It cannot be transferred: that fuse is burned.</p>
        ) : (
          <Opener label="Transfer">{(close) => <TransferForm name={name} onClose={close} />}</Opener>
        ))}
    </Section>
  );
}

function TransferForm({ name, onClose }: { name: string; onClose(): void }): VNode {
  const transact = useTransaction();
  const leftovers = useLeftovers(name);
  const transfer = async (field: FieldReader): Promise<boolean> => {
    await leftovers.assertShown();
    return transact(`Transfer ${name}`, async (client) => {
      if (field("clear")) await client.deleteName(name, { beneath: true });
      return client.transfer(name, field("to"));
    });
  };

  return (
    <Form action="Transfer for good" onSubmit={transfer} onClose={onClose}>
      <AccountField label="New owner" name="to" />
      <Leftovers names={leftovers.names} offer="Delete them first" />
      <p class="muted">Its records stay as they are. Only the new owner can give it back.</p>
    </Form>
  );
}
