import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Refusal } from "../../server/console-api";
import { getJson } from "../data/http";
import { useLoad } from "../data/use-load";
import { useWallet } from "../wallet/wallet";
import { AccountField } from "./account-field";
import { Form } from "./form";
import { RecordInputs, type RecordRow, recordsOf } from "./record-inputs";
import { useRegistration } from "./use-registration";
import { nameUrl } from "./values";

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
  const { route } = useLocation();
  const [owner = me, setOwner] = useState<string>();
  const [rows, setRows] = useRecordRows(owner);
  const { register, leftovers } = useRegistration(name, owner);
  const refusal = useLoad(
    JSON.stringify([name, me]),
    async () => me && (await getJson<Refusal>("/api/refusal", { name, account: me })).refusal,
  ).data;

  const submit = async (field: (name: string) => string): Promise<boolean> => {
    const startedAt = location.href;
    const isDone = await register(field, {
      records: { address: null, ...recordsOf(rows) },
      primary: field("primary") !== "",
    });
    if (isDone && location.href === startedAt && location.pathname !== nameUrl(name)) route(nameUrl(name));
    return isDone;
  };

  if (refusal)
    return (
      <p class="caution" role="alert">
        {refusal}
      </p>
    );
  return (
    <Form action={`Register ${name}`} onSubmit={submit}>
      <AccountField label="Owner" name="owner" whenEmpty="You" onAddress={setOwner} />
      <RecordInputs rows={rows} onChange={setRows} />
      {owner === me && (
        <label class="check">
          <input type="checkbox" name="primary" /> Make it my primary name
        </label>
      )}
      {leftovers}
    </Form>
  );
}
