import { column, type Entity, type Field, id, one } from "../entity";
import { NEVER } from "./names";

export const logFields = {
  blockNumber: column("Int!", "since"),
  transactionID: column("Bytes!", "transaction"),
  timestamp: column("BigInt!", "since_time"),
  sequence: column(
    "BigInt!",
    "sequence",
    "Orders the events of one chain. Ids do not, because they compare as text.",
  ),
  chainId: column("BigInt!", "chain"),
};

/** `NameWrapped` has its fuses in `number`, and a FIFS registrar's events have no expiry. */
const EXPIRY_DATE = `(case when kind = 'NameWrapped' then key::numeric else coalesce(number, ${NEVER}) end)`;

/** An interface, and a type for each kind of event. `typeColumn` names the kind in the event table. */
function family(
  name: string,
  typeColumn: string,
  shared: Record<string, Field>,
  kinds: Record<string, Record<string, Field>>,
): Entity[] {
  const fields = { id, ...shared, ...logFields };
  const rowsOf =
    (types: string[]): Entity["rows"] =>
    ({ event }) =>
      `select *, ${EXPIRY_DATE} as expiry_date, number <> 0 as flag from ${event} e where ${typeColumn} in ('${types.join("', '")}')`;

  return [
    { name, typeColumn, rows: rowsOf(Object.keys(kinds)), fields },
    ...Object.entries(kinds).map(([kind, own]) => ({
      name: kind,
      implements: name,
      rows: rowsOf([kind]),
      fields: { ...fields, ...own },
    })),
  ];
}

const owner = one("Account!", "account");
const expiryDate = column("BigInt!", "expiry_date");
const fuses = column("Int!", "number");

export const events = [
  ...family(
    "DomainEvent",
    "kind",
    { domain: one("Domain!", "subject") },
    {
      Transfer: { owner },
      NewOwner: { parentDomain: one("Domain!", "value"), owner },
      NewResolver: { resolver: one("Resolver!", "value") },
      NewTTL: { ttl: column("BigInt!", "number") },
      WrappedTransfer: { owner },
      NameWrapped: { name: column("String", "value"), fuses, owner, expiryDate },
      NameUnwrapped: { owner },
      FusesSet: { fuses },
      ExpiryExtended: { expiryDate },
    },
  ),

  ...family(
    "RegistrationEvent",
    "registration_kind",
    { registration: one("Registration!", "key") },
    {
      NameRegistered: { registrant: owner, expiryDate },
      NameRenewed: { expiryDate },
      NameTransferred: { newOwner: owner },
    },
  ),

  ...family(
    "ResolverEvent",
    "kind",
    { resolver: one("Resolver!", "subject") },
    {
      AddrChanged: { addr: owner },
      MulticoinAddrChanged: { coinType: column("BigInt!", "number"), addr: column("Bytes!", "value") },
      NameChanged: { name: column("String!", "value") },
      AbiChanged: { contentType: column("BigInt!", "number") },
      PubkeyChanged: { x: column("Bytes!", "key"), y: column("Bytes!", "value") },
      TextChanged: {
        key: column("String!", "key"),
        value: column("String", "value", "Null from ENS's older resolvers, which do not emit it."),
      },
      ContenthashChanged: { hash: column("Bytes!", "value") },
      InterfaceChanged: { interfaceID: column("Bytes!", "key"), implementer: column("Bytes!", "value") },
      AuthorisationChanged: {
        owner: column("Bytes!", "key"),
        target: column("Bytes!", "value"),
        isAuthorized: column("Boolean!", "flag"),
      },
      VersionChanged: { version: column("BigInt!", "number") },
    },
  ),
];
