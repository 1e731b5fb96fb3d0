import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Paying } from "../../client/eth/price";
import { isRented } from "../../client/eth/tenure";
import type { Refusal } from "../../server/console-api";
import { getJson } from "../data/http";
import { keptOrder, type Order } from "../data/orders";
import { useServer } from "../data/server";
import { useLoad } from "../data/use-load";
import { useWallet } from "../wallet/wallet";
import { AccountField } from "./account-field";
import { type FieldReader, Form } from "./form";
import { usePrice } from "./price";
import { RecordInputs, type RecordRow, recordsOf } from "./record-inputs";
import { useRegistration } from "./use-registration";
import { AccountLink, nameUrl } from "./values";

/** Rows in which the address is that of `owner`, whoever that comes to be, until another is typed or it is removed. */
function useRecordRows(owner: string): [RecordRow[], (rows: RecordRow[]) => void] {
  const [rows, setRows] = useState<Array<[key: string, value: string | null]>>([
    ["address", null],
    ["text.url", ""],
  ]);
  return [
    rows.map(([key, value]) => [key, value ?? owner]),
    (edited) =>
      setRows(edited.map(([key, value]) => [key, key === "address" && value === owner ? null : value])),
  ];
}

export function RegisterForm({ name }: { name: string }): VNode {
  const me = useWallet().connection?.address ?? "";
  const kept = keptOrder(useServer().manifest, me, name);
  const [starts, setStarts] = useState(0);
  // Only an order from before counts: the form that is sending one stays as it is.
  const begun = useMemo(kept.read, [me, name, starts]);
  const startOver = (): void => {
    kept.forget();
    setStarts(starts + 1);
  };
  return begun ? <ResumeForm name={name} order={begun} onClose={startOver} /> : <NewForm name={name} />;
}

/** Registers as ordered, and then goes to the name's page. An order for a rented name is kept until it is done. */
function useOrder(
  name: string,
  owner: string,
): { place(order: Order, paying?: Paying): Promise<boolean>; leftovers: VNode } {
  const kept = keptOrder(useServer().manifest, useWallet().connection?.address ?? "", name);
  const { route } = useLocation();
  const { register, leftovers } = useRegistration(name, owner);

  return {
    leftovers,
    async place(order, paying) {
      const startedAt = location.href;
      const { fields, ...options } = order;
      // The SDK asks this just before it commits.
      const confirm = (): boolean => {
        kept.keep(order);
        return true;
      };
      const renting = paying && { ...paying, confirm, store: localStorage };
      if (!(await register((field) => fields[field] ?? "", { ...options, ...renting }))) return false;

      if (paying) kept.forget();
      if (location.href === startedAt && location.pathname !== nameUrl(name)) route(nameUrl(name));
      return true;
    },
  };
}

function NewForm({ name }: { name: string }): VNode {
  const me = useWallet().connection?.address ?? "";
  const isRent = isRented(useServer().manifest, name);
  const [owner = me, setOwner] = useState<string>();
  const [rows, setRows] = useRecordRows(owner);
  const { place, leftovers } = useOrder(name, owner);
  const { fields, paying } = usePrice(isRent ? name : null);
  const refusal = useLoad(
    JSON.stringify([name, me]),
    async () => me && (await getJson<Refusal>("/api/refusal", { name, account: me })).refusal,
  ).data;

  const submit = (field: FieldReader): Promise<boolean> => {
    const order = {
      fields: { owner: field("owner"), clear: field("clear") },
      records: { address: null, ...recordsOf(rows) },
      primary: field("primary") !== "",
      duration: paying?.duration,
    };
    return place(order, paying);
  };

  if (refusal)
    return (
      <p class="caution" role="alert">
        {refusal}
      </p>
    );
  return (
    <Form action={`Register ${name}`} isWaiting={isRent && !paying} onSubmit={submit}>
      {isRent && fields}
      <AccountField label="Owner" name="owner" whenEmpty="You" onAddress={setOwner} />
      <RecordInputs rows={rows} onChange={setRows} />
      {owner === me && (
        <label class="check">
          <input type="checkbox" name="primary" /> Make it my primary name
        </label>
      )}
      {leftovers}
      {isRent && (
        <p class="muted">
          It takes two transactions, a minute apart, so that nobody can snatch the name. You pay with the
          second. If this page is closed meanwhile, come back to finish.
        </p>
      )}
    </Form>
  );
}

function ResumeForm({ name, order, onClose }: { name: string; order: Order; onClose(): void }): VNode {
  const me = useWallet().connection?.address ?? "";
  const owner = order.fields.owner || me;
  const { place, leftovers } = useOrder(name, owner);
  const { fields, paying } = usePrice(name, order.duration);
  const submit = (field: FieldReader): Promise<boolean> =>
    place({ ...order, fields: { ...order.fields, clear: field("clear") } }, paying);

  return (
    <div class="stack">
      <Form action="Finish registering" isWaiting={!paying} onSubmit={submit}>
        <p>
          You began to register it for <AccountLink account={{ id: owner }} />, and have not paid yet. It goes
          on with the same records, and from the same commitment if that is less than a day old.
        </p>
        {fields}
        {leftovers}
      </Form>
      <div>
        <button type="button" class="quiet" onClick={onClose}>
          Start over
        </button>
      </div>
    </div>
  );
}
