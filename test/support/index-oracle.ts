import { expect } from "chai";
import { ZeroAddress, ZeroHash } from "ethers";
import { connectContracts, ENSRegistry__factory, PublicResolver__factory } from "../../src";
import { childNode, namehash } from "../../src/names/hash";
import type { Deployment } from "./deployment";
import { ETH_FIELDS, expectEthToEqualChain } from "./eth-oracle";
import type { Json } from "./proxy";
import type { Api } from "./server";

export const TEXT_KEYS = ["url", "email", "notice"];

const QUERY = `query ($block: Block_height, $timestamp: BigInt) {
  domains(first: 1000, block: $block, timestamp: $timestamp) {
    id ttl isMigrated subdomainCount owner { id } registrant { id } resolvedAddress { id }
    ${ETH_FIELDS}
    subdomains(first: 1000) { owner { id } resolver { id } subdomainCount }
    resolver { address contentHash texts addr { id } textRecords { key value } addressRecords(where: { coinType: 0 }) { address } }
  }
  ansibleEntries(first: 1000, block: $block, timestamp: $timestamp) { id value }
}`;

/** Compares the index with the contracts' own getters, name by name and key by key, now or at a past block. */
export async function expectIndexToEqualChain(
  { query }: Api,
  deployment: Deployment,
  past?: { block: number; byTimestamp?: boolean },
) {
  const { anvil, manifest } = deployment;
  const at = { blockTag: past?.block ?? "latest" };
  const moment = past?.byTimestamp
    ? { timestamp: (await anvil.provider.getBlock(past.block))!.timestamp }
    : { block: past && { number: past.block } };
  const { domains, ansibleEntries } = await query(QUERY, moment);
  const { registry, ansible } = connectContracts(manifest, anvil.provider);

  const nodes = new Set([ZeroHash]);
  for (const address of [manifest.contracts.ENSRegistry.address, manifest.oldRegistry].filter(Boolean)) {
    const emitter = ENSRegistry__factory.connect(address!, anvil.provider);
    for (const { args } of await emitter.queryFilter(emitter.filters.NewOwner(), 0, at.blockTag))
      nodes.add(childNode(args.node, args.label));
  }
  // A rented name need not be in the registry.
  const isRented = ({ registration, parent }: Json) =>
    manifest.contracts.BaseRegistrarImplementation && registration && parent.id === namehash("eth");
  expect([...nodes]).to.include.members(
    domains.flatMap((domain: Json) => (isRented(domain) ? [] : domain.id)),
  );
  await expectEthToEqualChain(
    domains,
    deployment,
    past?.block ?? Number(await anvil.provider.send("eth_blockNumber", [])),
  );

  await Promise.all(
    [...nodes].map(async (node) => {
      const [owner, resolver, ttl, isMigrated] = await Promise.all([
        registry.owner(node, at),
        registry.resolver(node, at),
        registry.ttl(node, at),
        !manifest.oldRegistry || registry.recordExists(node, at),
      ]);
      const domain = domains.find((found: Json) => found.id === node);
      const indexed = [
        domain?.owner.id ?? ZeroAddress,
        domain?.resolver?.address ?? ZeroAddress,
        BigInt(domain?.ttl ?? 0),
        domain?.isMigrated ?? false,
      ];
      expect(indexed, node).to.deep.equal([owner.toLowerCase(), resolver.toLowerCase(), ttl, isMigrated]);
      if (!domain) return;

      const inUse = domain.subdomains.filter(
        (child: Json) => child.owner.id !== ZeroAddress || child.resolver || child.subdomainCount > 0,
      );
      expect(domain.subdomainCount, node).to.equal(inUse.length);
      if (!isRented(domain)) expect(domain.registrant?.id ?? domain.owner.id, node).to.equal(domain.owner.id);
      // The DefaultReverseRegistrar has no records but by wildcard.
      if (domain.resolver && resolver !== manifest.contracts.DefaultReverseRegistrar?.address)
        expect(recordsOf(domain), node).to.deep.equal(await readRecords(resolver, node));
      else expect(domain.resolvedAddress, node).to.equal(null);
    }),
  );

  const writes = await ansible.queryFilter(ansible.filters.ValueSet(), 0, at.blockTag);
  const values = await Promise.all(
    writes.map(async ({ args }) => [
      `${args.account.toLowerCase()}-${args.key}`,
      await ansible.get(args.account, args.key, at),
    ]),
  );
  const entries = Object.fromEntries(ansibleEntries.map((entry: Json) => [entry.id, entry.value]));
  expect(entries).to.deep.equal(Object.fromEntries(values.filter(([, value]) => value !== "0x")));

  async function readRecords(address: string, node: string) {
    const resolver = PublicResolver__factory.connect(address, anvil.provider);
    const texts = await Promise.all(TEXT_KEYS.map(async (key) => [key, await resolver.text(node, key, at)]));
    const addr = (await resolver["addr(bytes32)"](node, at)).toLowerCase();
    return {
      addr: [addr, addr],
      keys: texts
        .filter(([, value]) => value)
        .map(([key]) => key)
        .sort(),
      texts: Object.fromEntries(texts.filter(([, value]) => value)),
      contentHash: await resolver.contenthash(node, at),
      bitcoin: await resolver["addr(bytes32,uint256)"](node, 0, at),
    };
  }
}

function recordsOf({ resolver, resolvedAddress }: Json) {
  return {
    addr: [resolver.addr?.id ?? ZeroAddress, resolvedAddress?.id ?? ZeroAddress],
    keys: (resolver.texts ?? []).sort(),
    texts: Object.fromEntries(resolver.textRecords.map(({ key, value }: Json) => [key, value])),
    contentHash: resolver.contentHash ?? "0x",
    bitcoin: resolver.addressRecords[0]?.address ?? "0x",
  };
}
