import { isDeepStrictEqual } from "node:util";
import type { SigningKey } from "ethers";
import { LRUCache } from "lru-cache";
import { encodeAbiParameters, type Hex } from "viem";
import { listContracts } from "../chain/manifest";
import { type Rpc, readBlock } from "../chain/rpc";
import { sleep } from "../chain/wait";
import { messageOf } from "../errors";
import { readSources, type SourceFiles } from "../indexer/sources";
import { namehash } from "../names/hash";
import { OutageLog } from "../outage-log";
import { bytesOf, hashOf } from "./bytes";
import { parseQuestion, type Question, Unanswered } from "./question";
import { SourceReader } from "./source-reader";
import { ThreadSigner } from "./thread-signer";

/** How long a signed answer can be used, and so how long an old record can be replayed. */
const ANSWER_SECONDS = 60;
const REFRESH_MS = 1_000;
const ROOT_PATIENCE_MS = 200;

export interface GatewayOptions {
  key: SigningKey;
  /** They are read again each second, as the index does. */
  files: SourceFiles;
  rootNode: Rpc;
  log(line: string): void;
}

interface Setup {
  /** The resolver that signatures are for, by the contracts of the root chain that pass its requests on. */
  resolvers: Map<string, string>;
  /** By the node of the source's name. */
  readers: Map<string, { reader: SourceReader; outage: OutageLog }>;
}

/** Answers a resolver's off-chain lookups with the records of other chains, signed as ENS's gateways sign. */
export class Gateway {
  readonly #signer: ThreadSigner;
  #rootTime = 0;
  readonly #setup = new LRUCache<"now", Setup>({
    max: 1,
    ttl: REFRESH_MS,
    noDeleteOnFetchRejection: true,
    allowStaleOnFetchRejection: true,
    fetchMethod: (_, before) => this.#readSetup(before),
  });

  constructor(private readonly options: GatewayOptions) {
    this.#signer = new ThreadSigner(options.key);
  }

  /** `sender` and `request` are in lowercase. Throws `Unanswered` for what must not be signed. */
  async answer(sender: Hex, request: Hex): Promise<Hex> {
    const question = parseQuestion(request);
    const { resolvers, readers } = await this.#setup.forceFetch("now");
    const result = await this.#read(readers, question);

    // The resolver compares it with its chain's time, which on a development chain can be ahead of ours.
    const expires = BigInt(Math.max(Math.floor(Date.now() / 1000), this.#rootTime) + ANSWER_SECONDS);
    const resolver = resolvers.get(sender) ?? sender;
    const hashes = [request, result].map((hex) => hashOf(bytesOf(hex)).slice(2)).join("");
    const digest = hashOf(
      bytesOf(`0x1900${resolver.slice(2)}${expires.toString(16).padStart(16, "0")}${hashes}`),
    );
    const signature = (await this.#signer.sign(digest)) as Hex;
    return encodeAbiParameters(
      [{ type: "bytes" }, { type: "uint64" }, { type: "bytes" }],
      [result, expires, signature],
    );
  }

  async #read(
    readers: Setup["readers"],
    { name, node, ancestors, calls, isMulticall }: Question,
  ): Promise<Hex> {
    const source = ancestors.map((ancestor) => readers.get(ancestor)).find(Boolean);
    if (!source) throw new Unanswered(404, "That name is beneath none of this gateway's sources.");
    try {
      const answers = await Promise.all(calls.map((call) => source.reader.read({ name, node, call })));
      source.outage.up();
      return isMulticall ? encodeAbiParameters([{ type: "bytes[]" }], [answers]) : (answers[0] as Hex);
    } catch (error) {
      if (error instanceof Unanswered) throw error;
      // The cause can name the node, so it goes to the log alone.
      source.outage.down(`cannot be read, so the gateway signs nothing for it. ${messageOf(error)}`);
      throw new Unanswered(503, `The node of ${source.reader.source.name} is away or behind.`);
    }
  }

  async #readSetup(before?: Setup): Promise<Setup> {
    const { files, rootNode, log } = this.options;
    const [{ manifest }, ...sources] = await readSources(files);
    // A root node that hangs must not hold answers up: the time that it last gave will do.
    const reading = readBlock(rootNode, "latest").then(({ timestamp }) => {
      this.#rootTime = timestamp;
    });
    await Promise.race([reading.catch(() => undefined), sleep(ROOT_PATIENCE_MS)]);

    const readers = sources.map((source) => {
      const node = namehash(source.name);
      const known = before?.readers.get(node);
      if (known && isDeepStrictEqual(known.reader.source, source)) return [node, known] as const;
      return [
        node,
        { reader: new SourceReader(source), outage: new OutageLog(`The source of ${source.name}`, log) },
      ] as const;
    });
    const link = manifest.contracts.LinkResolver?.address.toLowerCase();
    const relays = link ? [...listContracts(manifest), ...(manifest.retired ?? [])] : [];
    return {
      resolvers: new Map(relays.map(({ address }) => [address.toLowerCase(), link as string])),
      readers: new Map(readers),
    };
  }
}
