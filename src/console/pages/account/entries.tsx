import { getBytes, isHexString } from "ethers";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { isHashedLabel } from "../../../names/hash";
import { Copyable } from "../../components/copy";
import { Field, type FieldReader, Form, Opener } from "../../components/form";
import { PagedRows, Section } from "../../components/section";
import {
  AccountLink,
  type AccountRef,
  STAMP_FIELDS,
  Stamp,
  type Stamped,
  StrangersText,
  shortAddress,
} from "../../components/values";
import { graphql } from "../../data/http";
import { type PageArguments, usePaged } from "../../data/use-paged";
import { useTransaction } from "../../wallet/transactions";

interface Entry {
  id: string;
  key: string;
  keyName: string | null;
  value: string;
  text: string | null;
}

interface Change extends Entry, Stamped {
  writer: AccountRef;
}

const ENTRIES = `query ($first: Int, $orderDirection: OrderDirection, $where: AnsibleEntry_filter) {
  rows: ansibleEntries(first: $first, orderDirection: $orderDirection, where: $where) { id key keyName value text }
}`;

const CHANGES = `query ($first: Int, $orderDirection: OrderDirection, $where: AnsibleChange_filter) {
  rows: ansibleChanges(first: $first, orderBy: sequence, orderDirection: $orderDirection, where: $where) {
    id key keyName value text ${STAMP_FIELDS} writer { id primaryName }
  }
}`;

const loader =
  <T,>(query: string, account: string) =>
  async (page: PageArguments): Promise<T[]> =>
    (await graphql<{ rows: T[] }>(query, { ...page, where: { ...page.where, account } })).rows;

/** Text with control characters is as good as binary, and an input would mangle it. */
const textOf = ({ text }: Entry): string | null =>
  text === null || /[^\P{Cc}\n\t]/u.test(text) ? null : text;

const titleOf = ({ key, keyName }: Entry): string =>
  keyName && !isHashedLabel(keyName) ? keyName : shortAddress(key);

function Value({ entry }: { entry: Entry }): VNode {
  const text = textOf(entry);
  return text === null ? <code class="text">{entry.value}</code> : <StrangersText text={text} />;
}

export function EntriesSection({ address, canEdit }: { address: string; canEdit: boolean }): VNode {
  const transact = useTransaction();
  const entries = usePaged<Entry>({
    id: "entries",
    key: address,
    cursor: "id",
    load: loader(ENTRIES, address),
  });
  const [editing, setEditing] = useState<string>();

  return (
    <Section title="ANSIBLE entries">
      <PagedRows from={entries} empty="It has no entries.">
        {(rows) =>
          rows.map((entry) => (
            <li key={entry.id}>
              {canEdit && editing === entry.id ? (
                <EntryForm entry={entry} onClose={() => setEditing(undefined)} />
              ) : (
                <>
                  <div>
                    <strong>
                      <bdi>{titleOf(entry)}</bdi>
                    </strong>
                    <p>
                      <Copyable text={textOf(entry) ?? entry.value} what={titleOf(entry)}>
                        <Value entry={entry} />
                      </Copyable>
                    </p>
                  </div>
                  {canEdit && (
                    <span class="aside">
                      <button
                        type="button"
                        class="quiet"
                        aria-label={`Edit ${titleOf(entry)}`}
                        onClick={() => setEditing(entry.id)}
                      >
                        Edit
                      </button>
                      <button
                        type="button"
                        class="quiet"
                        aria-label={`Delete ${titleOf(entry)}`}
                        onClick={() =>
                          transact(`Delete ${titleOf(entry)}`, ({ kv }) => kv.remove({ hash: entry.key }))
                        }
                      >
                        Delete
                      </button>
                    </span>
                  )}
                </>
              )}
            </li>
          ))
        }
      </PagedRows>
      {canEdit && <Opener label="Add an entry">{(close) => <EntryForm onClose={close} />}</Opener>}
    </Section>
  );
}

function EntryForm({ entry, onClose }: { entry?: Entry; onClose(): void }): VNode {
  const transact = useTransaction();
  const [value, setValue] = useState(entry ? (textOf(entry) ?? entry.value) : "");

  const save = (field: FieldReader): Promise<boolean> => {
    const isHex = field("hex") !== "";
    if (isHex && !isHexString(value.trim(), true))
      throw new Error("A value in hex is 0x and an even number of hex digits.");
    return transact(`Set ${field("key")}`, ({ kv }) =>
      kv.set(entry ? { hash: entry.key } : field("key"), isHex ? getBytes(value.trim()) : value),
    );
  };

  return (
    <Form action="Save entry" onSubmit={save} onClose={onClose}>
      <Field label="Key" name="key" defaultValue={entry && titleOf(entry)} isFixed={entry !== undefined} />
      <label class="field">
        Value
        <textarea
          required
          rows={2}
          value={value}
          onInput={({ currentTarget }) => setValue(currentTarget.value)}
        />
      </label>
      <label class="check">
        <input type="checkbox" name="hex" defaultChecked={entry && textOf(entry) === null} /> It is bytes, in
        hex
      </label>
      <p class="muted">Every participant of the chain can read it, also after it is deleted.</p>
    </Form>
  );
}

export function ChangesSection({ address }: { address: string }): VNode {
  const changes = usePaged<Change>({
    id: "changes",
    key: address,
    cursor: "sequence",
    direction: "desc",
    load: loader(CHANGES, address),
  });
  return (
    <Section title="History of entries">
      <PagedRows from={changes} empty="Nothing has been written yet.">
        {(rows) =>
          rows.map((change) => (
            <li key={change.id}>
              <p>
                <strong>
                  <bdi>{titleOf(change)}</bdi>
                </strong>{" "}
                {change.value === "0x" ? (
                  "deleted"
                ) : (
                  <>
                    set to <Value entry={change} />
                  </>
                )}
                {change.writer.id !== address.toLowerCase() && (
                  <>
                    {" "}
                    by the mint <AccountLink account={change.writer} />
                  </>
                )}
              </p>
              <Stamp {...change} />
            </li>
          ))
        }
      </PagedRows>
    </Section>
  );
}
