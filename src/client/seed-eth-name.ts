import { hexlify, randomBytes, type Signer, toQuantity, ZeroAddress, ZeroHash } from "ethers";
import { connectEth, type EthContracts } from "../chain/eth";
import type { Manifest } from "../chain/manifest";
import { NodeUnreachableError } from "../chain/node";
import { readBlock } from "../chain/rpc";
import { NamesteadError } from "../errors";
import { parseAddress } from "../names/address";
import { labelhash, namehash, splitName } from "../names/hash";
import { normalizeName } from "../names/normalize";
import { type Context, createContext, send, signerAddress } from "./context";
import { SHORTEST_REGISTRATION, YEAR } from "./eth/units";
import { wrapByTransfer } from "./eth/wrapping";

/** Long enough to outlast the many lapsed names of a test run, each of which moves the clock. */
const DEFAULT_DURATION = 10 * YEAR;
const STATES = ["registered", "grace", "expired"] as const;

export interface SeedOptions {
  /** Who gets the name, and is its address. The default is the signer, who pays. */
  owner?: string;
  /** Wraps the name. */
  wrapped?: boolean;
  /** Wraps the name and burns these fuses, of which 1 (cannot unwrap) must be one. */
  fuses?: number;
  /** `grace` is just past the expiry, and `expired` past the grace period too. Both move the chain's clock there. */
  state?: (typeof STATES)[number];
  /** In seconds. The default is ten years, and 28 days for a name that is to lapse. */
  duration?: number;
}

export interface SeededName {
  name: string;
  owner: string;
  /** The expiry in the registrar, in seconds. */
  expiry: number;
}

/**
 * Gives a development chain a `.eth` name at once, for tests. It registers as any user would, and moves
 * the chain's clock where a user would wait, so the node must be Anvil or Hardhat's network.
 *
 * @example await seedEthName(manifest, signer, "alice.eth", { wrapped: true });
 */
export async function seedEthName(
  manifest: Manifest,
  signer: Signer,
  input: string,
  options: SeedOptions = {},
): Promise<SeededName> {
  const context = createContext(manifest, signer);
  const eth = connectEth(manifest, context.rpc);
  if (!eth) throw new NamesteadError("This deployment has no .eth. Deploy again with the option eth.");

  const name = normalizeName(input);
  const { label, parent } = splitName(name);
  if (parent !== "eth") throw new NamesteadError(`${name} is not a name directly under .eth.`);
  const { state, duration, fuses, wrapped } = checkOptions(options);
  const payer = await signerAddress(context);
  const owner = parseAddress(options.owner ?? payer);
  if (owner === ZeroAddress) throw new NamesteadError("The zero address cannot own a name.");
  if (!(await eth.controller.available(label)))
    throw new NamesteadError(`${name} is not available: it is taken, or shorter than three characters.`);
  await passTime(context, 0);

  await register(context, eth, { label, duration, holder: wrapped ? payer : owner, address: owner });
  if (wrapped) await send(context, wrapByTransfer(eth, payer, { label, owner, fuses }));

  const expiry = Number(await eth.registrar.nameExpires(labelhash(label)));
  if (state !== "registered") {
    const end = expiry + (state === "expired" ? Number(await eth.registrar.GRACE_PERIOD()) : 0);
    await passTime(context, end + 1 - (await readBlock(context.rpc, "latest")).timestamp);
  }
  return { name, owner, expiry };
}

function checkOptions(options: SeedOptions): Required<Omit<SeedOptions, "owner">> {
  const { state = "registered", fuses = 0, wrapped = fuses !== 0 } = options;
  const { duration = state === "registered" ? DEFAULT_DURATION : SHORTEST_REGISTRATION } = options;
  if (!STATES.includes(state)) throw new NamesteadError(`A state is ${STATES.join(", ")}, not "${state}".`);
  if (!Number.isSafeInteger(duration) || duration < SHORTEST_REGISTRATION)
    throw new NamesteadError(
      `A duration is whole seconds, and at least ${SHORTEST_REGISTRATION}, not ${duration}.`,
    );
  if (fuses !== 0 && !(wrapped && fuses % 2 === 1 && fuses <= 0xffff))
    throw new NamesteadError(`Fuses need a wrapped name, have 16 bits, and include 1. ${fuses} will not do.`);
  return { state, duration, fuses, wrapped };
}

async function register(
  context: Context,
  { controller }: EthContracts,
  { label, duration, holder, address }: { label: string; duration: number; holder: string; address: string },
): Promise<void> {
  const node = namehash(`${label}.eth`);
  const registration = {
    label,
    owner: holder,
    duration,
    secret: hexlify(randomBytes(32)),
    resolver: context.manifest.contracts.PublicResolver.address,
    data: [context.resolver.interface.encodeFunctionData("setAddr(bytes32,address)", [node, address])],
    reverseRecord: 0,
    referrer: ZeroHash,
  };
  await send(context, controller.commit.populateTransaction(await controller.makeCommitment(registration)));
  await passTime(context, Number(await controller.minCommitmentAge()));

  const { base, premium } = await controller.rentPrice(label, duration);
  await send(context, controller.register.populateTransaction(registration, { value: base + premium }));
}

async function passTime(context: Context, seconds: number): Promise<void> {
  const { rpc, manifest } = context;
  const { timestamp } = await readBlock(rpc, "latest");
  try {
    await rpc.send("evm_increaseTime", [toQuantity(seconds)]);
    await rpc.send("evm_mine", []);
  } catch (error) {
    if (error instanceof NodeUnreachableError) throw error;
    throw new NamesteadError(
      `The node of chain ${manifest.chainId} will not move its clock. Seed names on Anvil or Hardhat's network.`,
      { cause: error },
    );
  }
  // The node's clock can be behind its last block, when blocks came faster than one a second.
  const left = timestamp + seconds - (await readBlock(rpc, "latest")).timestamp;
  if (left > 0) await passTime(context, left);
}
