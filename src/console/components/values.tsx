import { getAddress, ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { GENESIS_TRANSACTION } from "../../chain/genesis-record";
import { Copyable, CopyButton } from "./copy";

/** The fields that every event in the index has. */
export interface Stamped {
  sequence: string;
  timestamp: string;
  transactionID: string;
  blockNumber: number;
}

export const STAMP_FIELDS = "sequence timestamp transactionID blockNumber";

export interface AccountRef {
  id: string;
  primaryName?: string | null;
}

export const nameUrl = (name: string): string => `/name/${encodeURIComponent(name)}`;

export const registrarUrl = (name: string): string => `/registrar/${encodeURIComponent(name)}`;

export const shortAddress = (address: string): string => `${address.slice(0, 6)}…${address.slice(-4)}`;

export function NameLink({ name }: { name: string | null }): VNode {
  if (name === null) return <span>the root</span>;
  const shown = name
    .replace(/\[([0-9a-f]{6})[0-9a-f]{54}([0-9a-f]{4})\]/g, "[$1…$2]")
    .replace(/^([0-9a-f]{4})[0-9a-f]{32}([0-9a-f]{4}\.addr\.reverse)$/, "$1…$2");
  return (
    <a class="name" href={nameUrl(name)}>
      <bdi>{shown}</bdi>
    </a>
  );
}

export function AccountLink({ account }: { account: AccountRef }): VNode {
  const address = getAddress(account.id);
  if (address === ZeroAddress) return <span class="muted">nobody</span>;
  return (
    <a href={`/account/${address}`} title={address}>
      {account.primaryName ? <bdi>{account.primaryName}</bdi> : <code>{shortAddress(address)}</code>}
    </a>
  );
}

/** An account with all of its address, and a button that copies that. */
export function WholeAccount({ account, what }: { account: AccountRef; what: string }): VNode {
  const address = getAddress(account.id);
  if (address === ZeroAddress) return <span class="muted">Nobody</span>;
  return (
    <div>
      {account.primaryName && (
        <p>
          <AccountLink account={account} />
        </p>
      )}
      <Copyable text={address} what={what}>
        <a href={`/account/${address}`}>
          <code>{address}</code>
        </a>
      </Copyable>
    </div>
  );
}

/** A stranger's text, cut short until all is asked for. It is never markup, and a link only when the whole of it is an http(s) URL. */
export function StrangersText({ text }: { text: string }): VNode {
  const [isOpen, setOpen] = useState(false);
  const isLink = /^https?:\/\/[^\s\p{C}]+$/iu.test(text) && URL.canParse(text);
  // Nobody reads a picture's bytes.
  const room = text.startsWith("data:") ? 20 : 240;
  const shown = isOpen || text.length <= room ? text : `${[...text].slice(0, room).join("")}…`;
  return (
    <>
      <bdi class="text">
        {isLink ? (
          <a href={text} target="_blank" rel="noopener noreferrer nofollow">
            {shown}
          </a>
        ) : (
          shown
        )}
      </bdi>
      {shown !== text && (
        <button type="button" class="quiet inline" onClick={() => setOpen(true)}>
          Show all
        </button>
      )}
    </>
  );
}

export function Time({ seconds }: { seconds: string | number }): VNode {
  // Most genesis files leave their block's time at zero.
  if (Number(seconds) === 0) return <span>At genesis</span>;
  const date = new Date(Number(seconds) * 1000);
  // The wrapper counts much further than a Date does.
  if (Number.isNaN(date.getTime())) return <span>the end of time</span>;
  return (
    <time dateTime={date.toJSON()}>
      {date.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}
    </time>
  );
}

/** When something happened, and in which transaction. */
export function Stamp({ timestamp, transactionID, blockNumber }: Stamped): VNode {
  return (
    <span class="aside stamp">
      <Time seconds={timestamp} />
      {transactionID !== GENESIS_TRANSACTION && (
        <CopyButton text={transactionID} what={`transaction ${transactionID}, of block ${blockNumber}`}>
          <code>{shortAddress(transactionID)}</code>
        </CopyButton>
      )}
    </span>
  );
}
