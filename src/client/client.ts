import type { ContractRunner } from "ethers";
import type { Manifest } from "../chain/manifest";
import * as approvals from "./approvals";
import { type ClientOptions, type Context, createContext } from "./context";
import * as eth from "./eth/actions";
import { getHistory } from "./history";
import * as kv from "./kv";
import * as links from "./links";
import * as listing from "./list-names";
import { listRecords } from "./list-records";
import * as mints from "./mints";
import { getPrimaryName } from "./primary-name";
import * as registering from "./register";
import * as administering from "./registrar/administer";
import * as readingRegistrars from "./registrar/read";
import * as resolving from "./resolve";
import * as takingBack from "./take-back";
import * as updating from "./update";

type Action = (context: Context, ...args: never[]) => unknown;

/** The actions, each without its first parameter. */
type Bound<Actions> = {
  [name in keyof Actions]: Actions[name] extends (context: Context, ...args: infer Args) => infer Result
    ? (...args: Args) => Result
    : never;
};

type NameActions = typeof approvals &
  typeof eth &
  typeof registering &
  typeof listing &
  typeof resolving &
  typeof links &
  typeof takingBack &
  typeof updating & {
    getHistory: typeof getHistory;
    getPrimaryName: typeof getPrimaryName;
    listRecords: typeof listRecords;
  };

/** Accounts are given by address or by name. A write resolves once its transaction is mined. */
export interface NamesteadClient extends Bound<NameActions> {
  manifest: Manifest;
  /** Who may register under a managed name, and which names are reserved. */
  registrar: Bound<typeof administering & typeof readingRegistrars>;
  /** ANSIBLE's values, and what mints may do to them. */
  kv: Bound<typeof kv>;
  /** ANSIBLE's governance and funds. */
  mints: Bound<typeof mints>;
}

/**
 * A client that speaks in names. With a provider it reads, and with a signer it also writes.
 *
 * @example
 * const client = createClient(manifest, signer);
 * await client.register("alice.test", { records: { "text.url": "https://example.com" }, primary: true });
 * await client.getAddress("Alice.Test");
 */
export function createClient(
  manifest: Manifest,
  providerOrSigner: ContractRunner,
  options?: ClientOptions,
): NamesteadClient {
  const context = createContext(manifest, providerOrSigner, options);
  const bind = <Actions extends Record<string, Action>>(actions: Actions): Bound<Actions> =>
    Object.fromEntries(
      Object.entries(actions).map(([name, action]) => [name, action.bind(undefined, context)]),
    ) as Bound<Actions>;

  return {
    ...bind({
      ...approvals,
      ...eth,
      ...registering,
      ...listing,
      ...resolving,
      ...links,
      ...takingBack,
      ...updating,
      getHistory,
      getPrimaryName,
      listRecords,
    }),
    manifest,
    registrar: bind({ ...administering, ...readingRegistrars }),
    kv: bind(kv),
    mints: bind(mints),
  };
}
