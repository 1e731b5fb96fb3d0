import type { VNode } from "preact";
import { splitName } from "../../../names/hash";
import { parseName } from "../../../names/normalize";
import { type FieldReader, Form, Opener, wordsOf } from "../../components/form";
import { NameLink } from "../../components/values";
import { useTransaction } from "../../wallet/transactions";
import { Roster } from "./roster";

export function ReservedSection({
  tld,
  names,
  isAdmin,
}: {
  tld: string;
  names: string[];
  isAdmin: boolean;
}): VNode {
  const transact = useTransaction();
  const toName = (word: string): string => {
    const name = parseName(word.includes(".") ? word : `${word}.${tld}`);
    if (splitName(name).parent !== tld) throw new Error(`${name} is not directly under .${tld}.`);
    return name;
  };
  const reserve = (field: FieldReader): Promise<boolean> => {
    const wanted = wordsOf(field("names")).map(toName);
    return transact("Reserve names", (client) => client.registrar.reserve(wanted));
  };

  const row = (name: string): VNode => (
    <li key={name}>
      <NameLink name={name} />
      {isAdmin && (
        <button
          type="button"
          class="quiet"
          aria-label={`Release ${name}`}
          onClick={() => transact(`Release ${name}`, (client) => client.registrar.release(name))}
        >
          Release
        </button>
      )}
    </li>
  );
  return (
    <Roster
      title="Reserved names"
      lead="Only issuers and the admin may register them. One that has an owner keeps it."
      items={names}
      rows={(shown) => shown.map(row)}
    >
      {isAdmin && (
        <Opener label="Reserve names">
          {(close) => (
            <Form action="Reserve" onSubmit={reserve} onClose={close}>
              <label class="field">
                Labels or names, one on each line
                <textarea
                  name="names"
                  required
                  rows={3}
                  placeholder="payroll"
                  autocapitalize="none"
                  spellcheck={false}
                />
              </label>
            </Form>
          )}
        </Opener>
      )}
    </Roster>
  );
}
