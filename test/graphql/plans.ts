import { getNamesForAddress, getSubnames, type NameWithRelation } from "@ensdomains/ensjs/subgraph";
import { expect } from "chai";
import { type Hex, keccak256 } from "viem";
import { NameService } from "../../src/explorer/name-service";
import { Reading } from "../../src/graphql/session";
import { namehash } from "../../src/names/hash";
import { type Deployment, startDeployment } from "../support/deployment";
import { sentByEnsjs } from "../support/ensjs-requests";
import { grow, type OpenIndex, startIndex } from "./grown-index";

const NAMES = 6000;
const PAGE = 5;

/** Too long for a btree's entry, also when compressed. */
const LONG = Array.from({ length: 200 }, (_, index) => keccak256(Uint8Array.of(index))).join("");
const LABELS = [`${LONG}b`, `${LONG}a`, "zq", "i💩ny", "東京タワー", "café", "ᏣᎳᎩ", "_under", "xunder"];

interface Domain {
  id: string;
  name: string;
  labelName: string;
  createdAt: number;
  parent: string;
  owner: Hex;
}
type Order = "name" | "labelName" | "createdAt";

const compare = (a: string | number, b: string | number) =>
  typeof a === "number" ? a - Number(b) : Buffer.compare(Buffer.from(a), Buffer.from(String(b)));
const sorted = (domains: Domain[], by: Order, direction = "asc") =>
  domains.toSorted((a, b) => (direction === "asc" ? 1 : -1) * (compare(a[by], b[by]) || compare(a.id, b.id)));
const namesOf = (domains: Array<{ name?: string }>) => domains.map(({ name }) => name);

/** Each answer is compared with one worked out here, and each query may read only a small part of the rows. */
export function describePlans(database: () => Promise<string | undefined>) {
  let deployment: Deployment;
  let index: OpenIndex;
  let all: Domain[];

  before(async () => {
    deployment = await startDeployment({ tlds: ["test", "eth"] });
    index = await startIndex(deployment, await database());
    await grow(index.view, NAMES, LABELS);
    all = (await index.view.query(
      `select id, name, label as "labelName", created_at::int as "createdAt", parent, owner from "${index.view.schema}".domain where name is not null`,
    )) as never;
  });
  after(async () => {
    await index.stop();
    await deployment.stop();
  });

  async function expectFound(where: object, isMatch: (domain: Domain) => boolean, mostRows = 100) {
    const { answer, rowsRead } = await index.ask({
      query: `query ($where: Domain_filter) { domains(first: ${PAGE}, orderBy: name, where: $where) { name } }`,
      variables: { where },
    });
    const what = JSON.stringify(where).slice(0, 80);
    expect(namesOf(answer.domains), what).to.eql(namesOf(sorted(all.filter(isMatch), "name").slice(0, PAGE)));
    expect(rowsRead, `rows read for ${what}`).to.be.at.most(mostRows);
  }

  const SEARCHES = { contains: "includes", starts_with: "startsWith", ends_with: "endsWith" } as const;

  /** Searches names as given, and labels in another case. */
  async function expectSearched(texts: string[], tests = Object.keys(SEARCHES), mostRows?: number) {
    for (const text of texts) {
      for (const test of tests) {
        const method = SEARCHES[test as keyof typeof SEARCHES];
        await expectFound({ [`name_${test}`]: text }, ({ name }) => name[method](text), mostRows);
        await expectFound(
          { [`labelName_${test}_nocase`]: text.toUpperCase() },
          ({ labelName }) => labelName[method](text),
          mostRows,
        );
      }
    }
  }

  it("seeks to rare text", () => {
    const { name, labelName } = all.at(-1)!;
    return expectSearched([labelName.slice(-6), labelName, name, "nowhere"]);
  });

  it("stops at a page of what most names hold", () =>
    expectSearched(["account", "a", "-", ""], ["contains", "starts_with"]));

  it("seeks to one or two rare letters", () => expectSearched(["zq", "q", "qz", "q."]));

  it("seeks to emoji and other scripts", () =>
    expectSearched(["💩", "💩ny.test", "東京", "タワー", "café", "ᏣᎳ"]));

  it("takes SQL's wildcards for plain characters", () => expectSearched(["_under", "_", "%", "\\", "a b"]));

  // Among this few names, a scan is cheaper than the lists of thousands of trigrams.
  it("searches for text of any length", () => expectSearched([LONG, `${LONG}a`], undefined, all.length + 1));

  it("looks up names and labels of any length", async () => {
    const labels = [`${LONG}a`, "zq"];
    for (const label of labels) {
      await expectFound({ name: `${label}.test` }, ({ labelName }) => labelName === label);
      await expectFound({ labelName: label }, ({ labelName }) => labelName === label);
    }
    await expectFound({ name_in: labels.map((label) => `${label}.test`) }, ({ labelName }) =>
      labels.includes(labelName),
    );
    await expectFound({ name_gt: `${LONG}a.test` }, ({ name }) => compare(name, `${LONG}a.test`) > 0);
  });

  /** At the start, within and at the end of a list, where the planner's choices differ. */
  function* pagesOf(domains: Domain[], orderBy: Order) {
    for (const orderDirection of ["asc", "desc"] as const) {
      const list = sorted(domains, orderBy, orderDirection);
      for (const depth of [0, 0.52, 0.97]) {
        const start = Math.floor(list.length * depth);
        const previousPage = list
          .slice(Math.max(start - 1, 0), start)
          .map(
            (last) => ({ ...last, createdAt: { value: last.createdAt * 1000 } }) as never as NameWithRelation,
          );
        const expected = namesOf(list.slice(start, start + PAGE));
        yield {
          page: { orderBy, orderDirection, previousPage, pageSize: PAGE },
          expected,
          what: `${orderDirection} at ${depth}`,
        };
      }
    }
  }

  for (const orderBy of ["name", "labelName", "createdAt"] as const) {
    it(`seeks to ensjs's pages of subnames by ${orderBy}`, async () => {
      for (const name of ["test", "eth"]) {
        const node = namehash(name);
        for (const { page, expected, what } of pagesOf(
          all.filter(({ parent }) => parent === node),
          orderBy,
        )) {
          const { answer, rowsRead } = await index.ask(
            await sentByEnsjs((client) => getSubnames(client, { name, ...page })),
          );
          expect(namesOf(answer.domain.subdomains), `${name} ${what}`).to.eql(expected);
          expect(rowsRead, `${name} ${what}`).to.be.at.most(100);
        }
      }
    });

    it(`seeks to ensjs's pages of an address's names by ${orderBy}, whether it has few or most`, async () => {
      for (const label of ["zq", "i💩ny"]) {
        const address = all.find(({ labelName }) => labelName === label)!.owner;
        for (const { page, expected, what } of pagesOf(
          all.filter(({ owner }) => owner === address),
          orderBy,
        )) {
          const { answer, rowsRead } = await index.ask(
            await sentByEnsjs((client) => getNamesForAddress(client, { address, ...page })),
          );
          expect(namesOf(answer.domains), `${label} ${what}`).to.eql(expected);
          expect(rowsRead, `${label} ${what}`).to.be.at.most(200);
        }
      }
    });
  }

  it("answers filters that only resemble a cursor or an address's roles, and skips within them", async () => {
    const { id, createdAt, owner, name } = sorted(all, "createdAt")[NAMES * 0.52]!;
    const other = all.find(({ labelName }) => labelName === "i💩ny")!.owner;
    const roles = [{ owner }, { registrant: other.toUpperCase() }, { registrant: owner }];
    const cases: Array<[object, (domain: Domain) => boolean]> = [
      [
        { or: [{ createdAt_gt: createdAt }, { createdAt, id_lt: id }] },
        (d) => d.createdAt > createdAt || (d.createdAt === createdAt && d.id < id),
      ],
      [
        { or: [{ createdAt_gt: createdAt }, { createdAt_gte: createdAt - 1, id_gt: id }] },
        (d) => d.createdAt > createdAt || (d.createdAt >= createdAt - 1 && d.id > id),
      ],
      [{ or: [{ name_lt: name }, { name, id_lt: "0xz" }] }, (d) => compare(d.name, name) <= 0],
      [{ or: roles }, (d) => d.owner === owner || d.owner === other],
      [
        { or: [...roles, { labelName: "café" }] },
        (d) => d.owner === owner || d.owner === other || d.labelName === "café",
      ],
      [
        { or: [{ owner, createdAt_gte: createdAt }, { owner: other }] },
        (d) => (d.owner === owner && d.createdAt >= createdAt) || d.owner === other,
      ],
      [{ owner, and: [{ owner: other }] }, () => false],
      [
        { or: roles, and: [{ parent: namehash("eth") }] },
        (d) => d.owner === owner && d.parent === namehash("eth"),
      ],
    ];
    for (const [where, isMatch] of cases) {
      const { answer } = await index.ask({
        query:
          "query ($where: Domain_filter) { domains(first: 20, skip: 2, orderBy: createdAt, where: $where) { name } }",
        variables: { where },
      });
      expect(namesOf(answer.domains), JSON.stringify(where)).to.eql(
        namesOf(sorted(all.filter(isMatch), "createdAt").slice(2, 22)),
      );
    }
  });

  it("seeks to the pages of several parents in one statement", async () => {
    const parents = ["eth", "test"].map(namehash).sort();
    const { answer, rowsRead } = await index.ask({
      query: `query ($parents: [ID!]) { domains(where: { id_in: $parents }) { subdomains(first: ${PAGE}, orderBy: labelName) { name } } }`,
      variables: { parents },
    });
    for (const [which, node] of parents.entries()) {
      const children = sorted(
        all.filter(({ parent }) => parent === node),
        "labelName",
      );
      expect(namesOf(answer.domains[which].subdomains)).to.eql(namesOf(children.slice(0, PAGE)));
    }
    expect(rowsRead).to.be.at.most(100);
  });

  it("seeks to the explorer's pages of all names", async () => {
    const { manifest, anvil } = deployment;
    const imported = all.filter(
      ({ createdAt }) => createdAt >= 1_700_000_000 && createdAt <= 1_700_000_000 + NAMES,
    );
    for (const order of ["asc", "desc"] as const) {
      const [last, ...rest] = sorted(imported, "createdAt", order).slice(NAMES * 0.52);
      const { answer, rowsRead } = await index.counting(async (view) => {
        const service = new NameService(
          await new Reading(view, anvil.provider).at({}),
          manifest,
          anvil.provider,
        );
        const page_token = `${last!.createdAt}-${last!.id}`;
        return service.lookUpName(undefined, { order, page_token, page_size: PAGE, only_active: true });
      });
      expect(namesOf(answer.items)).to.eql(namesOf(rest.slice(0, PAGE)));
      expect(rowsRead).to.be.at.most(100);
    }
  });
}
