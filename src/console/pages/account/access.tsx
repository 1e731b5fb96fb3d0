import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { MintAccess } from "../../../client/kv";
import type { AccessSettings } from "../../../server/console-api";
import { Loaded, Section } from "../../components/section";
import { AccountLink } from "../../components/values";
import { getJson } from "../../data/http";
import { useLoad } from "../../data/use-load";
import { useTransaction } from "../../wallet/transactions";

const LEVELS: Record<string, MintAccess> = {
  "Write and delete": { canWrite: true, canDelete: true },
  "Write only": { canWrite: true, canDelete: false },
  "Delete only": { canWrite: false, canDelete: true },
  Nothing: { canWrite: false, canDelete: false },
};

const AS_DEFAULT = "As the default";

const levelOf = ({ canWrite, canDelete }: MintAccess): string =>
  Object.keys(LEVELS).find(
    (level) => LEVELS[level]?.canWrite === canWrite && LEVELS[level]?.canDelete === canDelete,
  ) ?? "";

export function AccessSection({ address, canEdit }: { address: string; canEdit: boolean }): VNode {
  const access = useLoad(address, () => getJson<AccessSettings>(`/api/access/${address}`));
  return (
    <Section title="What mints may do">
      <Loaded from={access}>
        {(settings) => (
          <ul class="rows">
            <AccessRow level={levelOf(settings.default)} canEdit={canEdit}>
              By default
            </AccessRow>
            {settings.mints
              .filter(({ mint }) => mint !== address)
              .map(({ mint, isOverride, ...allowed }) => (
                <AccessRow
                  key={mint}
                  mint={mint}
                  level={isOverride ? levelOf(allowed) : AS_DEFAULT}
                  canEdit={canEdit}
                >
                  <AccountLink account={{ id: mint }} />
                </AccessRow>
              ))}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}

/** Choosing does not send: arrow keys pass through every level on the way. */
function AccessRow({
  mint,
  level,
  canEdit,
  children,
}: {
  mint?: string;
  level: string;
  canEdit: boolean;
  children: ComponentChildren;
}): VNode {
  const transact = useTransaction();
  const [chosen, setChosen] = useState<string>();
  const save = (): Promise<boolean> =>
    transact("Change what mints may do", ({ kv }) => {
      const access = LEVELS[chosen ?? level];
      return access ? kv.setAccess(access, mint) : kv.clearAccess(mint ?? "");
    });

  return (
    <li>
      <span>{children}</span>
      <span class="aside">
        {canEdit ? (
          <select
            aria-label={mint ? `Access of ${mint}` : "Default access"}
            value={chosen ?? level}
            onChange={({ currentTarget }) => setChosen(currentTarget.value)}
          >
            {[...(mint ? [AS_DEFAULT] : []), ...Object.keys(LEVELS)].map((option) => (
              <option key={option}>{option}</option>
            ))}
          </select>
        ) : (
          level
        )}
        {canEdit && chosen !== undefined && chosen !== level && (
          <button type="button" class="primary" onClick={save}>
            Save
          </button>
        )}
      </span>
    </li>
  );
}
