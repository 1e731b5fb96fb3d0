import { dataSlice, getAddress, ZeroAddress } from "ethers";
import { readLogs } from "../chain/logs";
import { readAdminRights } from "../client/admin-rights";
import type { Context } from "../client/context";
import { type Finding, ok, warning } from "./finding";

/** Says who holds each admin right, and warns where that is not the root's owner. */
export async function checkRights(context: Context): Promise<Finding[]> {
  const rights = await readAdminRights(context.manifest, context);
  const rootOwner = rights.find(({ name }) => name === "")?.holder;
  const holders = rights.map(({ title, holder }) => {
    if (holder === ZeroAddress) return ok(`Nobody holds ${title}`);
    if (holder === rootOwner) return ok(`${holder} holds ${title}`);
    return warning(
      `${holder} holds ${title}, but not the root`,
      "If that is left over from a handover, have its holder transfer it.",
    );
  });
  return [
    ...holders,
    ok(`The mints are ${(await context.ansible.mints()).join(", ")}`),
    ...(await checkControllers(context)),
  ];
}

async function checkControllers({ manifest, reverseRegistrar, rpc }: Context): Promise<Finding[]> {
  const { address, blockNumber: fromBlock } = manifest.contracts.ReverseRegistrar;
  const topics = [reverseRegistrar.interface.getEvent("ControllerChanged").topicHash];
  const named = new Set(
    (await readLogs(rpc, { address, fromBlock, topics })).map((log) =>
      getAddress(dataSlice(log.topics[1] ?? "", 12)),
    ),
  );
  for (const registrar of Object.values(manifest.registrars)) named.delete(registrar.address);

  const findings: Finding[] = [];
  for (const controller of named) {
    if (!(await reverseRegistrar.controllers(controller))) continue;
    findings.push(
      warning(
        `${controller} can write any account's reverse record`,
        "If it should not, call setController on the reverse registrar.",
      ),
    );
  }
  return findings;
}
