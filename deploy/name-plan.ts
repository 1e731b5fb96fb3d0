import { ZeroAddress } from "ethers";
import type { ENSRegistry } from "../src/chain/contracts";
import { ancestorsOf, labelhash, namehash, splitName } from "../src/names/hash";

/** Registry calls with which the root's owner hands out names, to be sent as one multicall. */
export class NamePlan {
  readonly calls: string[] = [];
  readonly #planned = new Map<string, string>();

  constructor(
    private readonly registry: ENSRegistry,
    private readonly rootOwner: string,
  ) {}

  /** The owner of `name` once the calls so far have run. */
  async ownerOf(name: string): Promise<string> {
    return this.#planned.get(name) ?? this.registry.owner(namehash(name));
  }

  /** Gives `name` to `owner`. Free names above it go to the root's owner; others are borrowed and given back. */
  async assign(name: string, owner: string): Promise<void> {
    const borrowed: Array<[name: string, holder: string]> = [];
    for (const ancestor of ancestorsOf(name)) {
      const holder = await this.ownerOf(ancestor);
      if (holder === this.rootOwner) continue;
      if (holder !== ZeroAddress) borrowed.unshift([ancestor, holder]);
      await this.#setOwner(ancestor, this.rootOwner);
    }
    await this.#setOwner(name, owner);
    for (const [ancestor, holder] of borrowed) await this.#setOwner(ancestor, holder);
  }

  /** Repeats the resolver and TTL, because a name that is still in the old registry would lose them. */
  async #setOwner(name: string, owner: string): Promise<void> {
    const { label, parent } = splitName(name);
    const [resolver, ttl] = await Promise.all([
      this.registry.resolver(namehash(name)),
      this.registry.ttl(namehash(name)),
    ]);
    this.calls.push(
      this.registry.interface.encodeFunctionData("setSubnodeRecord", [
        namehash(parent),
        labelhash(label),
        owner,
        resolver,
        ttl,
      ]),
    );
    this.#planned.set(name, owner);
  }
}
