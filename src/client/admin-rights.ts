import { type Contracts, ManagedRegistrar__factory, NameWrapper__factory } from "../chain/contracts";
import { ETH_ADMIN_RIGHTS } from "../chain/eth";
import type { Manifest } from "../chain/manifest";
import { ancestorsOf, namehash, reverseName } from "../names/hash";
import { SERVICE_NAMES } from "../names/service-names";

export interface AdminRight {
  title: string;
  holder: string;
  /** The name in the registry, for a right that is the ownership of one. */
  name?: string;
}

/** The names whose owners administer a deployment. The root comes last, as it can take back the others. */
export function adminNames({ contracts, registrars }: Manifest): string[] {
  const aboveRegistrars = Object.keys(registrars)
    .flatMap(ancestorsOf)
    .filter((name) => !Object.hasOwn(registrars, name));
  return [
    reverseName(contracts.PublicResolver.address),
    ...Object.keys(SERVICE_NAMES),
    ...new Set(aboveRegistrars),
    "reverse",
    "",
  ];
}

/** Who holds each admin right now. */
export async function readAdminRights(manifest: Manifest, contracts: Contracts): Promise<AdminRight[]> {
  const titleOf = (name: string): string => {
    if (name.endsWith(".addr.reverse")) return "the resolver's reverse record";
    return name === "" ? "the root" : `the name ${name}`;
  };
  const names = adminNames(manifest).map(async (name) => ({
    title: titleOf(name),
    holder: await contracts.registry.owner(namehash(name)),
    name,
  }));
  const registrars = Object.entries(manifest.registrars)
    .filter(([tld]) => manifest.managed?.includes(tld))
    .map(async ([tld, { address }]) => ({
      title: `the registrar of .${tld}`,
      holder: await ManagedRegistrar__factory.connect(address, contracts.registry.runner).admin(),
    }));
  const [byName, byRegistrar] = await Promise.all([Promise.all(names), Promise.all(registrars)]);
  const defaults = contracts.defaultReverseRegistrar;
  return [
    ...byName.reverse(),
    ...byRegistrar,
    ...(await readEthRights(manifest, contracts)),
    { title: "the reverse registrar", holder: await contracts.reverseRegistrar.owner() },
    ...(defaults ? [{ title: "the default reverse registrar", holder: await defaults.owner() }] : []),
    { title: "ANSIBLE", holder: await contracts.ansible.owner() },
  ];
}

function readEthRights({ contracts }: Manifest, { registry }: Contracts): Promise<AdminRight[]> {
  const rights = ETH_ADMIN_RIGHTS.flatMap(({ contract, title }) => {
    const address = contracts[contract]?.address;
    if (!address) return [];
    const owner = NameWrapper__factory.connect(address, registry.runner).owner();
    return owner.then((holder) => ({ title, holder }));
  });
  return Promise.all(rights);
}
