import { ZeroAddress } from "ethers";
import { FIFSRegistrar__factory } from "../../chain/contracts";
import { type Job, type Limits, type Stage, sum } from "../../chain/send/batches";
import { type CallItem, CHANGE_SLOT, FILL_SLOT, multicallJob } from "../../chain/send/multicall";
import type { Context } from "../../client/context";
import { publicResolverOf } from "../../client/survey/holdings";
import { groupBy } from "../../group-by";
import { isHashedLabel, labelhash, labelsOf } from "../../names/hash";
import type { Change } from "../plan/changes";
import { registrarFor } from "../plan/checks";
import { chooseRoutes, type Route } from "../plan/creation-paths";
import { writeCost } from "../plan/gas-forecasts";
import type { Rights } from "../plan/rights";
import { callItem, registrationItem, registrationJob, subnameJob } from "./contract-calls";
import { creatingWrapped, handingOverWrapped, pointingWrapped } from "./wrapper-calls";

const fifs = FIFSRegistrar__factory.createInterface();

export interface Schedule {
  stages: Stage[];
  /** The new names whose labels cannot be emitted. */
  unlabelled: string[];
}

/**
 * Puts the changes in an order that is safe to interrupt anywhere: a name goes to its owner only when
 * nothing is left to do to it or beneath it, so a later run has every right that it needs.
 */
export function schedule(
  context: Context,
  changes: readonly Change[],
  rights: Rights,
  limits: Limits,
): Schedule {
  const { registry, resolver, manifest } = context;
  const { ENSRegistry, BatchRegistrar } = manifest.contracts;
  const { signer } = rights;
  const ours = publicResolverOf(context);
  const routes = chooseRoutes(context, changes, rights, limits);

  const inRegistry = (items: CallItem[]): Job => multicallJob(ENSRegistry.address, items);
  const setOwner = (route: Route, owner: string): CallItem =>
    callItem(route, CHANGE_SLOT, () =>
      registry.interface.encodeFunctionData("setOwner", [route.node, owner]),
    );

  const needsApproval =
    !rights.approvedBatches.has(signer) &&
    routes.some(
      ({ registrar, parent }) =>
        registrar === BatchRegistrar.address && [ZeroAddress, signer].includes(parent.owner),
    );
  const approval = {
    ...FILL_SLOT,
    data: () => registry.interface.encodeFunctionData("setApprovalForAll", [BatchRegistrar.address, true]),
  };

  const created = routes.filter(({ isNew }) => isNew);
  const levels = [...groupBy(created, ({ row }) => labelsOf(row.name).length)].sort(([a], [b]) => a - b);
  const taken = routes.filter(({ isNew, holder, now }) => !isNew && holder !== now.owner);
  const bare = routes.filter(({ lacksResolver }) => lacksResolver);
  const written = groupBy(
    routes.filter(({ inOneGo }) => !inOneGo),
    ({ now }) => (now.resolver === ZeroAddress ? ours : now.resolver),
  );

  // What an earlier owner left in the resolver is cleared, and replaced, before the name points there.
  const clearings = bare.map((route) =>
    callItem(route, FILL_SLOT, () => resolver.interface.encodeFunctionData("clearRecords", [route.node])),
  );
  const pointings = bare
    .filter(isPlain)
    .map((route) =>
      callItem(route, FILL_SLOT, () =>
        registry.interface.encodeFunctionData("setResolver", [route.node, ours]),
      ),
    );
  const handed = routes.filter(({ holder, owner }) => holder !== owner);
  const stages: Stage[] = [
    [inRegistry(needsApproval ? [approval] : [])],
    ...levels.map(([, level]) => [
      ...creatingWrapped(context, level),
      ...creationJobs(context, level.filter(isPlain)),
    ]),
    [inRegistry(taken.map((route) => setOwner(route, signer)))],
    [multicallJob(ours, clearings)],
    [...written].map(([to, group]) => multicallJob(to, group.flatMap(recordItems))),
    [...pointingWrapped(context, bare), inRegistry(pointings)],
    [
      ...handingOverWrapped(context, handed),
      inRegistry(handed.filter(isPlain).map((route) => setOwner(route, route.owner))),
    ],
  ];
  const unlabelled = created
    .filter(isPlain)
    .filter(({ registrar, label }) => !registrar && !isHashedLabel(label));
  return { stages, unlabelled: unlabelled.map(({ row }) => row.name) };
}

const isPlain = ({ wrapped }: Route): boolean => !wrapped;

/** The jobs that create names of one depth. */
function creationJobs(context: Context, level: readonly Route[]): Job[] {
  const { manifest, registry } = context;
  const labelled = level.filter(({ registrar }) => registrar);
  const jobs: Job[] = [...groupBy(labelled, ({ registrar }) => registrar as string)].map(([to, routes]) => {
    const items = routes.map((route) =>
      registrationItem(route, route.holder, route.inOneGo ? route.writes : []),
    );
    const job = to === manifest.contracts.BatchRegistrar.address ? subnameJob : registrationJob;
    return job(to, items, publicResolverOf(context));
  });

  const hashed = level.filter(({ registrar }) => !registrar);
  for (const [registrar, routes] of groupBy(hashed, (route) => registrarFor(manifest, route))) {
    const items = routes.map((route) =>
      callItem(route, sum([FILL_SLOT, CHANGE_SLOT]), () => {
        const args = [labelhash(route.label), route.holder] as const;
        return registrar
          ? fifs.encodeFunctionData("register", [...args])
          : registry.interface.encodeFunctionData("setSubnodeRecord", [
              route.parent.node,
              ...args,
              ZeroAddress,
              0,
            ]);
      }),
    );
    // Small batches go first, since gas limits never fall within a stage.
    jobs.unshift({
      ...multicallJob(registrar ?? manifest.contracts.ENSRegistry.address, items),
      oneByOne: !!registrar,
    });
  }
  return jobs;
}

function recordItems(route: Route): CallItem[] {
  return route.writes.map((write) =>
    callItem(route, writeCost(write), () => write.field.writeCall(route.node, write.stored)),
  );
}
