import { ZeroAddress } from "ethers";
import { NameWrapper__factory } from "../../chain/contracts";
import type { Cost, Job } from "../../chain/send/batches";
import { multicallJob } from "../../chain/send/multicall";
import type { Context } from "../../client/context";
import { AS_LONG_AS_PARENT } from "../../client/eth/rights";
import { publicResolverOf } from "../../client/survey/holdings";
import type { Route } from "../plan/creation-paths";
import { callItem } from "./contract-calls";

const CREATE: Cost = { gas: 200_000, bytes: 512 };
const CHANGE: Cost = { gas: 70_000, bytes: 224 };

const abi = NameWrapper__factory.createInterface();

/** The job for those of `routes` that are wrapped. The wrapper takes one call at a time. */
function jobsFor(
  { manifest }: Context,
  routes: readonly Route[],
  cost: Cost,
  encode: (route: Route) => string,
): Job[] {
  const items = routes
    .filter(({ wrapped }) => wrapped)
    .map((route) => callItem(route, cost, () => encode(route)));
  const wrapper = manifest.contracts.NameWrapper;
  return wrapper && items.length > 0 ? [{ ...multicallJob(wrapper.address, items), oneByOne: true }] : [];
}

export const creatingWrapped = (context: Context, routes: readonly Route[]): Job[] =>
  jobsFor(context, routes, CREATE, ({ parent, label, holder }) =>
    abi.encodeFunctionData("setSubnodeRecord", [
      parent.node,
      label,
      holder,
      ZeroAddress,
      0,
      0,
      AS_LONG_AS_PARENT,
    ]),
  );

export const pointingWrapped = (context: Context, routes: readonly Route[]): Job[] =>
  jobsFor(context, routes, CHANGE, ({ node }) =>
    abi.encodeFunctionData("setResolver", [node, publicResolverOf(context)]),
  );

export const handingOverWrapped = (context: Context, routes: readonly Route[]): Job[] =>
  jobsFor(context, routes, CHANGE, ({ node, holder, owner }) =>
    abi.encodeFunctionData("safeTransferFrom", [holder, owner, node, 1, "0x"]),
  );
