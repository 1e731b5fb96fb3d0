import { type ContractTransaction, id, namehash, toBeHex, toUtf8Bytes, ZeroAddress } from "ethers";
import fc from "fast-check";
import {
  connectContracts,
  ENSRegistry__factory,
  FIFSRegistrar__factory,
  PublicResolver__factory,
} from "../../src";
import { RevertError } from "../../src/chain/reverts";
import { Sender } from "../../src/chain/send/sender";
import type { Deployment } from "./deployment";
import { TEXT_KEYS } from "./index-oracle";

const ACCOUNTS = [1, 2, 3];

const steps = fc.record({
  kind: fc.integer({ min: 0, max: 999 }),
  label: fc.constantFrom("ant", "bee", "cat"),
  child: fc.constantFrom("", "", "www"),
  account: fc.constantFrom(...ACCOUNTS),
  key: fc.constantFrom(...TEXT_KEYS),
  choice: fc.integer({ min: 0, max: 3 }),
});

/** Makes `count` seeded attempts at registering, transferring and writing, each by whoever has the right. */
export async function actRandomly(
  { anvil, manifest, address }: Deployment,
  seed: number,
  count: number,
  oldResolver?: string,
) {
  const { registry, resolver, reverseRegistrar, ansible } = connectContracts(manifest, anvil.provider);
  const registrar = FIFSRegistrar__factory.connect(manifest.registrars.test!.address);
  const oldRegistry = manifest.oldRegistry
    ? ENSRegistry__factory.connect(manifest.oldRegistry, anvil.provider)
    : registry;
  const senders = await Promise.all([0, ...ACCOUNTS].map((account) => Sender.for(anvil.wallet(account))));

  for (const { kind, label, child, account, key, choice } of fc.sample(fc.noBias(steps), {
    seed,
    numRuns: count,
  })) {
    const [parent, name] = [namehash(`${label}.test`), [child, label, "test"].filter(Boolean).join(".")];
    const node = namehash(name);
    const someone = choice === 0 ? ZeroAddress : address(account);
    const text = choice === 0 ? "" : `value ${kind}`;
    const pointer = [ZeroAddress, oldResolver ?? resolver.target][choice] ?? resolver.target;
    const oldRecords = PublicResolver__factory.connect(oldResolver ?? String(resolver.target));
    const registration = {
      label,
      owner: address(account),
      addr: someone,
      records: [resolver.interface.encodeFunctionData("setText", [parent, key, text])],
    };

    const actions: Array<[actor: () => Promise<string> | string, call: () => Promise<ContractTransaction>]> =
      [
        [
          () => registry.owner(parent),
          () =>
            registrar.registerWithRecords.populateTransaction(
              registration,
              resolver.target,
              choice === 1 ? `${label}.test` : "",
            ),
        ],
        [
          () => registry.owner(parent),
          () => registrar.register.populateTransaction(id(label), address(account)),
        ],
        [
          () => registry.owner(parent),
          () => registry.setSubnodeOwner.populateTransaction(parent, id("www"), someone),
        ],
        [
          () => registry.owner(parent),
          () =>
            registry.setSubnodeRecord.populateTransaction(
              parent,
              id("www"),
              address(account),
              pointer,
              choice,
            ),
        ],
        [() => registry.owner(node), () => registry.setOwner.populateTransaction(node, someone)],
        [() => registry.owner(node), () => registry.setResolver.populateTransaction(node, pointer)],
        [() => registry.owner(node), () => registry.setTTL.populateTransaction(node, kind)],
        [() => registry.owner(node), () => resolver.setText.populateTransaction(node, key, text)],
        [
          () => registry.owner(node),
          () => resolver["setAddr(bytes32,address)"].populateTransaction(node, someone),
        ],
        [
          () => registry.owner(node),
          () =>
            resolver["setAddr(bytes32,uint256,bytes)"].populateTransaction(
              node,
              0,
              choice ? toBeHex(kind) : "0x",
            ),
        ],
        [
          () => registry.owner(node),
          () => resolver.setContenthash.populateTransaction(node, choice ? toBeHex(kind) : "0x"),
        ],
        [() => registry.owner(node), () => resolver.clearRecords.populateTransaction(node)],
        [() => address(account), () => reverseRegistrar.setName.populateTransaction(name)],
        [
          () => address(choice === 1 ? 0 : account),
          () => ansible.setNamed.populateTransaction(address(account), key, toUtf8Bytes(text)),
        ],
        [
          () => oldRegistry.owner(parent),
          () => oldRegistry.setSubnodeRecord.populateTransaction(parent, id("www"), someone, pointer, choice),
        ],
        [
          () => oldRegistry.owner(node),
          () => oldRegistry.setOwner.populateTransaction(node, address(account)),
        ],
        [() => oldRegistry.owner(node), () => oldRecords.setText.populateTransaction(node, key, text)],
      ];
    const [actor, call] = actions[kind % actions.length]!;
    const holder = await actor();
    const sender = senders.find((candidate) => candidate.address === holder) ?? senders[account]!;
    await sender.send(await call()).catch((error) => {
      if (!(error instanceof RevertError)) throw error;
    });
  }
}
