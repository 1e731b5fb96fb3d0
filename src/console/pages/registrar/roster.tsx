import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { Filter } from "../../components/form";
import { Empty, Section } from "../../components/section";

const MOST_SHOWN = 20;

interface RosterProps {
  title: string;
  lead: string;
  items: string[];
  rows(shown: string[]): ComponentChildren;
  children: ComponentChildren;
}

/** A list that came whole and may be long. Its start is shown, and a filter finds the rest. */
export function Roster({ title, lead, items, rows, children }: RosterProps): VNode {
  const [text, setText] = useState("");
  const matches = items.filter((item) => item.toLowerCase().includes(text.trim().toLowerCase()));
  return (
    <Section
      title={items.length > 0 ? `${title} (${items.length.toLocaleString()})` : title}
      action={
        (items.length > MOST_SHOWN || text) && (
          <Filter label={`Filter ${title.toLowerCase()}`} text={text} onText={setText} />
        )
      }
    >
      <p class="muted">{lead}</p>
      {matches.length === 0 ? (
        <Empty>There are none.</Empty>
      ) : (
        <ul class="rows">{rows(matches.slice(0, MOST_SHOWN))}</ul>
      )}
      {matches.length > MOST_SHOWN && (
        <Empty>The filter finds the other {(matches.length - MOST_SHOWN).toLocaleString()}.</Empty>
      )}
      {children}
    </Section>
  );
}
