import { getAddress } from "ethers";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { recordField } from "../../client/records/fields";
import { Form, Opener } from "../components/form";
import { RecordInputs, type RecordRow, recordsOf } from "../components/record-inputs";
import { Empty, Facts, Section } from "../components/section";
import { AccountLink, StrangersText } from "../components/values";
import { useTransaction } from "../wallet/transactions";

export interface IndexedRecords {
  addr: { id: string } | null;
  contentHash: string | null;
  pubkey: string | null;
  name: string | null;
  textRecords: Array<{ key: string; value: string }>;
  addressRecords: Array<{ coinType: string; address: string }>;
  interfaceRecords: Array<{ interfaceID: string; implementer: string }>;
}

export const RECORD_FIELDS = `addr { id } contentHash pubkey name
  textRecords(first: 1000, orderBy: key, where: { key_not: "" }) { key value }
  addressRecords(first: 1000, orderBy: coinType, where: { coinType_not: 60 }) { coinType address }
  interfaceRecords(first: 1000) { interfaceID implementer }`;

function rowsOf(indexed: IndexedRecords | null): RecordRow[] {
  if (!indexed) return [];
  const formatted = (key: string, stored: string | null): RecordRow => [
    key,
    stored ? recordField(key).format(stored) : "",
  ];
  const rows: RecordRow[] = [
    ["address", indexed.addr ? getAddress(indexed.addr.id) : ""],
    ...indexed.textRecords.map(({ key, value }): RecordRow => [`text.${key}`, value]),
    ...indexed.addressRecords.map(({ coinType, address }) => formatted(`coin.${coinType}`, address)),
    ...indexed.interfaceRecords.map(({ interfaceID, implementer }) =>
      formatted(`interface.${interfaceID}`, implementer),
    ),
    formatted("contenthash", indexed.contentHash),
    formatted("pubkey", indexed.pubkey),
    ["name", indexed.name ?? ""],
  ];
  return rows.filter(([, value]) => value !== "");
}

export function RecordsSection({
  name,
  indexed,
  canEdit,
}: {
  name: string;
  indexed: IndexedRecords | null;
  canEdit: boolean;
}): VNode {
  const rows = rowsOf(indexed);
  const shown = (key: string, value: string): VNode =>
    key === "address" ? <AccountLink account={{ id: value }} isWhole /> : <StrangersText text={value} />;
  return (
    <Section title="Records">
      {rows.length === 0 ? (
        <Empty>It has no records.</Empty>
      ) : (
        <Facts facts={rows.map(([key, value]) => [key, shown(key, value)])} />
      )}
      {canEdit && (
        <Opener label="Edit records">
          {(close) => <RecordsForm name={name} current={rows} onClose={close} />}
        </Opener>
      )}
    </Section>
  );
}

function RecordsForm({
  name,
  current,
  onClose,
}: {
  name: string;
  current: RecordRow[];
  onClose(): void;
}): VNode {
  const transact = useTransaction();
  // Only what differs from the form's first state is sent, so that a change made elsewhere meanwhile stays.
  const [before] = useState(() => new Map(current));
  const [rows, setRows] = useState<RecordRow[]>(current.length > 0 ? current : [["address", ""]]);

  const save = async (): Promise<boolean> => {
    const removed = [...before.keys()].filter(
      (key) => !rows.some(([other, value]) => other === key && value !== ""),
    );
    const records = {
      ...Object.fromEntries(removed.map((key) => [key, null])),
      ...recordsOf(rows.filter(([key, value]) => before.get(key) !== value)),
    };
    return (
      Object.keys(records).length === 0 ||
      transact(`Update ${name}`, (client) => client.setRecords(name, records))
    );
  };

  return (
    <Form action="Save records" onSubmit={save} onClose={onClose}>
      <RecordInputs rows={rows} onChange={setRows} />
    </Form>
  );
}
