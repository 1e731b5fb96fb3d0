import { getAddress, ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { useState } from "preact/hooks";

export interface AccountRef {
  id: string;
  primaryName?: string | null;
}

export const nameUrl = (name: string): string => `/name/${encodeURIComponent(name)}`;

export const shortAddress = (address: string): string => `${address.slice(0, 6)}…${address.slice(-4)}`;

export function NameLink({ name }: { name: string | null }): VNode {
  if (name === null) return <span>the root</span>;
  const shown = name.replace(/\[([0-9a-f]{6})[0-9a-f]{54}([0-9a-f]{4})\]/g, "[$1…$2]");
  return (
    <a class="name" href={nameUrl(name)}>
      <bdi>{shown}</bdi>
    </a>
  );
}

export function AccountLink({ account, isWhole }: { account: AccountRef; isWhole?: boolean }): VNode {
  const address = getAddress(account.id);
  if (address === ZeroAddress) return <span class="muted">nobody</span>;
  return (
    <a href={`/account/${address}`} title={address}>
      {account.primaryName && <bdi>{account.primaryName} </bdi>}
      {(isWhole || !account.primaryName) && <code>{isWhole ? address : shortAddress(address)}</code>}
    </a>
  );
}

/** A stranger's text. It is never markup, and a link only when the whole of it is an http(s) URL. */
export function StrangersText({ text }: { text: string }): VNode {
  const isLink = /^https?:\/\/[^\s\p{C}]+$/iu.test(text) && URL.canParse(text);
  return (
    <bdi class="text">
      {isLink ? (
        <a href={text} target="_blank" rel="noopener noreferrer nofollow">
          {text}
        </a>
      ) : (
        text
      )}
    </bdi>
  );
}

export function Time({ seconds }: { seconds: string }): VNode {
  const date = new Date(Number(seconds) * 1000);
  return (
    <time dateTime={date.toJSON()}>
      {date.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}
    </time>
  );
}

export function CopyButton({ text, label }: { text: string; label: string }): VNode {
  const [outcome, setOutcome] = useState<string>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied");
    } catch {
      // Browsers keep the clipboard from pages that are served over plain http.
      setOutcome("Select it to copy");
    }
    setTimeout(() => setOutcome(undefined), 2000);
  };
  return (
    <button type="button" class="quiet" aria-live="polite" onClick={copy}>
      {outcome ?? label}
    </button>
  );
}
