import { ZeroAddress } from "ethers";
import type { ComponentChildren, VNode } from "preact";
import { fusesIn } from "../../client/eth/fuse-names";
import { coinOf } from "./coins";
import { AccountLink, type AccountRef, type Stamped, StrangersText, Time } from "./values";

export interface Event extends Stamped {
  __typename: string;
  domain?: { name: string | null };
  subject?: { domain: { name: string | null } | null };
  owner?: AccountRef;
  addr?: AccountRef;
  resolver?: { address: string };
  ttl?: string;
  coinType?: string;
  bytes?: string;
  key?: string;
  value?: string | null;
  claimed?: string;
  fuses?: number;
  expiryDate?: string;
}

const CLEAN_SLATE = ["NewResolver", "VersionChanged"];
const HANDOVERS = [
  "NewOwner",
  "Transfer",
  "NameRegistered",
  "NameTransferred",
  "WrappedTransfer",
  "NameWrapped",
  "NameUnwrapped",
];

/** The events of one transaction and one name, oldest first, as list items. */
export function narrate(events: Event[], registrars: string[]): VNode[] {
  const summary = summarize(events, registrars);
  const told = events.filter(({ __typename }) => !summary?.covers.includes(__typename));
  const sentences = [summary?.sentence, ...told.map(describe)].filter(Boolean);
  return sentences.map((sentence, index) => <li key={index}>{sentence}</li>);
}

/** One sentence for a name that passes through contracts' hands, and the types of event that it stands for. */
function summarize(events: Event[], registrars: string[]): { sentence: VNode; covers: string[] } | undefined {
  const lastOf = (...types: string[]): Event | undefined =>
    events.findLast(({ __typename }) => types.includes(__typename));
  const wrapping = lastOf("NameWrapped", "NameUnwrapped");
  const lease = lastOf("NameRegistered");
  // A registrar takes the name, gives it a clean slate, writes its records and passes it on.
  const isPassedOn =
    registrars.includes(events[0]?.owner?.id ?? "") && events.at(-1)?.__typename === "Transfer";

  const owner = (wrapping ?? lastOf(...HANDOVERS))?.owner;
  if (!owner || !(lease || isPassedOn || wrapping)) return undefined;
  const to = <AccountLink account={owner} />;
  if (lease || isPassedOn) {
    const until = lease?.expiryDate && (
      <>
        {" "}
        until <Time seconds={lease.expiryDate} />
      </>
    );
    return {
      sentence: (
        <>
          Registered to {to}
          {until}
        </>
      ),
      covers: [...HANDOVERS, ...CLEAN_SLATE],
    };
  }
  return {
    sentence: (
      <>
        {wrapping?.__typename === "NameWrapped" ? "Wrapped for" : "Unwrapped to"} {to}
      </>
    ),
    covers: HANDOVERS,
  };
}

function describe({
  __typename: type,
  owner,
  addr,
  resolver,
  ttl,
  coinType,
  bytes,
  key,
  value,
  claimed,
  fuses,
  expiryDate,
}: Event): ComponentChildren {
  if (owner?.id === ZeroAddress) return "Left without an owner";
  if (owner)
    return (
      <>
        {type === "NewOwner" ? "Assigned" : "Transferred"} to <AccountLink account={owner} />
      </>
    );
  if (addr)
    return addr.id === ZeroAddress ? (
      "Address removed"
    ) : (
      <>
        Address set to <AccountLink account={addr} />
      </>
    );
  if (resolver) return resolver.address === ZeroAddress ? "Resolver removed" : "Resolver set";
  if (expiryDate)
    return (
      <>
        {type === "NameRenewed" ? "Renewed" : "Wrapped"} until <Time seconds={expiryDate} />
      </>
    );
  if (fuses !== undefined) return `Burned fuses: ${fusesIn(fuses).join(", ") || "none"}`;
  if (ttl) return `TTL set to ${ttl} seconds`;
  // Coin 60 is the address, which has an event of its own.
  if (coinType)
    return coinType !== "60" && `${coinOf(coinType).symbol} address ${bytes === "0x" ? "removed" : "set"}`;
  if (claimed !== undefined)
    return claimed ? (
      <>
        Claims the name <StrangersText text={claimed} />
      </>
    ) : (
      "Claims no name"
    );
  if (key !== undefined)
    return (
      <>
        <bdi>text.{key}</bdi>{" "}
        {value ? (
          <>
            set to <StrangersText text={value} />
          </>
        ) : value === "" ? (
          "removed"
        ) : (
          "changed"
        )}
      </>
    );
  return type === "VersionChanged" ? "Records cleared" : type.replace("Changed", " changed");
}
