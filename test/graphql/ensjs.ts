import {
  getDecodedName,
  getNameHistory,
  getNamesForAddress,
  getSubgraphRecords,
  getSubgraphRegistrant,
  getSubnames,
  type Name,
} from "@ensdomains/ensjs/subgraph";
import { expect } from "chai";
import { id, ZeroAddress } from "ethers";
import { createPublicClient, type Hex, http } from "viem";
import { ensjsChain } from "../../src";
import { hashedLabel } from "../../src/names/hash";
import type { Fixture } from "./fixture";

export function describeEnsjs(fixture: Fixture) {
  describe("ensjs's subgraph functions", () => {
    const client = () =>
      createPublicClient({
        chain: ensjsChain(
          fixture.deployment.manifest,
          fixture.deployment.anvil.url,
          `${fixture.server.url}/subgraph`,
        ),
        transport: http(),
      });
    const address = (account: number) => fixture.deployment.address(account) as Hex;

    /** Takes pages of two until there are no more. */
    async function pageThrough<T extends Name>(getPage: (previousPage?: T[]) => Promise<T[]>) {
      const names: Array<string | null> = [];
      for (let page = await getPage(); page.length > 0 && names.length < 50; page = await getPage(page))
        names.push(...page.map(({ name }) => name));
      return names;
    }

    for (const orderBy of ["name", "labelName", "createdAt", "expiryDate"] as const) {
      for (const orderDirection of ["asc", "desc"] as const) {
        it(`page through names and subnames by ${orderBy}, ${orderDirection}`, async () => {
          const order = { orderBy, orderDirection, pageSize: 2 };
          const owned = { address: address(1), ...order };
          const whole = (await getNamesForAddress(client(), { ...owned, pageSize: 100 })).map(
            ({ name }) => name,
          );
          expect(whole).to.have.members([
            "alice.test",
            "alice.eth",
            "bob.eth",
            "café.test",
            "_under.test",
            "one.alice.test",
            "two.alice.test",
            "three.alice.test",
          ]);

          const paged = await pageThrough<Awaited<ReturnType<typeof getNamesForAddress>>[number]>(
            (previousPage) => getNamesForAddress(client(), { ...owned, previousPage }),
          );
          // ensjs's cursor for labelName has no tie-breaker, so it can pass over one of the two called alice.
          const [expected, found] = [whole, paged].map((names) =>
            names.filter((name) => orderBy !== "labelName" || !name?.startsWith("alice.")),
          );
          expect(found).to.deep.equal(expected);

          const subnames = await pageThrough((previousPage) =>
            getSubnames(client(), { name: "alice.test", ...order, previousPage }),
          );
          expect(subnames).to.deep.equal(whole.filter((name) => name?.endsWith(".alice.test")));
        });
      }
    }

    it("search, and take an empty filter", async () => {
      const found = await getSubnames(client(), { name: "alice.test", searchString: "t" });
      expect(found.map(({ labelName }) => labelName)).to.deep.equal(["three", "two"]);
      expect(
        await getSubnames(client(), { name: "eth", allowExpired: true, allowDeleted: true }),
      ).to.have.length(2);
    });

    it("give the registrant after a transfer, and the keys of records", async () => {
      expect(await getSubgraphRegistrant(client(), { name: "bob.eth" })).to.equal(address(2));
      expect(await getSubgraphRecords(client(), { name: "alice.test" })).to.deep.include({
        isMigrated: true,
        texts: ["url", "city"],
        coins: ["60", "0"],
      });
      const resolverAddress = fixture.deployment.manifest.contracts.PublicResolver.address as Hex;
      expect(await getSubgraphRecords(client(), { name: "café.test", resolverAddress })).to.deep.include({
        coins: ["60"],
      });
    });

    it("decode the labels that are known", async () => {
      expect(
        await getDecodedName(client(), {
          name: `${hashedLabel(id("one"))}.${hashedLabel(id("alice"))}.test`,
        }),
      ).to.equal("one.alice.test");
      expect(await getDecodedName(client(), { name: `${hashedLabel(id("unknown"))}.café.test` })).to.equal(
        null,
      );
    });

    it("give a name's history, also after its resolver was cleared", async () => {
      const cleared = await getNameHistory(client(), { name: "café.test" });
      expect(cleared!.domainEvents.at(-1)).to.include({ type: "NewResolver", resolver: ZeroAddress });
      expect(cleared!.resolverEvents).to.equal(null);

      const { registrationEvents, resolverEvents } = (await getNameHistory(client(), { name: "bob.eth" }))!;
      expect(registrationEvents!.map(({ type }) => type)).to.deep.equal([
        "NameRegistered",
        "NameTransferred",
      ]);
      expect(resolverEvents!.map(({ type }) => type)).to.deep.equal([
        "VersionChanged",
        "MulticoinAddrChanged",
        "AddrChanged",
      ]);
    });
  });
}
