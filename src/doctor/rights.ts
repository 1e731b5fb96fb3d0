import { ZeroAddress } from "ethers";
import { readPastControllers } from "../chain/controllers";
import { isExposed } from "../chain/public-keys";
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
    ...(await checkKeys(context, new Set(rights.map(({ holder }) => holder)))),
    ok(`The mints are ${(await context.ansible.mints()).join(", ")}`),
    ...(await checkControllers(context)),
  ];
}

async function checkKeys({ rpc, manifest }: Context, holders: Set<string>): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const holder of holders) {
    if (!(await isExposed(rpc, manifest.chainId, holder))) continue;
    findings.push(
      warning(
        `${holder} holds admin rights, and is a development account whose key is public`,
        'Run "namestead deploy --owner" with the address of an account of your own.',
      ),
    );
  }
  return findings;
}

async function checkControllers({ manifest, reverseRegistrar, rpc }: Context): Promise<Finding[]> {
  const named = await readPastControllers(rpc, manifest.contracts.ReverseRegistrar);
  for (const { address } of [...Object.values(manifest.registrars), ...(manifest.retired ?? [])])
    named.delete(address);
  named.delete(manifest.contracts.ETHRegistrarController?.address ?? "");

  const findings: Finding[] = [];
  for (const controller of named.keys()) {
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
