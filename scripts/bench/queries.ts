// The queries that the benchmarks time, on the names that `populate` makes.
import { getNamesForAddress, getSubnames, type NameWithRelation } from "@ensdomains/ensjs/subgraph";
import { ZeroAddress } from "ethers";
import { namehash } from "../../src/names/hash";
import { type GraphqlRequest, sentByEnsjs } from "../../test/support/ensjs-requests";
import { labelOf, ownerOf } from "../../test/support/populate";
import { percentile } from "./timing";

const SAMPLES = 300;
const WARM_UP = 50;

/** The fractions of its multiples spread evenly over any number of names. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** A server, and how many names it has. */
export interface Served {
  names: number;
  query(text: string, variables?: object): Promise<unknown>;
}

export interface QueryTimes {
  title: string;
  kind: "lookup" | "page" | "search";
  /** The 95th percentile in milliseconds, for each server. */
  p95: number[];
}

interface Query extends Omit<QueryTimes, "p95"> {
  /** `index` is the number of a name that `server` has. */
  request(index: number, server: Served): GraphqlRequest | Promise<GraphqlRequest>;
}

interface Paging {
  previousPage: NameWithRelation[];
  orderDirection: "asc" | "desc";
  pageSize: number;
}

const FIELDS = "name createdAt owner { id } resolvedAddress { id } registration { registrationDate }";

const nameOf = (index: number): string => `${labelOf(index)}.test`;

const byName = (where: object): GraphqlRequest => ({
  query: `query ($where: Domain_filter) { domains(first: 50, orderBy: name, where: $where) { ${FIELDS} } }`,
  variables: { where },
});

/** The arguments with which ensjs asks for the page after a name. Every other one runs backwards. */
async function pageAfter(index: number, server: Served): Promise<Paging> {
  const { domain } = (await server.query(
    `{ domain(id: "${namehash(nameOf(index))}") { id name labelName createdAt } }`,
  )) as { domain: { createdAt: string } };
  const last = { ...domain, createdAt: { value: Number(domain.createdAt) * 1000 } } as NameWithRelation;
  return { previousPage: [last], orderDirection: index % 2 ? "desc" : "asc", pageSize: 50 };
}

const ensjsPages = (orderBy: "name" | "labelName" | "createdAt"): Query[] => [
  {
    title: `ensjs's subnames by ${orderBy}`,
    kind: "page",
    async request(index, server) {
      const page = await pageAfter(index, server);
      return sentByEnsjs((client) => getSubnames(client, { name: "test", orderBy, ...page }));
    },
  },
  {
    title: `ensjs's names of an address by ${orderBy}`,
    kind: "page",
    async request(index, server) {
      const page = await pageAfter(index, server);
      return sentByEnsjs((client) =>
        getNamesForAddress(client, { address: ownerOf(index), orderBy, ...page }),
      );
    },
  },
];

const search = (title: string, where: (label: string) => object): Query => ({
  title,
  kind: "search",
  request: (index) => byName(where(labelOf(index))),
});

export const QUERIES: Query[] = [
  {
    title: "a name lookup",
    kind: "lookup",
    request: (index) => ({
      query: `{ domains(where: { name: "${nameOf(index)}" }) { ${FIELDS} resolver { texts coinTypes } } }`,
    }),
  },
  {
    title: "a page of an owner's names",
    kind: "page",
    request: (index) => byName({ owner: ownerOf(index) }),
  },
  ...ensjsPages("name"),
  ...ensjsPages("labelName"),
  ...ensjsPages("createdAt"),
  search("a substring search", (label) => ({ name_contains: label.slice(-6) })),
  search("a search of labels, in any case", (label) => ({
    labelName_contains_nocase: label.slice(-6).toUpperCase(),
  })),
  search("a search for what every name holds", () => ({ name_contains: "count" })),
  search("a search for two letters", (label) => ({ name_contains: label.slice(-2) })),
  search("a search by the end", (label) => ({ name_ends_with: `${label.slice(-6)}.test` })),
  search("the console's suggestions", (label) => ({
    name_starts_with: label.slice(0, -4),
    name_not_ends_with: ".addr.reverse",
    owner_not: ZeroAddress,
  })),
];

/** The servers take turns, so that they meet the same noise. */
async function measure(servers: readonly Served[], { title, request }: Query): Promise<number[]> {
  const runs = servers.map((server) => ({ server, times: [] as number[], empty: 0 }));
  for (let sample = 0; sample < WARM_UP + SAMPLES; sample++) {
    for (const run of runs) {
      const { query, variables } = await request(
        Math.floor(((sample * GOLDEN_RATIO) % 1) * run.server.names),
        run.server,
      );
      const start = performance.now();
      const answer = await run.server.query(query, variables);
      run.times.push(performance.now() - start);
      if (!JSON.stringify(answer).includes("account-")) run.empty++;
    }
  }
  // The page after the last name is rightly empty.
  if (runs.some(({ empty }) => empty > SAMPLES / 20)) throw new Error(`Too few names were found by ${title}`);
  return runs.map(({ times }) => percentile(times.slice(WARM_UP), 0.95));
}

/** Times every query on every server. */
export async function measureQueries(servers: readonly Served[]): Promise<QueryTimes[]> {
  const results: QueryTimes[] = [];
  for (const query of QUERIES)
    results.push({ title: query.title, kind: query.kind, p95: await measure(servers, query) });
  return results;
}
