import { ZeroAddress } from "ethers";
import { ENSRegistry__factory, ReverseRegistrar__factory } from "../../src/chain/contracts";
import { readLogs } from "../../src/chain/logs";
import { ETH_CONTRACT_NAMES, registrarOf } from "../../src/chain/manifest";
import { NamesteadError, UsageError } from "../../src/errors";
import { childNode, labelsOf, namehash } from "../../src/names/hash";
import { ownerOf } from "../preflight";
import { retire } from "../replace";
import type { Context } from "../step";

const isInEth = (name: string): boolean => labelsOf(name).at(-1) === "eth";

/**
 * Makes room for `.eth`, or refuses before anything is sent. A deployment that has begun to have it
 * keeps it without being asked.
 *
 * @param asked The names for which this run was asked to deploy a registrar.
 */
export async function planEth(context: Context, asked: readonly string[]): Promise<void> {
  const { manifest, log } = context;
  context.eth ||= ETH_CONTRACT_NAMES.some((name) => manifest.contracts[name]);
  if (!context.eth) return;

  const rival = asked.find(isInEth);
  if (rival) {
    throw new UsageError(
      `${rival} cannot get a registrar of its own in a deployment with --eth, where the names under .eth are rented. Leave it out of --tld and --managed.`,
    );
  }
  if ((await ownerOf(context, namehash("eth"))) !== manifest.contracts.BaseRegistrarImplementation?.address)
    await assertEthIsFree(context);
  if (!manifest.contracts.ETHRegistrarController) await assertOwnsReverseRegistrar(context);

  if (registrarOf(manifest, "eth")) {
    log("Replacing the registrar of .eth, which has no names, with one whose names expire");
    retire(manifest, { registrar: "eth" });
  }
  context.tlds = context.tlds.filter((tld) => tld !== "eth");
}

/** The new registrar would take the names that exist for free ones, and sell them to anyone. */
async function assertEthIsFree(context: Context): Promise<void> {
  const { manifest } = context;
  const ownRegistrar = context.tlds.find(
    (tld) => isInEth(tld) && (tld !== "eth" || manifest.managed?.includes(tld)),
  );
  if (ownRegistrar) {
    throw new NamesteadError(
      `Cannot add --eth: ${ownRegistrar} has a registrar of its own, whose names anyone could then take. Deploy without --eth, or name a new manifest with --deployment.`,
    );
  }
  // The names that the manifest's own registrar has sold are safe with it.
  if (manifest.contracts.ETHRegistrarController) return;

  const owner = await findOwnerOfEthName(context);
  if (!owner) return;
  throw new NamesteadError(
    `Cannot add --eth: there are names under .eth already, one of them owned by ${owner}, and anyone could then buy them. "namestead list --under eth" shows them. Delete them first, deploy without --eth, or name a new manifest with --deployment.`,
  );
}

async function findOwnerOfEthName({ rpc, manifest }: Context): Promise<string | undefined> {
  const { ENSRegistry } = manifest.contracts;
  const old = manifest.oldRegistry ? { address: manifest.oldRegistry, blockNumber: 0 } : undefined;
  const inUse = ENSRegistry ?? old;
  if (!inUse) return undefined;

  const registry = ENSRegistry__factory.connect(inUse.address, rpc);
  const [newOwner, parent] = [registry.interface.getEvent("NewOwner").topicHash, namehash("eth")];
  for (const { address, blockNumber: fromBlock } of new Set([inUse, old ?? inUse])) {
    const logs = await readLogs(rpc, { address, fromBlock, topics: [newOwner, parent] });
    for (const labelhash of new Set(logs.flatMap(({ topics }) => topics[2] ?? []))) {
      const owner = await registry.owner(childNode(parent, labelhash));
      if (owner !== ZeroAddress) return owner;
    }
  }
  return undefined;
}

async function assertOwnsReverseRegistrar(context: Context): Promise<void> {
  const { rpc, manifest, deployer } = context;
  for (const name of ["ReverseRegistrar", "DefaultReverseRegistrar"] as const) {
    const address = manifest.contracts[name]?.address;
    const owner = address && (await ReverseRegistrar__factory.connect(address, rpc).owner());
    if (!owner || owner === deployer) continue;
    throw new NamesteadError(
      `Cannot add --eth: its controller must be let set primary names, and ${name} is owned by ${owner}, not by ${deployer}. Run this with the key that owns both it and the root.`,
    );
  }
}
