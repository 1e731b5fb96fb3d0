import { readOtherControllers } from "../chain/controllers";
import { INTERFACES, supportsInterface } from "../chain/interfaces";
import type { Context } from "../client/context";
import { namehash } from "../names/hash";
import { type Finding, ok, problem, RUN_DEPLOY, RUN_UPGRADE, warning } from "./finding";

/** Checks the default primary names and default addresses of ENSIP-19. */
export async function checkDefaults(context: Context): Promise<Finding[]> {
  return [...(await checkDefaultNames(context)), await checkDefaultAddresses(context)];
}

async function checkDefaultNames({ manifest, registry, rpc }: Context): Promise<Finding[]> {
  const deployed = manifest.contracts.DefaultReverseRegistrar;
  if (!deployed)
    return [
      warning(
        "There is no DefaultReverseRegistrar, so no account can have a default primary name",
        RUN_UPGRADE,
      ),
    ];

  const resolver = await registry.resolver(namehash("reverse"));
  const findings = [
    resolver === deployed.address
      ? ok(`The resolver of the name reverse is ${resolver}`)
      : problem(
          `The resolver of the name reverse is ${resolver}, and should be ${deployed.address}`,
          RUN_DEPLOY,
        ),
  ];

  for (const controller of await readOtherControllers(rpc, deployed, Object.values(manifest.contracts))) {
    findings.push(
      warning(
        `${controller} can write any account's default primary name`,
        "If it should not, call setController on the DefaultReverseRegistrar.",
      ),
    );
  }
  return findings;
}

async function checkDefaultAddresses({ manifest, rpc }: Context): Promise<Finding> {
  if (await supportsInterface(rpc, manifest.contracts.PublicResolver.address, INTERFACES.defaultAddress))
    return ok("A name's default address answers for every EVM chain that has none");
  return warning(
    "The PublicResolver is older than default addresses, so coin.default answers for no chain",
    "It holds the records, so no upgrade replaces it. Give a name its address for each chain that it needs.",
  );
}
