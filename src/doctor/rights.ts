import { ZeroAddress } from "ethers";
import { readOtherControllers } from "../chain/controllers";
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

async function checkControllers({ manifest, rpc }: Context): Promise<Finding[]> {
  const { contracts, registrars, retired = [] } = manifest;
  const ours = [...Object.values(registrars), ...retired, contracts.ETHRegistrarController];
  return (await readOtherControllers(rpc, contracts.ReverseRegistrar, ours)).map((controller) =>
    warning(
      `${controller} can write any account's reverse record`,
      "If it should not, call setController on the reverse registrar.",
    ),
  );
}
