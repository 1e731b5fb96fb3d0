import { type ContractTransaction, dnsEncode, id, namehash, ZeroAddress, ZeroHash } from "ethers";
import fc from "fast-check";
import { connectContracts } from "../../src";
import { connectEth } from "../../src/chain/eth";
import { RevertError } from "../../src/chain/reverts";
import { Sender } from "../../src/chain/send/sender";
import type { Deployment } from "./deployment";
import { FUSE } from "./eth-oracle";

const DAY = 86_400;
const ACCOUNTS = [1, 2, 3];
const LABELS = ["elk", "fox"];
const CHILD_FUSES = [
  0,
  FUSE.canExtendExpiry,
  FUSE.parentCannotControl,
  FUSE.parentCannotControl | FUSE.cannotUnwrap,
];

const steps = fc.record({
  kind: fc.integer({ min: 0, max: 999 }),
  label: fc.constantFrom(...LABELS),
  child: fc.constantFrom("", "www"),
  account: fc.constantFrom(...ACCOUNTS),
  choice: fc.integer({ min: 0, max: 3 }),
});

/** Makes `count` seeded attempts at renting and wrapping names, and at outliving them, each by whoever has the right. */
export async function rentRandomly({ anvil, manifest, address }: Deployment, seed: number, count: number) {
  const { provider } = anvil;
  const { registry } = connectContracts(manifest, provider);
  const { registrar, controller, wrapper } = connectEth(manifest, provider)!;
  const senders = await Promise.all([0, ...ACCOUNTS].map((account) => Sender.for(anvil.wallet(account))));
  const admin = address(0);

  const send = async (actor: string | Promise<string>, call: Promise<ContractTransaction>) => {
    const from = await actor;
    const sender = senders.find((candidate) => candidate.address === from);
    await sender?.send(await call).catch((error) => {
      if (!(error instanceof RevertError)) throw error;
    });
  };
  const now = async () => Number((await provider.send("eth_getBlockByNumber", ["latest", false])).timestamp);

  // As a controller, the admin registers without a commitment's wait.
  if (!(await registrar.controllers(admin))) {
    await send(admin, registrar.addController.populateTransaction(admin));
    await send(admin, wrapper.setController.populateTransaction(admin, true));
    for (const account of ACCOUNTS)
      for (const contract of [registry, registrar])
        await send(address(account), contract.setApprovalForAll.populateTransaction(wrapper.target, true));
  }

  for (const { kind, label, child, account, choice } of fc.sample(fc.noBias(steps), {
    seed,
    numRuns: count,
  })) {
    const [token, parent, someone] = [id(label), namehash(`${label}.eth`), address(account)];
    const node = child ? namehash(`www.${label}.eth`) : parent;
    const duration = (30 + 30 * choice) * DAY;
    const expiry = (await now()) + (10 + 40 * (kind % 3)) * DAY;
    const [lock, childFuses] = [choice % 2 ? FUSE.cannotUnwrap : 0, CHILD_FUSES[choice]!];
    const registrant = () => registrar.ownerOf(token).catch(() => ZeroAddress);
    const asHolder = (of: string, call: Promise<ContractTransaction>) => send(wrapper.ownerOf(of), call);

    const registrations = [
      () =>
        send(
          admin,
          wrapper.registerAndWrapETH2LD.populateTransaction(label, someone, duration, ZeroAddress, lock),
        ),
      () => send(admin, registrar.register.populateTransaction(token, someone, duration)),
      () => send(admin, registrar.registerOnly.populateTransaction(token, someone, duration)),
    ];
    const whileWrapped = [
      () =>
        asHolder(
          parent,
          wrapper.setSubnodeOwner.populateTransaction(parent, "www", someone, childFuses, expiry),
        ),
      () =>
        asHolder(
          parent,
          wrapper.setSubnodeOwner.populateTransaction(parent, "www", choice ? someone : ZeroAddress, 0, 0),
        ),
      () =>
        asHolder(parent, wrapper.setChildFuses.populateTransaction(parent, id("www"), childFuses, expiry)),
      () => asHolder(parent, wrapper.extendExpiry.populateTransaction(parent, id("www"), expiry)),
      () =>
        asHolder(
          node,
          wrapper.setFuses.populateTransaction(node, FUSE.cannotUnwrap | (choice ? 0 : FUSE.cannotSetTtl)),
        ),
      () => asHolder(parent, wrapper.unwrapETH2LD.populateTransaction(token, someone, address(1))),
      () => asHolder(node, wrapper.unwrap.populateTransaction(parent, id("www"), someone)),
      async () => {
        const from = await wrapper.ownerOf(node);
        await send(from, wrapper.safeTransferFrom.populateTransaction(from, someone, node, 1, "0x"));
      },
    ];
    const whileUnwrapped = [
      () => send(registrant(), wrapper.wrapETH2LD.populateTransaction(label, someone, lock, ZeroAddress)),
      () => send(registrant(), registrar.reclaim.populateTransaction(token, someone)),
      async () => {
        const from = await registrant();
        await send(from, registrar.transferFrom.populateTransaction(from, someone, token));
      },
      // This takes a wrapped child behind the wrapper's back, or gives it back.
      () =>
        send(
          registry.owner(parent),
          registry.setSubnodeOwner.populateTransaction(parent, id("www"), choice ? someone : wrapper.target),
        ),
    ];
    const atAnyTime = [
      async () => {
        const { base } = await controller.rentPrice(label, duration);
        await send(someone, controller.renew.populateTransaction(label, duration, ZeroHash, { value: base }));
      },
      () =>
        send(
          registry.owner(node),
          wrapper.wrap.populateTransaction(dnsEncode(`www.${label}.eth`), someone, ZeroAddress),
        ),
      async () => {
        await provider.send("evm_setNextBlockTimestamp", [(await now()) + 2 * duration]);
        await provider.send("evm_mine", []);
      },
    ];

    const held = (await wrapper.ownerOf(parent)) === ZeroAddress ? whileUnwrapped : whileWrapped;
    const actions = (await registrar.available(token)) ? registrations : [...held, ...held, ...atAnyTime];
    await actions[kind % actions.length]!();
  }
}
