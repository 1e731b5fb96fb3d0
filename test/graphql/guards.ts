import { expect } from "chai";
import type { Fixture } from "./fixture";

const nested = (open: string, depth: number, inner: string) =>
  `${open.repeat(depth)}${inner}${"}".repeat(depth)}`;
const repeated = (count: number, part: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => part(index)).join(" ");

export function describeGuards(fixture: Fixture) {
  describe("limits", () => {
    const refusals: Array<[what: string, query: string, message: string]> = [
      ["first", "{ domains(first: 1001) { id } }", "first must be from 0 to 1000"],
      ["skip", "{ domains { subdomains(skip: 5001) { id } } }", "skip must be from 0 to 5000"],
      ["depth", `{ domains { ${nested("parent {", 13, "id")} } }`, "depth may be 12"],
      [
        "cost",
        `query ($n: Int = 1000) { domains(first: $n) { ${nested("subdomains(first: $n) {", 2, "id")} } }`,
        "cost",
      ],
      [
        "aliases",
        `{ ${repeated(101, (index) => `a${index}: domains { id }`)} }`,
        "100 root fields and lists",
      ],
      [
        "fragments",
        `{ domains { ...f0 } } ${repeated(30, (i) => `fragment f${i} on Domain { ...f${i + 1} ...f${i + 1} }`)} fragment f30 on Domain { id }`,
        "1000 fields",
      ],
      ["a cycle of fragments", "{ domains { ...f } } fragment f on Domain { ...f }", "1000 fields"],
      ["tokens", `{ domains { ${"id ".repeat(10_001)} } }`, "10000 tokens"],
      ["filter depth", `{ domains(where: { ${nested("parent_: {", 14, "")} }) { id } }`, "may nest 12 deep"],
      [
        "conditions",
        `{ domains(where: { or: [${repeated(501, (index) => `{ ttl: ${index} }`)}] }) { id } }`,
        "500 conditions",
      ],
      [
        "relations in a filter",
        `{ domains(where: { and: [${repeated(21, (index) => `{ parent_: { ttl: ${index} } }`)}] }) { id } }`,
        "may follow 20 relations",
      ],
      [
        "introspection",
        `{ __schema { types { ${nested("fields { type {", 4, "name")} }}}} } } }`,
        "nested too deep",
      ],
      ["size", `{ domains(where: { name: "${"a".repeat(1_000_000)}" }) { id } }`, "1000000 bytes"],
    ];
    for (const [what, query, message] of refusals) {
      it(`refuse too much of ${what}`, () => expect(fixture.server.query(query)).to.be.rejectedWith(message));
    }

    it("leave the database sound after the largest queries that they let through", async () => {
      const relations = repeated(
        20,
        (index) => `{ resolver_: { texts_has: "${index}" }, name_contains_nocase: "${"é".repeat(1000)}" }`,
      );
      const queries = [
        `{ domains(where: { name_contains_nocase: "${"éß".repeat(100_000)}" }) { id } }`,
        `{ domains(block: { number: 9 }, where: { or: [${relations}] }) { id } }`,
        `{ domains(block: { number: 9 }, where: { ${nested("parent_: {", 12, "")} }) { id } }`,
        `{ domains(block: { number: 9 }, where: { and: [${repeated(20, (index) => `{ parent_: { ttl: ${index} } }`)}] }) { id } }`,
      ];
      for (const query of [...queries, ...queries])
        expect(await fixture.server.query(query)).to.deep.equal({ domains: [] });
      expect((await fixture.server.query("{ domains { id } }")).domains).not.to.be.empty;
    });

    it("refuse bad values with the reason", async () => {
      await expect(fixture.server.query('{ domains(where: { ttl: "1.5" }) { id } }')).to.be.rejectedWith(
        "A BigInt is a whole number",
      );
      await expect(fixture.server.query("{ domains(where: { name_gt: null }) { id } }")).to.be.rejectedWith(
        "name_gt cannot be null",
      );
    });
  });

  describe("over HTTP", () => {
    it("allows only the origins in ORIGINS", async () => {
      const allowed = async (origin: string, method: string) => {
        const headers = { origin, "access-control-request-method": "POST" };
        return (
          await fetch(`${fixture.server.url}/subgraph?query={_meta{block{number}}}`, { method, headers })
        ).headers.get("access-control-allow-origin");
      };
      for (const method of ["OPTIONS", "GET"]) {
        expect([
          await allowed("https://app.example.com", method),
          await allowed("https://other.example.com", method),
        ]).to.deep.equal(["https://app.example.com", null]);
      }
    });

    it("answers a malformed request with 400, and bad variables with the reason", async () => {
      for (const body of ["{", "[]", '{ "query": 5 }']) {
        expect(
          (await fetch(`${fixture.server.url}/graphql`, { method: "POST", body })).status,
          body,
        ).to.equal(400);
      }
      const query = "query ($where: Domain_filter) { domains(where: $where) { id } }";
      await expect(fixture.server.query(query, { where: { colour: "red" } })).to.be.rejectedWith(
        '"colour" is not defined',
      );
      await expect(fixture.server.query(query, { where: { ttl: 1.5 } })).to.be.rejectedWith(
        "A BigInt is a whole number",
      );
      await expect(fixture.server.query("mutation { domains { id } }")).to.be.rejectedWith("mutation");
    });

    it("has metrics of its own and Ponder's", async () => {
      const metrics = await (await fetch(`${fixture.server.url}/metrics`)).text();
      expect(metrics)
        .to.match(/^namestead_indexed_block\{chain_id="31337"\} \d+$/m)
        .and.to.include("ponder_");
    });
  });
}
