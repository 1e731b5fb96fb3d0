import { expect } from "chai";
import { id } from "ethers";
import {
  buildClientSchema,
  type GraphQLObjectType,
  getIntrospectionQuery,
  getNamedType,
  isCompositeType,
  validateSchema,
} from "graphql";
import { namehash } from "../../src/names/hash";
import type { Json } from "../support/proxy";
import type { Fixture } from "./fixture";
import subgraphFields from "./subgraph-fields.json";

export function describeQueries(fixture: Fixture) {
  const query = (text: string, variables?: object) => fixture.server.query(text, variables);
  const account = (index: number) => ({ id: fixture.deployment.address(index).toLowerCase() });
  const schema = async () => buildClientSchema(await query(getIntrospectionQuery()));

  describe("the schema", () => {
    it("is valid, and has the subgraph's types and fields", async () => {
      const served = await schema();
      expect(validateSchema(served)).to.deep.equal([]);
      for (const [declaration, fields] of Object.entries(subgraphFields)) {
        const [name, , parent] = declaration.split(" ");
        const type = served.getType(name!) as GraphQLObjectType;
        expect(
          Object.values(type.getFields()).map((field) => `${field.name}: ${field.type}`),
          name,
        ).to.include.members(fields.split(", "));
        expect(type.getInterfaces().join()).to.equal(parent ?? "");
      }
    });

    it("answers every field of every type, now and in the past", async () => {
      const lists = Object.values((await schema()).getQueryType()!.getFields()).filter(({ args }) =>
        args.some(({ name }) => name === "where"),
      );
      const { _meta } = await query("{ _meta { block { number } } }");
      for (const list of lists) {
        const type = getNamedType(list.type) as GraphQLObjectType;
        const selection = Object.values(type.getFields())
          .map((field) => (isCompositeType(getNamedType(field.type)) ? `${field.name} { id }` : field.name))
          .join(" ");
        const { now, past } = await query(
          `{ now: ${list.name} { ${selection} } past: ${list.name}(block: { number: ${_meta.block.number} }) { ${selection} } }`,
        );
        expect(past, list.name).to.deep.equal(now);
        if (/wrapped|fuses|renewed|extended/i.test(type.name)) expect(now).to.deep.equal([]);

        const singular = type.name.replace(/^./, (first) => first.toLowerCase());
        const { one } = await query(`query ($id: ID!) { one: ${singular}(id: $id) { ${selection} } }`, {
          id: now[0]?.id ?? "none",
        });
        expect(one, singular).to.deep.equal(now[0] ?? null);
      }
    });

    it("follows the subgraph's ids, and gives 9999-12-31 for a date", async () => {
      const { registrations } = await query(
        '{ registrations(where: { labelName: "alice" }) { id expiryDate domain { resolver { id } } } }',
      );
      expect(registrations.map((found: Json) => found.id)).to.have.members([
        id("alice"),
        namehash("alice.test"),
      ]);
      expect(new Date(registrations[0].expiryDate * 1000).toISOString()).to.match(/^9999-12-31/);
      const resolver = fixture.deployment.manifest.contracts.PublicResolver.address.toLowerCase();
      expect(registrations.map((found: Json) => found.domain.resolver.id)).to.include(
        `${resolver}-${namehash("alice.eth")}`,
      );
    });

    it("has ANSIBLE's entries, their history, the mints and primary names", async () => {
      const found = await query(`{
        account(id: "${account(1).id}") {
          primaryName
          ansibleEntries { key keyName text writer { id } history(orderBy: sequence) { text writer { id } } }
          ansibleChanges(where: { keyName: "gone" }, orderBy: sequence) { value entry { id } }
        }
        mints { id }
      }`);
      const history = [
        { text: "light", writer: account(1) },
        { text: "dark", writer: account(0) },
      ];
      expect(found.account).to.deep.equal({
        primaryName: "alice.test",
        ansibleEntries: [{ key: id("theme"), keyName: "theme", text: "dark", writer: account(0), history }],
        ansibleChanges: [
          { value: "0x736f6f6e", entry: null },
          { value: "0x", entry: null },
        ],
      });
      expect(found.mints).to.have.deep.members([account(0), account(2)]);
    });
  });

  describe("where", () => {
    const registered = 'parent_: { name_in: ["test", "eth"] }';
    const cases: Array<[where: string, names: string]> = [
      ['name: "alice.test"', "alice.test"],
      [`${registered}, name_not: "alice.test", labelName_not_in: ["bob", "café"]`, "_under.test alice.eth"],
      [`${registered}, name_gt: "alice.eth", name_lte: "bob.eth"`, "alice.test bob.eth"],
      [`id_gte: "${namehash("bob.eth")}", id_lt: "${namehash("bob.eth")}0"`, "bob.eth"],
      ['ttl_gt: "18446744073709551614"', "alice.test"],
      ["ttl_gte: 1, subdomainCount_in: [3]", "alice.test"],
      ['name_contains: "_"', "_under.test"],
      ['name_contains: "%"', ""],
      ['name_contains: "\\u0000\'; --"', ""],
      ['name_starts_with_nocase: "CAFÉ."', "café.test"],
      [`${registered}, name_not_ends_with_nocase: ".TEST", name_not_starts_with: "a"`, "bob.eth"],
      [`${registered}, resolver: null`, "café.test"],
      [
        `${registered}, resolver_not: null, isMigrated: true, name_not_contains: "e.", name_ends_with: "h"`,
        "bob.eth",
      ],
      [
        'resolver_: { texts_has: "url", coinTypes_has: 0, texts_not_has: "none", coinTypes_contains: ["0", "60"] }',
        "alice.test",
      ],
      ['resolver_: { textRecords_: { value_contains: "100%_", key: "url" } }', "alice.test"],
      ['resolver_: { textRecords_: { value_contains_nocase: "évo" } }', "alice.test"],
      ["subdomains_: { labelName: null }", "café.test"],
      [
        'or: [{ name: "bob.eth" }, { and: [{ labelName: "alice" }, { parent_: { parent_: { name: null }, name: "test" } }] }]',
        "alice.test bob.eth",
      ],
      ["or: []", ""],
      ["id_in: []", ""],
    ];
    for (const [where, names] of cases) {
      it(`takes { ${where} }`, async () => {
        const { domains } = await query(`{ domains(where: { ${where} }, orderBy: name) { name } }`);
        expect(domains.map(({ name }: Json) => name).join(" ")).to.equal(names);
      });
    }

    it("applies to the past as well", async () => {
      const { transfers } = await query(
        `{ transfers(where: { owner: "${account(2).id}" }) { blockNumber } }`,
      );
      const ownersAt = (block: number) =>
        query(`{ accounts(block: { number: ${block} }, where: { domains_: { name: "bob.eth" } }) { id } }`);
      expect([
        await ownersAt(transfers[0].blockNumber - 1),
        await ownersAt(transfers[0].blockNumber),
      ]).to.deep.equal([{ accounts: [account(1)] }, { accounts: [account(2)] }]);
    });
  });

  describe("order and pages", () => {
    it("breaks ties on id in the same direction, and puts nulls last when ascending", async () => {
      const { plain, up, down } = await query(
        "{ plain: domains { id } up: domains(orderBy: ttl) { id } down: domains(orderBy: ttl, orderDirection: desc) { id } }",
      );
      const [ids, withTtl] = [plain.map((found: Json) => found.id), { id: namehash("alice.test") }];
      expect(ids).to.deep.equal([...ids].sort());
      expect(up).to.deep.equal([withTtl, ...plain.filter((found: Json) => found.id !== withTtl.id)]);
      expect(down).to.deep.equal([...up].reverse());
    });

    it("pages each parent's list by itself", async () => {
      const { domains } = await query(
        '{ domains(where: { name_in: ["eth", "alice.test"] }, orderBy: name) { subdomains(first: 1, skip: 1, orderBy: name) { name } } }',
      );
      expect(domains).to.deep.equal([
        { subdomains: [{ name: "three.alice.test" }] },
        { subdomains: [{ name: "bob.eth" }] },
      ]);
    });
  });
}
