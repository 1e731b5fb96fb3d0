import { getAddress } from "ethers";
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { recordField } from "../../../client/records/fields";
import { useMayShow } from "../../components/avatar";
import { coinOf } from "../../components/coins";
import { Copyable } from "../../components/copy";
import { Form, Opener } from "../../components/form";
import { RecordInputs, type RecordRow, recordsOf } from "../../components/record-inputs";
import { Empty, Facts, Section } from "../../components/section";
import { StrangersText, WholeAccount } from "../../components/values";
import { useTransaction } from "../../wallet/transactions";
import { useIsMe } from "../../wallet/wallet";
import type { IndexedRecords, SectionProps } from "./domain";

interface ShownRecord {
  key: string;
  value: string;
  /** What it is called, if not by its key. */
  term?: ComponentChildren;
}

function recordsIn(indexed: IndexedRecords | null): ShownRecord[] {
  if (!indexed) return [];
  const formatted = (key: string, stored: string | null): ShownRecord => ({
    key,
    value: stored ? recordField(key).format(stored) : "",
  });
  return [
    { key: "address", value: indexed.addr ? getAddress(indexed.addr.id) : "", term: "Address" },
    ...indexed.addressRecords.map(({ coinType, address }) => {
      const { key, symbol, name } = coinOf(coinType);
      return { ...formatted(key, address), term: <span title={name}>{symbol}</span> };
    }),
    ...indexed.textRecords.map(({ key, value }) => ({ key: `text.${key}`, value })),
    ...indexed.interfaceRecords.map(({ interfaceID, implementer }) =>
      formatted(`interface.${interfaceID}`, implementer),
    ),
    formatted("contenthash", indexed.contentHash),
    formatted("pubkey", indexed.pubkey),
    { key: "name", value: indexed.name ?? "" },
  ].filter(({ value }) => value !== "");
}

function Value({ record: { key, value } }: { record: ShownRecord }): VNode {
  const mayShow = useMayShow();
  if (key === "address") return <WholeAccount account={{ id: value }} what="the address" />;
  const isText = key.startsWith("text.") || key === "name";
  return (
    <>
      <Copyable text={value} what={key}>
        {isText ? (
          <StrangersText text={value} />
        ) : (
          <code>
            <StrangersText text={value} />
          </code>
        )}
      </Copyable>
      {key === "text.avatar" && !mayShow(value) && (
        <p class="hint">This server shows no pictures from there.</p>
      )}
    </>
  );
}

export function RecordsSection({ domain, isHere, canEdit }: SectionProps): VNode {
  const { name, resolver, resolvedAddress } = domain;
  const transact = useTransaction();
  const records = recordsIn(resolver);
  const canBePrimary =
    useIsMe(resolvedAddress?.id ?? "") &&
    isHere &&
    resolvedAddress?.primaryName !== name &&
    !name.includes("[");

  return (
    <Section
      title="Records"
      action={
        canBePrimary && (
          <button
            type="button"
            class="quiet"
            onClick={() => transact(`Make ${name} primary`, (client) => client.setPrimaryName(name))}
          >
            Make it my primary name
          </button>
        )
      }
    >
      {records.length === 0 ? (
        <Empty>It has no records.</Empty>
      ) : (
        <Facts
          facts={records.map((record) => [
            record.term ?? record.key,
            <Value key={record.key} record={record} />,
          ])}
        />
      )}
      {canEdit && (
        <Opener label="Edit records">
          {(close) => (
            <RecordsForm
              name={name}
              current={records.map(({ key, value }) => [key, value])}
              onClose={close}
            />
          )}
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
      ...recordsOf(rows, before),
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
