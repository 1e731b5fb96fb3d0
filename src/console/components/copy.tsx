import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";

const SHOW_OUTCOME_MS = 2000;

const SHEETS = "M5.5 5.5h8v8h-8zM10.5 3V2.5h-8v8H3";
const TICK = "M3 8.5l3.5 3.5L13 4.5";

/** Browsers keep `navigator.clipboard` from pages that are served over plain http, as an intranet's often are. */
async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const fill = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.clipboardData?.setData("text/plain", text);
  };
  document.addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  if (!isCopied) throw new Error("The browser refused to copy.");
}

interface CopyProps {
  text: string;
  /** What the text is, as in "the address". */
  what: string;
  children?: ComponentChildren;
}

/** Copies `text`. It is an icon, after `children` if there are any. */
export function CopyButton({ text, what, children }: CopyProps): VNode {
  const [outcome, setOutcome] = useState<"Copied" | "Could not copy">();
  const act = async (): Promise<void> => {
    setOutcome(
      await copy(text).then(
        () => "Copied" as const,
        () => "Could not copy" as const,
      ),
    );
    setTimeout(() => setOutcome(undefined), SHOW_OUTCOME_MS);
  };
  return (
    <button type="button" class="quiet copy" title={`Copy ${what}`} aria-label={`Copy ${what}`} onClick={act}>
      {children}
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={outcome === "Copied" ? TICK : SHEETS} />
      </svg>
      <span aria-live="polite">{outcome}</span>
    </button>
  );
}

/** Shows `children`, or else `text` as code, with a button that copies `text`. */
export function Copyable({ text, what, children }: CopyProps): VNode {
  return (
    <span class="copyable">
      <span>{children ?? <code>{text}</code>}</span>
      <CopyButton text={text} what={what} />
    </span>
  );
}
