import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { useTransaction } from "../wallet/transactions";
import { useWallet } from "../wallet/wallet";
import { AccountField } from "./account-field";
import { Form } from "./form";
import { RecordInputs, type RecordRow, recordsOf } from "./record-inputs";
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
  const transact = useTransaction();
  const { route } = useLocation();
  const [owner = me, setOwner] = useState<string>();
  const [rows, setRows] = useRecordRows(owner);

  const register = async (field: (name: string) => string): Promise<boolean> => {
    const options = {
      owner: field("owner") || undefined,
      records: { address: null, ...recordsOf(rows) },
      primary: field("primary") !== "",
    };
    const startedAt = location.href;
    const isDone = await transact(`Register ${name}`, (client) => client.register(name, options));
    if (isDone && location.href === startedAt && location.pathname !== nameUrl(name)) route(nameUrl(name));
    return isDone;
  };

  return (
    <Form action={`Register ${name}`} onSubmit={register}>
      <AccountField label="Owner" name="owner" whenEmpty="You" onAddress={setOwner} />
      <RecordInputs rows={rows} onChange={setRows} />
      {owner === me && (
        <label class="check">
          <input type="checkbox" name="primary" /> Make it my primary name
        </label>
      )}
    </Form>
  );
}
