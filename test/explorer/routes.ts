import { readFileSync } from "node:fs";
import { expect } from "chai";
import { getAddress, toBeHex } from "ethers";
import ts from "typescript";
import { rpcOf } from "../../src/chain/rpc";
import { explorerRoutes } from "../../src/explorer/routes";
import type { Fixture } from "../graphql/fixture";
import type { Json } from "../support/proxy";

const definition = ts.createSourceFile(
  "bens.d.ts",
  readFileSync(require.resolve("@blockscout/bens-types").replace(/js$/, "d.ts"), "utf8"),
  ts.ScriptTarget.Latest,
  true,
);

/** Checks a reply against the types that Blockscout generates from the protocol: every field, and no other. */
function expectMessage(value: Json, type: string, path = type): void {
  if (type.endsWith(" | undefined")) {
    if (value !== null) expectMessage(value, type.replace(" | undefined", ""), path);
    return;
  }
  if (type.endsWith("[]")) {
    for (const item of value) expectMessage(item, type.slice(0, -2), `${path}[]`);
    return;
  }
  const message = definition.statements
    .filter(ts.isInterfaceDeclaration)
    .find(({ name }) => name.text === type);
  if (!message) {
    expect(value, path).to.be.a(type.startsWith("{") ? "object" : type.replace(/^[A-Z].*/, "string"));
    return;
  }
  const fields = message.members.filter(ts.isPropertySignature);
  expect(value, path).to.have.all.keys(fields.map(({ name }) => name.getText()));
  for (const { name, type } of fields)
    expectMessage(value[name.getText()], type!.getText(), `${path}.${name.getText()}`);
}

export function describeExplorer(fixture: Fixture) {
  describe("Blockscout's routes", () => {
    const request = (path: string, body?: unknown) =>
      fetch(
        `${fixture.server.url}/api/v1/31337/${path}`,
        body ? { method: "POST", body: JSON.stringify(body) } : {},
      );
    async function ask(type: string, path: string, body?: object) {
      const response = await request(path, body);
      const reply: Json = await response.json();
      expect(response.status, reply.message).to.equal(200);
      expectMessage(reply, type);
      return reply;
    }
    const namesIn = ({ items }: Json) => items.map(({ name }: Json) => name);
    const account = (index: number) => fixture.deployment.address(index);

    it("gives an address only a primary name that resolves back, under its checksummed key", async () => {
      const addresses = [1, 2, 9].map((index) => account(index).toLowerCase());
      for (const colon of [":", "%3A"]) {
        const { names } = await ask(
          "BatchResolveAddressNamesResponse",
          `addresses${colon}batch-resolve-names`,
          { addresses },
        );
        expect(names).to.deep.equal({ [account(1)]: "alice.test" });
      }
      const [alice, liar] = await Promise.all(
        [1, 9].map((index) => ask("GetAddressResponse", `addresses/${account(index)}`)),
      );
      expect(alice.domain).to.deep.include({ name: "alice.test", resolved_address: { hash: account(1) } });
      expect([alice.resolved_domains_count, liar.domain]).to.deep.equal([7, null]);
    });

    it("takes as many statements for 100 addresses as for one", async () => {
      async function statementsFor(amount: number) {
        let statements = 0;
        const query = async (_: string, [ids]: Json) => {
          statements++;
          return ids.map((id: string) => ({ id, resolver: id, name: "a.test", name_node: id }));
        };
        const routes = explorerRoutes(
          {
            view: () => ({ schema: "s", rootChainId: 31337, managedNodes: [], query }),
            manifest: () => fixture.deployment.manifest,
            node: rpcOf(fixture.deployment.anvil.provider),
          },
          () => true,
        );
        const addresses = Array.from({ length: amount }, (_, index) => toBeHex(index + 1, 20));
        const init = { method: "POST", body: JSON.stringify({ addresses }) };
        expect((await routes.request("/api/v1/31337/addresses:batch-resolve-names", init)).status).to.equal(
          200,
        );
        return statements;
      }
      expect(await statementsFor(100)).to.equal(await statementsFor(1));
    });

    it("describes a name, and its history", async () => {
      const domain = await ask("DetailedDomain", "domains/Alice.test");
      expect(domain).to.deep.include({
        name: "alice.test",
        owner: { hash: account(1) },
        expiry_date: null,
        resolver_address: { hash: getAddress(fixture.deployment.manifest.contracts.PublicResolver.address) },
        other_addresses: { BTC: "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4", ETH: account(1) },
      });
      expect((await ask("DetailedDomain", "domains/caf%C3%A9.test")).resolved_address).to.equal(null);

      const { items } = await ask("ListDomainEventsResponse", "domains/alice.test/events");
      expect(items).to.have.length(2);
      expect(items[0]).to.deep.include({ action: "NewTTL", from_address: { hash: account(1) } });
      expect(items[1].timestamp).to.equal(domain.registration_date);
    });

    it("looks names up as the explorer's search does", async () => {
      const search = async (name: string) =>
        namesIn(
          await ask(
            "LookupDomainNameResponse",
            `domains%3Alookup?name=${name}&only_active=true&sort=registration_date&order=DESC`,
          ),
        );
      expect(await search("alice.test")).to.deep.equal(["alice.test"]);
      expect(await search("alice")).to.have.members(["alice.test", "alice.eth"]);
      expect(await search("a%20b'--%25")).to.deep.equal([]);

      const of = async (roles: string) =>
        namesIn(await ask("LookupAddressResponse", `addresses:lookup?address=${account(2)}&${roles}`));
      expect([await of("owned_by=true"), await of("resolved_to=true&owned_by=false")]).to.deep.equal([
        ["bob.eth"],
        [],
      ]);
      expect((await ask("GetProtocolsResponse", "protocols")).items[0].tld_list).to.have.members([
        "test",
        "eth",
      ]);
    });

    for (const order of ["ASC", "DESC"]) {
      it(`pages ${order} through names of one date without a gap or a repeat`, async () => {
        const page = (params: object) =>
          ask("LookupDomainNameResponse", `domains:lookup?${new URLSearchParams({ order, ...params })}`);
        const paged: string[] = [];
        for (let params: Json = { page_size: 2 }; params; ) {
          const reply = await page(params);
          paged.push(...namesIn(reply));
          params = reply.next_page_params;
        }
        expect(paged)
          .to.deep.equal(namesIn(await page({})))
          .and.to.include.members(["test", "two.alice.test"]);
        expect(paged.join()).not.to.match(/reverse|\[/);
      });
    }

    it("says what is wrong with a request", async () => {
      const refusals: Array<[path: string, status: number, message: string, body?: object]> = [
        ["domains/free.test", 404, "no such name"],
        ["../1/protocols", 404, "chain 31337 only"],
        ["addresses/0x12", 400, "expected an address"],
        ["domains:lookup?page_token=x", 400, "page_token"],
        ["addresses:batch-resolve-names", 400, "addresses.0", { addresses: [5] }],
      ];
      for (const [path, status, message, body] of refusals) {
        const response = await request(path, body);
        expect(response.status, path).to.equal(status);
        expect(((await response.json()) as Json).message).to.include(message);
      }
    });
  });
}
