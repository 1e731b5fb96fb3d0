import type { VNode } from "preact";
import { isRented } from "../../../client/eth/tenure";
import { GRACE } from "../../../client/eth/units";
import { Form, Opener } from "../../components/form";
import { usePrice } from "../../components/price";
import { type Fact, Facts, Section } from "../../components/section";
import { Time } from "../../components/values";
import { useServer } from "../../data/server";
import { useTransaction } from "../../wallet/transactions";
import { useIsMe } from "../../wallet/wallet";
import type { Domain, SectionProps } from "./domain";

interface FormProps {
  domain: Domain;
  onClose(): void;
}

/** How long a name lasts, and whether it is wrapped. */
export function TenureSection({ domain }: SectionProps): VNode {
  const { name, state, expiry, wrapped, fuses } = domain;
  const isRent = isRented(useServer().manifest, name);
  const mayWrap = useIsMe(domain.owner.id) && state === "active" && !name.includes("[");

  const facts: Fact[] = [
    [
      state === "grace" ? "Expired" : "Expires",
      expiry === null ? "Not by itself" : <Time key="expiry" seconds={expiry} />,
    ],
    ["Wrapped", wrapped ? "Yes" : "No"],
  ];
  if (wrapped) facts.push(["Burned fuses", <Fuses key="fuses" fuses={fuses} />]);

  return (
    <Section title="Expiry and wrapping">
      <Facts facts={facts} />
      {expiry !== null && (
        <Opener label="Renew">
          {(close) =>
            isRent ? (
              <RenewForm domain={domain} onClose={close} />
            ) : (
              <ExtendForm domain={domain} onClose={close} />
            )
          }
        </Opener>
      )}
      {mayWrap && !fuses.includes("cannot-unwrap") && (
        <Opener key={wrapped} label={wrapped ? "Unwrap" : "Wrap"}>
          {(close) => <WrapForm domain={domain} onClose={close} />}
        </Opener>
      )}
    </Section>
  );
}

/** Says at the top of its page that a name has expired, and what follows from that. */
export function ExpiryNotice({
  domain: { name, state, expiry, wrapped, parent },
}: {
  domain: Domain;
}): VNode | null {
  if (state !== "grace" && state !== "lapsed") return null;
  return (
    <div class="card caution" role="note">
      {state === "grace" ? (
        <p>
          <strong>It has expired,</strong> and is kept for its owner until{" "}
          <Time seconds={(expiry ?? 0) + GRACE} />. Until someone renews it, it cannot be{" "}
          {wrapped ? "edited, transferred or unwrapped" : "transferred or wrapped"}.
        </p>
      ) : (
        <p>
          <strong>{parent?.hasLapsed ? "A name above it has lapsed." : "It has lapsed."}</strong> So{" "}
          <bdi>{name}</bdi> is nobody's, and its old records do not count.
        </p>
      )}
    </div>
  );
}

const Fuses = ({ fuses }: { fuses: string[] }): VNode => (
  <div class="buttons">
    {fuses.length === 0 && "None"}
    {fuses.map((fuse) => (
      <span key={fuse} class="badge">
        {fuse}
      </span>
    ))}
  </div>
);

function RenewForm({ domain: { name }, onClose }: FormProps): VNode {
  const transact = useTransaction();
  const { fields, paying } = usePrice(name);
  const renew = (): Promise<boolean> => transact(`Renew ${name}`, (client) => client.renew(name, paying));
  return (
    <Form action="Pay and renew" isWaiting={!paying} onSubmit={renew} onClose={onClose}>
      {fields}
      <p class="muted">The time is added to its expiry. Paying does not make it yours.</p>
    </Form>
  );
}

function ExtendForm({ domain: { name }, onClose }: FormProps): VNode {
  const transact = useTransaction();
  const renew = (): Promise<boolean> => transact(`Renew ${name}`, (client) => client.renew(name));
  return (
    <Form action="Renew" onSubmit={renew} onClose={onClose}>
      <p class="muted">
        The owner of its parent can make it last as long as the parent does. That costs only gas.
      </p>
    </Form>
  );
}

function WrapForm({ domain: { name, wrapped }, onClose }: FormProps): VNode {
  const transact = useTransaction();
  const action = wrapped ? "Unwrap" : "Wrap";
  const submit = (): Promise<boolean> =>
    transact(`${action} ${name}`, (client) => (wrapped ? client.unwrap(name) : client.wrap(name)));
  return (
    <Form action={`${action} it`} onSubmit={submit} onClose={onClose}>
      <p class="muted">
        {wrapped
          ? "Its token in the wrapper is burned, and you own the name in the registry again."
          : "It becomes an ERC-1155 token of yours, whose fuses can give up rights until it expires."}{" "}
        Its records and subnames stay.
      </p>
    </Form>
  );
}
