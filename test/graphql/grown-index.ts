import { expect } from "chai";
import { createGraphqlHandler } from "../../src/graphql/handler";
import { openEmbeddedStore } from "../../src/indexer/embedded-store";
import { Indexer } from "../../src/indexer/indexer";
import type { IndexView } from "../../src/indexer/layout";
import { openPostgresStore } from "../../src/indexer/postgres/store";
import { namehash } from "../../src/names/hash";
import type { Deployment } from "../support/deployment";
import type { GraphqlRequest } from "../support/ensjs-requests";
import { eventually, tempFolder } from "../support/process";
import type { Json } from "../support/proxy";

export type OpenIndex = Awaited<ReturnType<typeof startIndex>>;

/** An indexer in this process, so that a test can reach its database as the API does. */
export async function startIndex({ anvil, path }: Deployment, databaseUrl?: string) {
  const [folder, lines] = [tempFolder(), [] as string[]];
  const log = (line: string) => void lines.push(line);
  const store = await (databaseUrl
    ? openPostgresStore(databaseUrl, "default", log)
    : openEmbeddedStore(folder, false, log));
  const index = await Indexer.start({ manifestPath: path, rpcUrl: anvil.url, folder, log }, store);
  await eventually(async () => expect(index.status.state).to.equal("following"), 120_000);
  const { view } = index.current()!;

  /** Gives what `use` returns, and how many rows its statements read to get there. */
  async function counting<T>(use: (view: IndexView) => Promise<T>) {
    let rowsRead = 0;
    const query: IndexView["query"] = async (sql, params) => {
      const [row] = await view.query(`explain (analyze, format json) ${sql}`, params);
      const read = rowsReadBy((row!["QUERY PLAN"] as Json)[0].Plan);
      rowsRead = Math.max(rowsRead, read);
      return view.query(sql, params);
    };
    const answer = await use({ ...view, query });
    return { answer, rowsRead };
  }

  return {
    view,
    lines,
    counting,
    ask: (request: GraphqlRequest) =>
      counting(async (counted) => {
        const handle = createGraphqlHandler({
          view: () => counted,
          node: anvil.provider,
          log: console.error,
        });
        const { data, errors } = (await handle(request)).body as Json;
        if (errors) throw new Error(errors[0].message);
        return data;
      }),
    async stop() {
      await index.stop();
      await store.close();
    },
  };
}

function rowsReadBy({ Plans = [], ...node }: Json): number {
  const kinds = ["Actual Rows", "Rows Removed by Filter", "Rows Removed by Index Recheck"];
  const own = node["Relation Name"] ? kinds.reduce((sum, kind) => sum + (node[kind] ?? 0), 0) : 0;
  return Plans.reduce((sum: number, plan: Json) => sum + rowsReadBy(plan), own * node["Actual Loops"]);
}

/**
 * Adds `count` rows as two imports would, under `test` and then under `eth`: 500 to a block, and ten to an
 * owner, but for a third that one owner has. `labels` join the first. Then waits for the indexer's statistics.
 */
export async function grow({ schema, query }: IndexView, count: number, labels: string[] = []) {
  const domain = `"${schema}".domain`;
  const indexes = await query(
    "select indexname, indexdef from pg_indexes where schemaname = $1 and indexname like 'domain\\_by\\_%'",
    [schema],
  );
  const given = labels.map((label) => `'${label}'`).join();
  // One statement is one transaction. Building the indexes anew is quicker than adding to them.
  await query(`do $$ begin
    ${indexes.map(({ indexname }) => `drop index "${schema}".${indexname};`).join("")}
    alter table ${domain} disable trigger user;
    insert into ${domain} (id, chain, since, since_time, owner, registrant, is_migrated, subdomain_count,
        source, rank, parent, labelhash, label, name, created_at)
      select '0x' || encode(sha256(convert_to(own.name, 'UTF8')), 'hex'), top.chain, 1, 1, holder, holder, true, 0,
        '', 1, top.id, '0x' || md5(own.label), own.label, own.name, 1700000000 + n / 500
      from generate_series(1, ${count}) n
        join ${domain} top on top.id = (case when n <= ${count} / 2 then '${namehash("test")}' else '${namehash("eth")}' end),
        coalesce((array[${given}]::text[])[n], (case when n <= ${count} / 2 then 'account-' else 'shop-' end) || left(md5(n::text), 10)) word,
        lateral (select word as label, word || '.' || top.name as name) own,
        concat('0x00000000', md5((case when n % 3 = 0 then -1 else n / 15 end)::text)) holder
      order by n;
    alter table ${domain} enable trigger user;
    ${indexes.map(({ indexdef }) => `${indexdef};`).join("")}
  end $$`);

  await eventually(async () => {
    const sql = "select from pg_stats where schemaname = $1 and tablename = 'domain_by_name'";
    expect(await query(sql, [schema])).to.have.length(1);
  }, 60_000);
}
