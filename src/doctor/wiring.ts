import { ENSRegistryWithFallback__factory, FIFSRegistrar__factory } from "../chain/contracts";
import type { Context } from "../client/context";
import { getAddress } from "../client/resolve";
import { namehash } from "../names/hash";
import { SERVICE_NAMES } from "../names/service-names";
import { expect, type Finding, ok, warning } from "./finding";

const RESTORE = "The manifest names the wrong contract. Restore it from a copy.";

/** Checks that the contracts point to each other as a deployment leaves them. */
export async function checkWiring(context: Context): Promise<Finding[]> {
  const { registry, reverseRegistrar, universalResolver, batchRegistrar, multicall, manifest, rpc } = context;
  const { ENSRegistry, PublicResolver, ReverseRegistrar } = manifest.contracts;

  const checks = [
    expect("The registry of UniversalResolver", universalResolver.registry(), ENSRegistry.address, RESTORE),
    expect("The registry of ReverseRegistrar", reverseRegistrar.ens(), ENSRegistry.address, RESTORE),
    expect("The registry of BatchRegistrar", batchRegistrar.ens(), ENSRegistry.address, RESTORE),
    expect(
      "Multicall3",
      multicall.getCurrentBlockTimestamp().then(() => "answering"),
      "answering",
      RESTORE,
    ),
    expect("The owner of addr.reverse", registry.owner(namehash("addr.reverse")), ReverseRegistrar.address),
    expect(
      "The default resolver of reverse records",
      reverseRegistrar.defaultResolver(),
      PublicResolver.address,
    ),
    ...Object.entries(SERVICE_NAMES).map(([name, contract]) =>
      expect(
        `The address of the name ${name}`,
        getAddress(context, name),
        manifest.contracts[contract].address,
      ),
    ),
    ...Object.entries(manifest.registrars).flatMap(([tld, { address }]) => [
      expect(`The owner of .${tld}`, registry.owner(namehash(tld)), address),
      expect(
        `The node of the registrar of .${tld}`,
        FIFSRegistrar__factory.connect(address, rpc).rootNode(),
        namehash(tld),
        RESTORE,
      ),
      expect(
        `The registrar of .${tld}`,
        reverseRegistrar.controllers(address).then((is) => `${is ? "able" : "unable"} to set primary names`),
        "able to set primary names",
      ),
    ]),
  ];
  return [...(await Promise.all(checks)), ...(await checkFallback(context))];
}

async function checkFallback({ manifest, rpc }: Context): Promise<Finding[]> {
  if (!manifest.oldRegistry) return [];
  const registry = ENSRegistryWithFallback__factory.connect(manifest.contracts.ENSRegistry.address, rpc);
  const link = await expect("The old registry", registry.old(), manifest.oldRegistry, RESTORE);
  if (link.status !== "ok") return [link];
  if (await registry.fallbackClosed()) return [link, ok("The fallback is closed")];
  return [
    link,
    warning(
      "The fallback is open, so the old registry still decides names that are not copied",
      'Run "namestead migrate", then "namestead migrate --close".',
    ),
  ];
}
