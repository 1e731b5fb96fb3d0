import DataLoader from "dataloader";
import { Network } from "ethers";
import { decodeFunctionResult, encodeFunctionData, type Hex } from "viem";
import { abis } from "../chain/contracts";
import { NO_RECORD } from "../chain/execution";
import { assertDeployedOn } from "../chain/identity";
import {
  isSyncing,
  lagsBehind,
  NodeBehindError,
  type Position,
  positionOf,
  readKnownBlock,
  toBlockTag,
} from "../chain/lag";
import { NodeProvider } from "../chain/node";
import { decodeRevert } from "../chain/reverts";
import { type Rpc, rpcOf } from "../chain/rpc";
import { addressIn } from "../client/survey/holdings";
import { readMany } from "../client/survey/read-many";
import type { Source } from "../indexer/sources";
import { isGetter, Unanswered, unsetAnswer } from "./question";

/** How long the word of a node, that it is on the right chain and not syncing, is taken. */
const CHECKUP_MS = 1_000;
const RESOLVER_GETTER = "0x0178b8bf";

interface Read {
  name: Hex;
  node: string;
  call: Hex;
}

/** Reads records from a source's own node, never from the index, and only at the newest block that was ever seen there. */
export class SourceReader {
  readonly #rpc: Rpc;
  #head: Position | undefined;
  #checkedAt = 0;
  #lastRound: Promise<unknown> = Promise.resolve();

  /** What is asked while one round is with the node goes into the next, so load makes rounds larger and not more. */
  readonly #loader = new DataLoader((reads: readonly Read[]) => this.#round(reads), {
    cache: false,
    batchScheduleFn: (dispatch) => void this.#lastRound.then(() => setImmediate(dispatch)),
  });

  constructor(readonly source: Source) {
    this.#rpc = rpcOf(new NodeProvider(source.rpcUrl, new Network("source", source.manifest.chainId)));
  }

  async read(read: Read): Promise<Hex> {
    const { answer, rpc } = await this.#loader.load(read);
    return answer ?? this.#readAnywhere(rpc, read);
  }

  #round(reads: readonly Read[]): Promise<Array<{ answer?: Hex; rpc: Rpc }>> {
    const round = this.#atHead().then(async (rpc) =>
      (await this.#readOurs(rpc, reads)).map((answer) => ({ answer, rpc })),
    );
    this.#lastRound = round.catch(() => undefined);
    return round;
  }

  /** The node, with every call made at its head. Throws when that is behind. */
  async #atHead(): Promise<Rpc> {
    const [rpc, { manifest, manifestPath }] = [this.#rpc, this.source];
    if (Date.now() - this.#checkedAt > CHECKUP_MS) {
      if (await isSyncing(rpc)) throw new NodeBehindError("it is syncing");
      await assertDeployedOn(rpc, manifest, manifestPath);
      this.#checkedAt = Date.now();
    }
    const head = positionOf(await readKnownBlock(rpc, "latest"));
    if (await lagsBehind(rpc, head, this.#head))
      throw new NodeBehindError(`its head is block ${head.number}, and block ${this.#head?.number} was seen`);
    this.#head = head;
    return { ...rpc, send: (method, [call]) => rpc.send(method, [call, toBlockTag(head.number)]) };
  }

  /** The answers for names that use the PublicResolver. Only that is asked in a batch: another could burn the others' gas. */
  async #readOurs(rpc: Rpc, reads: readonly Read[]): Promise<Array<Hex | undefined>> {
    const { manifest } = this.source;
    const { ENSRegistry, PublicResolver } = manifest.contracts;
    const answers = await readMany(
      { rpc, manifest },
      reads.flatMap(({ node, call }) => [
        { to: ENSRegistry.address, data: RESOLVER_GETTER + node.slice(2) },
        { to: PublicResolver.address, data: isGetter(call) ? call : "0x", mayFail: true },
      ]),
    );
    return reads.map((_, index) => {
      const [resolver, answer] = answers.slice(2 * index, 2 * index + 2);
      const isOurs = addressIn(resolver) === PublicResolver.address.toLowerCase();
      return isOurs && answer !== "0x" ? (answer as Hex) : undefined;
    });
  }

  async #readAnywhere(rpc: Rpc, { name, call }: Read): Promise<Hex> {
    const method = { abi: abis.UniversalResolver, functionName: "resolve" } as const;
    const to = this.source.manifest.contracts.UniversalResolver.address;
    try {
      const data = await rpc.send("eth_call", [
        { to, data: encodeFunctionData({ ...method, args: [name, call] }) },
      ]);
      return decodeFunctionResult({ ...method, data: data as Hex })[0];
    } catch (error) {
      const revert = decodeRevert(error);
      if (!revert) throw error;
      if (NO_RECORD.includes(revert.name)) return unsetAnswer(call);
      throw new Unanswered(502, `The name's resolver on its own chain fails with ${revert.name}.`);
    }
  }
}
