import { type SnapshotRestorer, takeSnapshot, time } from "@nomicfoundation/hardhat-toolbox/network-helpers";
import { expect } from "chai";
import {
  type AddressLike,
  type BaseContract,
  id,
  namehash,
  type Signer,
  ZeroAddress,
  ZeroHash,
} from "ethers";
import { ethers } from "hardhat";
import type { ETHRegistrarController } from "../../../typechain-types";
import { accounts } from "../support/system";

export const DAY = 86_400;
export const YEAR = 365 * DAY;
export const GRACE = 90 * DAY;
export const FOR_EVER = 2n ** 64n - 1n;

export const CANNOT_UNWRAP = 1;
export const CANNOT_BURN_FUSES = 2;
export const CANNOT_TRANSFER = 4;
export const CANNOT_SET_RESOLVER = 8;
export const CANNOT_SET_TTL = 16;
export const CANNOT_CREATE_SUBDOMAIN = 32;
export const CANNOT_APPROVE = 64;
export const EMANCIPATED = 0x10000;
export const IS_DOT_ETH = 0x20000;
export const CAN_EXTEND_EXPIRY = 0x40000;
export const LOCKED = EMANCIPATED | CANNOT_UNWRAP;

export const ETH = namehash("eth");
export const ALICE = namehash("alice.eth");
export const PAY = namehash("pay.alice.eth");

/** A year's rent is a wei a second for five characters, ten for four and a hundred for three. */
const RENTS = [100, 100, 100, 10, 1].map((perSecond) => perSecond * YEAR);
export const START_PREMIUM = 2n ** 60n;

type Registration = ETHRegistrarController.RegistrationStruct;

async function deployContracts(resolverIsOlder: boolean) {
  const { admin } = await accounts();
  const registry = await ethers.deployContract("ENSRegistry");
  const reverse = await ethers.deployContract("ReverseRegistrar", [registry]);
  const defaultReverse = await ethers.deployContract("DefaultReverseRegistrar", [admin]);
  const base = await ethers.deployContract("BaseRegistrarImplementation", [registry, ETH]);
  await registry.setSubnodeOwner(ZeroHash, id("reverse"), admin);
  await registry.setSubnodeOwner(namehash("reverse"), id("addr"), reverse);
  await registry.setSubnodeOwner(ZeroHash, id("eth"), base);

  const deployWrapper = () => ethers.deployContract("NameWrapper", [registry, base, ZeroAddress]);
  const known = resolverIsOlder ? undefined : await deployWrapper();
  const resolver = await ethers.deployContract("PublicResolver", [
    registry,
    known ?? ZeroAddress,
    ZeroAddress,
    reverse,
  ]);
  await reverse.setDefaultResolver(resolver);
  const wrapper = known ?? (await deployWrapper());

  const prices = await ethers.deployContract("PriceOracle", [RENTS, START_PREMIUM]);
  const controllerArguments = [base, prices, 60, DAY, reverse, defaultReverse, wrapper];
  const controller = await ethers.deployContract("ETHRegistrarController", controllerArguments);
  const bulk = await ethers.deployContract("BulkRenewal", [controller]);
  for (const account of [controller, wrapper, admin]) await base.addController(account);
  for (const contract of [wrapper, reverse, defaultReverse]) await contract.setController(controller, true);
  await wrapper.setController(admin, true);
  return { registry, reverse, defaultReverse, base, wrapper, resolver, prices, controller, bulk };
}

async function deployEth(resolverIsOlder: boolean) {
  const signers = await accounts();
  const { alice, bob, stranger } = signers;
  const contracts = await deployContracts(resolverIsOlder);
  const { registry, base, wrapper, controller } = contracts;
  for (const user of [alice, bob, stranger]) {
    await registry.connect(user).setApprovalForAll(wrapper, true);
    await base.connect(user).setApprovalForAll(wrapper, true);
  }

  const registration = (changes: Partial<Registration> = {}): Registration => ({
    label: "alice",
    owner: alice.address,
    duration: YEAR,
    secret: id("secret"),
    resolver: ZeroAddress,
    data: [],
    reverseRecord: 0,
    referrer: ZeroHash,
    ...changes,
  });
  async function commit(changes?: Partial<Registration>) {
    await controller.commit(await controller.makeCommitment(registration(changes)));
    await time.increase(60);
    return registration(changes);
  }

  return {
    ...signers,
    ...contracts,
    registration,
    /** Commits to Alice's registration of `alice.eth` for a year, but for `changes`, and waits. */
    commit,
    /** Commits and registers, with more than enough coins. */
    buy: async (buyer: Signer, changes?: Partial<Registration>) =>
      controller.connect(buyer).register(await commit(changes), { value: 2n * START_PREMIUM }),
    /** `alice.eth` for a year, wrapped, and held by Alice. */
    wrapAlice: (fuses = 0) => wrapper.registerAndWrapETH2LD("alice", alice, YEAR, ZeroAddress, fuses),
    /** Alice gives `pay.alice.eth` to `owner`. */
    givePay: (owner: AddressLike, fuses = 0, expiry: bigint | number = FOR_EVER) =>
      wrapper.connect(alice).setSubnodeOwner(ALICE, "pay", owner, fuses, expiry),
    async dataOf(node: string) {
      const [owner, fuses, expiry] = await wrapper.getData(node);
      return { owner, fuses: Number(fuses), expiry };
    },
  };
}

export type Eth = Awaited<ReturnType<typeof deployEth>>;

/** Gives each test of a suite the contracts as deployed, and later suites the clock as it was. */
export function useEth({ resolverIsOlder = false } = {}): Eth {
  const eth = {} as Eth;
  let outside: SnapshotRestorer;
  let deployed: SnapshotRestorer;
  before(async () => {
    outside = await takeSnapshot();
    Object.assign(eth, await deployEth(resolverIsOlder));
    deployed = await takeSnapshot();
  });
  afterEach(() => deployed.restore());
  after(() => outside.restore());
  return eth;
}

/** `as` is the wrapper for one of the users, and `refused` expects one of its errors. */
export const wrapperCalls = (eth: Eth) => ({
  as: (who: "alice" | "bob" | "stranger") => eth.wrapper.connect(eth[who]),
  refused: (sent: Promise<unknown>, error = "OperationProhibited") =>
    expect(sent).to.be.revertedWithCustomError(eth.wrapper, error),
});

/** A contract account. `act` calls now, and `plan` from inside the next hook or refund that it gets. */
export async function deployPuppet() {
  const contract = await ethers.deployContract("Puppet");
  const call = (target: BaseContract, method: string, args: unknown[]) =>
    [target, target.interface.encodeFunctionData(method, args)] as const;
  return {
    contract,
    address: await contract.getAddress(),
    act: (target: BaseContract, method: string, args: unknown[], value = 0n) =>
      contract.act(...call(target, method, args), { value }),
    plan: (target: BaseContract, method: string, args: unknown[]) =>
      contract.plan(...call(target, method, args)),
  };
}
