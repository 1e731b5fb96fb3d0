import { expect } from "chai";
import { id } from "ethers";
import { namehash } from "../../src/names/hash";
import type { Json } from "../support/proxy";
import type { Fixture } from "./fixture";

export function describeLooseQueries(fixture: Fixture) {
  describe("queries that graph-node answers", () => {
    const query = (text: string, variables?: object) => fixture.server.query(text, variables);
    const names = async (args: string) =>
      (await query(`{ domains(${args}) { name } }`)).domains.map(({ name }: Json) => name);
    const node = namehash("alice.test");

    const forms: Array<[what: string, query: string, variables?: object]> = [
      ["String where String! is due", "query ($id: String) { domain(id: $id) { name } }", { id: node }],
      ["ID for String", "query ($id: ID!) { domain(id: $id) { name } }", { id: node }],
      ["an unused variable", `query ($n: Int, $id: ID = "${node}") { domain(id: $id) { name } }`, { n: 1 }],
      ["an unused fragment", `{ domain(id: "${node}") { name } } fragment f on Account { id }`],
      [
        "a fragment that is given twice",
        `{ domain(id: "${node}") { ...f } } fragment f on Domain { name } fragment f on Domain { name }`,
      ],
      ["a fragment that cannot apply", `{ domain(id: "${node}") { name ... on Account { id } } }`],
    ];
    for (const [what, text, variables] of forms) {
      it(`may have ${what}`, async () =>
        expect(await query(text, variables)).to.deep.equal({ domain: { name: "alice.test" } }));
    }

    it("may use one variable in places of several types, and strings for enums", async () => {
      const { domains } = await query(
        `query ($hash: String, $order: String = "desc", $ids: [ID], $first: Int) {
          domains(
            where: { or: [{ labelhash: $hash }, { id: $hash }, { id_in: $ids }] }
            orderBy: "name", orderDirection: $order, first: $first, subgraphError: allow
          ) { name }
        }`,
        { hash: id("alice"), ids: [namehash("bob.eth")] },
      );
      expect(domains.map(({ name }: Json) => name)).to.deep.equal(["bob.eth", "alice.test", "alice.eth"]);
    });

    it("may give one field name two types in two fragments", async () => {
      const { resolverEvents } = await query(`{
        resolverEvents(where: { resolver_: { domain: "${node}" } }, orderBy: sequence) {
          ... on AddrChanged { addr { id } }
          ... on MulticoinAddrChanged { addr }
        }
      }`);
      const address = fixture.deployment.address(1).toLowerCase();
      expect(resolverEvents).to.include.deep.members([{ addr: { id: address } }, { addr: address }]);
    });

    it("still fail for an unknown field, a missing value, and a name with two meanings", async () => {
      await expect(query("{ domains { colour } }")).to.be.rejectedWith('Cannot query field "colour"');
      await expect(query("query ($id: String) { domain(id: $id) { id } }")).to.be.rejectedWith("$id");
      await expect(query("{ domains(first: $n) { id } }")).to.be.rejectedWith('"$n" is not defined');
      await expect(query("{ domains(first: 9) { id } domains(first: 0) { name } }")).to.be.rejectedWith(
        "differing arguments",
      );
    });

    it("take _not_contains on a list to mean none of the values", async () => {
      const lacking = (keys: string) =>
        names(`where: { id: "${node}", resolver_: { texts_not_contains: ${keys} } }`);
      expect(await lacking('["url", "none"]')).to.deep.equal([]);
      expect(await lacking('["other", "none"]')).to.deep.equal(["alice.test"]);
    });

    it("filter by the block of the last change, for every type", async () => {
      const { newTTLs } = await query("{ newTTLs { blockNumber } }");
      const since = (block: number) => names(`where: { _change_block: { number_gte: ${block} } }`);
      expect(await since(newTTLs[0].blockNumber)).to.deep.equal(["alice.test"]);
      expect(await since(newTTLs[0].blockNumber + 1)).to.deep.equal([]);

      const { __schema } = await query("{ __schema { queryType { fields { name args { name } } } } }");
      const lists = __schema.queryType.fields.filter(({ args }: Json) =>
        args.some(({ name }: Json) => name === "where"),
      );
      const ask = (where: string) =>
        query(
          `{ ${lists.map(({ name }: Json) => `${name}(block: { number: 9 }, where: ${where}) { id }`)} }`,
        );
      expect(await ask("{ _change_block: { number_gte: 0 } }")).to.deep.equal(await ask("{}"));
    });

    it("order by a field of a relation", async () => {
      const where = 'where: { labelName: "alice" }, orderBy: parent__name';
      expect(await names(where)).to.deep.equal(["alice.eth", "alice.test"]);
      expect(await names(`${where}, orderDirection: desc`)).to.deep.equal(["alice.test", "alice.eth"]);
    });

    it("get the whole of _meta, and name a block by its hash or a lower bound", async () => {
      const { number, hash, parentHash, timestamp } = (await fixture.deployment.anvil.provider.getBlock(7))!;
      const fields = "{ deployment block { number hash parentHash timestamp } }";
      const { past, now } = await query(
        `{ past: _meta(block: { hash: "${hash}" }) ${fields} now: _meta(block: { number_gte: 7 }) ${fields} }`,
      );
      expect(past.block).to.deep.equal({ number, hash, parentHash, timestamp });
      expect(now.block.hash).to.equal(
        (await fixture.deployment.anvil.provider.getBlock(now.block.number))!.hash,
      );
      expect(now.deployment).to.match(/\w/);

      expect(await names(`block: { hash: "${hash}" }`)).to.deep.equal(await names("block: { number: 7 }"));
      await expect(names("block: { number_gte: 99999 }")).to.be.rejectedWith("beyond the indexed head");
      await expect(names(`block: { hash: "${id("none")}" }`)).to.be.rejectedWith("no block with the hash");
    });
  });
}
