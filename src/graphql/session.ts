import DataLoader from "dataloader";
import { isHexString } from "ethers";
import { GraphQLError } from "graphql";
import { type BlockHeader, type Rpc, readBlock } from "../chain/rpc";
import { NamesteadError } from "../errors";
import type { Row } from "../indexer/app-settings";
import { type IndexView, readIndexedHeads } from "../indexer/layout";
import { entityNamed } from "./entities";
import type { Entity, ManyField } from "./entity";
import type { Filter } from "./filter";
import { LIMITS, overLimit } from "./limits";
import { asText, type Page, Statement } from "./statement";
import { type Moment, Tables } from "./tables";

const OUT_OF_RANGE = "A block or timestamp is a whole number from 0 to 2^53.";

interface BlockHeight {
  number?: number | null;
  hash?: string | null;
  number_gte?: number | null;
}

export interface Context {
  reading: Reading;
}

/** What one request reads from, and what it has used up. */
export class Reading {
  #rows = 0;
  #characters = 0;
  readonly #headers = new Map<number, Promise<BlockHeader>>();
  readonly #sessions = new Map<string, Session>();

  constructor(
    readonly view: IndexView,
    private readonly node: Rpc,
  ) {}

  get rowsLeft(): number {
    return LIMITS.rows - this.#rows;
  }

  /** Counts rows that go into the answer. */
  spend(rows: Row[]): void {
    this.#rows += rows.length;
    for (const row of rows) {
      for (const value of Object.values(row))
        if (typeof value === "string" || Array.isArray(value)) this.#characters += String(value).length;
    }
    if (this.#rows > LIMITS.rows) throw overLimit(`An answer may hold ${LIMITS.rows} objects`);
    if (this.#characters > LIMITS.answerCharacters)
      throw overLimit(`An answer may hold ${LIMITS.answerCharacters} characters`);
  }

  async head(): Promise<{ number: number; timestamp: number }> {
    const heads = await readIndexedHeads(this.view);
    return heads.find(({ chainId }) => chainId === this.view.rootChainId) ?? { number: 0, timestamp: 0 };
  }

  /** A block of the root chain. */
  header(number: number): Promise<BlockHeader> {
    const header = this.#headers.get(number) ?? readBlock(this.node, number);
    this.#headers.set(number, header);
    return header;
  }

  /** The indexed block that `height` asks for. Undefined for the newest. */
  async blockNumberOf(height?: BlockHeight | null): Promise<number | undefined> {
    const number = height?.hash ? await this.#numberOfHash(height.hash) : (height?.number ?? undefined);
    const needed = number ?? height?.number_gte ?? undefined;
    if (needed === undefined) return undefined;
    if (needed < 0) throw new GraphQLError(OUT_OF_RANGE);

    const head = await this.head();
    if (needed > head.number)
      throw new GraphQLError(`Block ${needed} is beyond the indexed head, which is block ${head.number}.`);
    return number;
  }

  async #numberOfHash(hash: string): Promise<number> {
    const block = isHexString(hash, 32) && (await this.node.send("eth_getBlockByHash", [hash, false]));
    const number = block ? Number((block as { number: string }).number) : undefined;
    if (number !== undefined && (await this.header(number)).hash === hash) return number;
    throw new GraphQLError(`The chain has no block with the hash ${hash}.`);
  }

  /** The session for a root field's `block` and `timestamp` arguments. */
  async at({
    block,
    timestamp,
  }: {
    block?: BlockHeight | null;
    timestamp?: bigint | null;
  }): Promise<Session> {
    const moment = await this.#moment(await this.blockNumberOf(block), timestamp ?? undefined);
    const key = JSON.stringify(moment ?? null);
    const session = this.#sessions.get(key) ?? new Session(this, moment);
    this.#sessions.set(key, session);
    return session;
  }

  async #moment(block?: number, timestamp?: bigint): Promise<Moment | undefined> {
    if (block !== undefined && timestamp !== undefined)
      throw new GraphQLError("Give block or timestamp, not both.");
    if (timestamp !== undefined && (timestamp < 0 || timestamp > Number.MAX_SAFE_INTEGER))
      throw new GraphQLError(OUT_OF_RANGE);
    if (block === undefined) return timestamp === undefined ? undefined : { timestamp: Number(timestamp) };
    return this.view.managedNodes.length > 0
      ? { block, timestamp: (await this.header(block)).timestamp }
      : { block };
  }
}

/** Reads entities at one moment. What is asked for in the same tick is read by one statement. */
export class Session {
  readonly #byId = new Map<Entity, DataLoader<string, Row | undefined>>();
  readonly #byParent = new Map<unknown, DataLoader<string, Row[]>>();
  readonly #tables: Tables;
  #time: Promise<number> | undefined;

  constructor(
    readonly reading: Reading,
    private readonly moment?: Moment,
  ) {
    this.#tables = new Tables(reading.view, moment);
  }

  async time(): Promise<number> {
    const { block, timestamp } = this.moment ?? {};
    if (timestamp !== undefined) return timestamp;
    this.#time ??= (block === undefined ? this.reading.head() : this.reading.header(block)).then(
      (at) => at.timestamp,
    );
    return this.#time;
  }

  find(name: string, id: unknown): Promise<Row | undefined> {
    if (id === null || id === undefined) return Promise.resolve(undefined);
    const entity = entityNamed(name);
    const loader =
      this.#byId.get(entity) ?? new DataLoader((ids: readonly string[]) => this.#findAll(entity, ids));
    this.#byId.set(entity, loader);
    return loader.load(asText("ID", id));
  }

  list(entity: Entity, page: Page): Promise<Row[]> {
    return this.#run((statement) => statement.page(entity, page));
  }

  async count(entity: Entity, where: Filter): Promise<number> {
    const [row] = await this.#run((statement) => statement.count(entity, where));
    return Number(row?.count);
  }

  /** A page of the rows that belong to `parent`. Calls with the same `site` have the same field and page. */
  related(site: unknown, field: ManyField, page: Page, parent: Row): Promise<Row[]> {
    const loader =
      this.#byParent.get(site) ??
      new DataLoader((keys: readonly string[]) => this.#relatedToAll(field, page, keys));
    this.#byParent.set(site, loader);
    return loader.load(String(parent[field.column]));
  }

  async #findAll(entity: Entity, ids: readonly string[]): Promise<Array<Row | undefined>> {
    const rows = await this.#run((statement) =>
      statement.all(entity, `t.id = any(${statement.param(ids, "text[]")})`),
    );
    const byId = new Map(rows.map((row) => [row.id, row]));
    return ids.map((id) => byId.get(id));
  }

  async #relatedToAll(
    { entity: name, via }: ManyField,
    page: Page,
    keys: readonly string[],
  ): Promise<Row[][]> {
    const entity = entityNamed(name);
    // With the one key in sight, the planner knows whether it has five rows or a million.
    if (keys.length === 1)
      return [await this.#run((statement) => statement.page(entity, page, { column: via, id: keys[0] }))];

    const limit = Math.max(this.reading.rowsLeft, 0) + 1;
    const rows = await this.#run((statement) => statement.pages(entity, page, via, keys, limit));
    const byKey = new Map(keys.map((key) => [key, [] as Row[]]));
    for (const row of rows) byKey.get(String(row[via]))?.push(row);
    return [...byKey.values()];
  }

  async #run(build: (statement: Statement) => string): Promise<Row[]> {
    const statement = new Statement(this.#tables);
    const sql = build(statement);
    try {
      return await this.reading.view.query(sql, statement.params);
    } catch (error) {
      if (error instanceof NamesteadError) throw new GraphQLError(error.message);
      if ((error as { code?: string }).code === "57014") throw overLimit("The query took too long");
      throw error;
    }
  }
}
