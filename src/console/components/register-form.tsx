import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { useTransaction } from "../wallet/transactions";
import { useWallet } from "../wallet/wallet";
import { Form } from "./form";
import { RecordInputs, type RecordRow, recordsOf } from "./record-inputs";
import { nameUrl } from "./values";

export function RegisterForm({ name }: { name: string }): VNode {
  const { connection } = useWallet();
  const transact = useTransaction();
  const { route } = useLocation();
  const [edited, setRows] = useState<RecordRow[]>();
  const rows = edited ?? [
    ["address", connection?.address ?? ""],
    ["text.url", ""],
  ];

  const register = async (field: (name: string) => string): Promise<boolean> => {
    const options = { records: { address: null, ...recordsOf(rows) }, primary: field("primary") !== "" };
    const startedAt = location.href;
    const isDone = await transact(`Register ${name}`, (client) => client.register(name, options));
    if (isDone && location.href === startedAt) route(nameUrl(name));
    return isDone;
  };

  return (
    <Form action={`Register ${name}`} onSubmit={register}>
      <RecordInputs rows={rows} onChange={setRows} />
      <label class="check">
        <input type="checkbox" name="primary" /> Make it my primary name
      </label>
    </Form>
  );
}
