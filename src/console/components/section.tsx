import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Loading } from "../data/use-load";
import type { Paged } from "../data/use-paged";
import { useId } from "./use-id";

interface PageProps {
  title: string;
  picture?: VNode;
  /** Follows the title, on its line. */
  beside?: ComponentChildren;
  lead?: ComponentChildren;
  children: ComponentChildren;
}

export function Page({ title, picture, beside, lead, children }: PageProps): VNode {
  useEffect(() => {
    document.title = `${title} · Namestead`;
  }, [title]);
  return (
    <>
      <div class="page-title">
        {picture}
        <div>
          <div class="buttons">
            <h1>
              <bdi>{title}</bdi>
            </h1>
            {beside}
          </div>
          {lead && <p class="muted">{lead}</p>}
        </div>
      </div>
      {children}
    </>
  );
}

export function Section({
  title,
  action,
  children,
}: {
  title: string;
  action?: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  const id = useId();
  return (
    <section aria-labelledby={id}>
      <div class="section-title">
        <h2 id={id}>{title}</h2>
        {action}
      </div>
      {children}
    </section>
  );
}

export const Empty = ({ children }: { children: ComponentChildren }): VNode => (
  <p class="empty">{children}</p>
);

/** Shows what has loaded, or else that it is loading or has failed. */
export function Loaded<T>({
  from,
  children,
}: {
  from: Loading<T>;
  children: (data: T) => ComponentChildren;
}): VNode {
  return (
    <>
      {from.error && (
        <p class="problem" role="alert">
          {from.error}
        </p>
      )}
      {from.data !== undefined ? children(from.data) : !from.error && <p class="empty loading">Loading…</p>}
    </>
  );
}

export function PagedRows<T>({
  from,
  empty,
  children,
}: {
  from: Loading<Paged<T>>;
  empty: string;
  children: (rows: T[]) => ComponentChildren;
}): VNode {
  return (
    <Loaded from={from}>
      {({ rows, previous, next }) => (
        <>
          {rows.length === 0 ? <Empty>{empty}</Empty> : <ul class="rows">{children(rows)}</ul>}
          {(previous || next) && (
            <nav class="pager" aria-label="Pages">
              {previous && (
                <a href={previous} rel="prev">
                  ← Previous
                </a>
              )}
              {next && (
                <a href={next} rel="next">
                  Next →
                </a>
              )}
            </nav>
          )}
        </>
      )}
    </Loaded>
  );
}

const EXCERPT_LENGTH = 8;

/** The start of a list, and the rest on request. */
export function Excerpt<T>({ items, children }: { items: T[]; children: (item: T) => VNode }): VNode | null {
  const [isOpen, setOpen] = useState(false);
  const shown = isOpen ? items : items.slice(0, EXCERPT_LENGTH);
  if (items.length === 0) return null;
  return (
    <ul class="excerpt">
      {shown.map(children)}
      {shown.length < items.length && (
        <li>
          <button type="button" class="quiet inline" onClick={() => setOpen(true)}>
            Show {(items.length - shown.length).toLocaleString()} more
          </button>
        </li>
      )}
    </ul>
  );
}

export type Fact = [term: ComponentChildren, value: ComponentChildren];

/** Terms and their values, side by side where there is room. */
export function Facts({ facts }: { facts: Fact[] }): VNode {
  return (
    <dl>
      {facts.map(([term, value], index) => (
        <div key={index}>
          <dt>
            <bdi>{term}</bdi>
          </dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
