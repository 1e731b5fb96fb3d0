import { ZeroAddress } from "ethers";
import type { ComponentChildren, VNode } from "preact";
import { coinOf } from "./coins";
import { AccountLink, type AccountRef, type Stamped, StrangersText } from "./values";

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
}

/** The events of one transaction and one name, oldest first, as list items. */
export function narrate(events: Event[], registrars: string[]): VNode[] {
  const [first, last] = [events[0], events.at(-1)];
  // A registrar takes the name, gives it a clean slate, writes its records and passes it on.
  const isRegistration = registrars.includes(first?.owner?.id ?? "") && last?.__typename === "Transfer";
  const told = isRegistration
    ? events.filter(
        ({ __typename }) => !["NewOwner", "NewResolver", "VersionChanged", "Transfer"].includes(__typename),
      )
    : events;

  const sentences = told.map(describe).filter(Boolean);
  if (isRegistration && last.owner)
    sentences.unshift(
      <>
        Registered to <AccountLink account={last.owner} />
      </>,
    );
  return sentences.map((sentence, index) => <li key={index}>{sentence}</li>);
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
