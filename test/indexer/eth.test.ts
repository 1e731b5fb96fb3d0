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
import { concat, dnsEncode, id, keccak256, MaxUint256, toUtf8Bytes, ZeroAddress, ZeroHash } from "ethers";
import { createPublicClient, type Hex, http } from "viem";
import { connectContracts, ensjsChain, seedEthName } from "../../src";
import { connectEth } from "../../src/chain/eth";
import { childNode, hashedLabel, namehash } from "../../src/names/hash";
import { type Deployment, startDeployment } from "../support/deployment";
import { FUSE, GRACE } from "../support/eth-oracle";
import { expectIndexToEqualChain } from "../support/index-oracle";
import { mined } from "../support/old-ens";
import type { Json } from "../support/proxy";
import { type Server, startServer } from "../support/server";

const DAY = 86_400;
const FOR_EVER = MaxUint256 >> 192n;
/** Not UTF-8, with a NUL, with a dot, not in normal form, and like a hash. */
const HOSTILE = [
  "0x61ff62",
  ...["a\0b", "a.b", "Upper", hashedLabel(id("www"))].map((text) => toUtf8Bytes(text)),
];

describe("the index of .eth", () => {
  let deployment: Deployment;
  let server: Server;
  /** The last block before the clock was moved past `gone.eth` and `brief.locked.eth`. */
  let beforeLapse: number;
  let renewalCost: bigint;

  const address = (account: number) => deployment.address(account) as Hex;
  const lower = (account: number) => address(account).toLowerCase();
  const as = (account: number) => {
    const wallet = deployment.anvil.wallet(account);
    return { ...connectContracts(deployment.manifest, wallet), ...connectEth(deployment.manifest, wallet)! };
  };
  const seed = (account: number, name: string, options?: Parameters<typeof seedEthName>[3]) =>
    seedEthName(deployment.manifest, deployment.anvil.wallet(account), name, options);
  const read = async (name: string, fields: string, block?: number) =>
    (
      await server.query(
        `query ($block: Block_height) { domain(id: "${namehash(name)}", block: $block) { ${fields} } }`,
        { block: block && { number: block } },
      )
    ).domain;
  const client = () =>
    createPublicClient({
      chain: ensjsChain(deployment.manifest, deployment.anvil.url, `${server.url}/subgraph`),
      transport: http(),
    });

  /** Gives `account` a wrapped subname, which is its address and its primary name. */
  async function giveSubname(parent: string, label: string, account: number, fuses: number, expiry: bigint) {
    const { wrapper, resolver } = as(1);
    const name = `${label}.${parent}`;
    await mined(
      wrapper.setSubnodeRecord(namehash(parent), label, address(account), resolver, 0, fuses, expiry),
    );
    await mined(as(account).resolver["setAddr(bytes32,address)"](namehash(name), address(account)));
    await mined(as(account).reverseRegistrar.setName(name));
  }

  before(async () => {
    deployment = await startDeployment({ eth: true });
    const { provider } = deployment.anvil;
    const starting = startServer(deployment);
    const now = async () =>
      BigInt((await provider.send("eth_getBlockByNumber", ["latest", false])).timestamp);
    const { controller, registrar, wrapper } = as(1);

    await seed(1, "plain.eth");
    renewalCost = (await controller.rentPrice("plain", DAY)).base;
    await mined(controller.renew("plain", DAY, ZeroHash, { value: 2n * renewalCost }));
    await seed(1, "sold.eth");
    await mined(registrar.transferFrom(address(1), address(2), id("sold")));

    await seed(1, "locked.eth", { fuses: FUSE.cannotUnwrap });
    await mined(as(1).reverseRegistrar.setName("locked.eth"));
    await giveSubname("locked.eth", "long", 3, FUSE.parentCannotControl, FOR_EVER);
    await giveSubname("locked.eth", "brief", 4, FUSE.parentCannotControl, (await now()) + BigInt(DAY));
    for (const label of ["one", "two"])
      await mined(wrapper.setSubnodeOwner(namehash("locked.eth"), label, address(1), 0, 0));
    await mined(wrapper.setChildFuses(namehash("locked.eth"), id("two"), 2 ** 31, FOR_EVER));
    const pair = ["one", "two"].map((label) => namehash(`${label}.locked.eth`));
    await mined(wrapper.safeBatchTransferFrom(address(1), address(2), pair, [1, 1], "0x"));

    await mined(as(2).registrar.reclaim(id("sold"), address(8)));
    await mined(as(8).registry.setApprovalForAll(wrapper, true));
    for (const label of [...HOSTILE, toUtf8Bytes("café")]) {
      await mined(as(8).registry.setSubnodeOwner(namehash("sold.eth"), keccak256(label), address(8)));
      const wire = concat([Uint8Array.of(concat([label]).length / 2 - 1), label, dnsEncode("sold.eth")]);
      await mined(as(8).wrapper.wrap(wire, address(8), ZeroAddress));
    }

    await seed(1, "gone.eth", { wrapped: true, duration: 28 * DAY });
    await giveSubname("gone.eth", "sub", 5, 0, 0n);
    await seed(6, "lapsed.eth", { duration: 28 * DAY });
    await seed(7, "grace.eth", { duration: 100 * DAY });
    await mined(as(6).reverseRegistrar.setName("lapsed.eth"));
    await mined(as(7).reverseRegistrar.setName("grace.eth"));
    beforeLapse = Number(await provider.send("eth_blockNumber", []));
    await provider.send("evm_increaseTime", [120 * DAY]);
    await provider.send("evm_mine", []);

    server = await starting;
    await server.caughtUp(deployment);
  });
  after(() => Promise.all([server.stop(), deployment.stop()]));

  it("equals the getters, before and after names lapse", async () => {
    await expectIndexToEqualChain(server, deployment);
    await expectIndexToEqualChain(server, deployment, { block: beforeLapse });
  });

  it("gives the last payment as the cost, and what changed since a block", async () => {
    const { registration } = await read(
      "plain.eth",
      "registration { cost labelName events(orderBy: sequence) { blockNumber } }",
    );
    expect(registration).to.include({ cost: String(renewalCost), labelName: "plain" });
    const renewedIn = registration.events.at(-1).blockNumber;
    const before = await read("plain.eth", "registration { cost }", renewedIn - 1);
    expect(before.registration.cost).to.equal(
      String((await as(1).controller.rentPrice("plain", 3650 * DAY)).base),
    );

    const { wrappedDomain, events } = await read(
      "gone.eth",
      "wrappedDomain { name } events(orderBy: sequence) { blockNumber }",
    );
    const since = `(where: { _change_block: { number_gte: ${events.at(-1).blockNumber} } }, orderBy: id)`;
    const changed = await server.query(
      `{ wrappedDomains${since} { name } registrations${since} { labelName } }`,
    );
    expect(changed.wrappedDomains).to.have.deep.members([wrappedDomain, { name: "sub.gone.eth" }]);
    expect(changed.registrations.map(({ labelName }: Json) => labelName)).to.have.members([
      "gone",
      "lapsed",
      "grace",
    ]);
  });

  it("gives each name of a batch its own transfer, and the top fuse as a negative Int", async () => {
    const { account, wrappedTransfers } = await server.query(`{
      account(id: "${address(2)}") { wrappedDomains(orderBy: name) { name fuses } }
      wrappedTransfers(where: { owner: "${address(2)}" }) { id domain { labelName } }
    }`);
    expect(account.wrappedDomains).to.deep.equal([
      { name: "one.locked.eth", fuses: 0 },
      { name: "two.locked.eth", fuses: -(2 ** 31) },
    ]);
    expect(
      wrappedTransfers.map(({ id, domain }: Json) => [id.split("-")[2], domain.labelName]),
    ).to.deep.equal([
      ["0", "one"],
      ["1", "two"],
    ]);
  });

  it("learns a label from the wrapper only when it can be shown exactly", async () => {
    const { nameWrappeds } = await server.query(
      `{ nameWrappeds(orderBy: sequence, where: { owner: "${address(8)}" }) { name domain { id name } } }`,
    );
    const hidden = HOSTILE.map((label) => keccak256(label)).map((hash) => ({
      name: null,
      domain: { id: childNode(namehash("sold.eth"), hash), name: `${hashedLabel(hash)}.sold.eth` },
    }));
    const name = "café.sold.eth";
    expect(nameWrappeds).to.deep.equal([...hidden, { name, domain: { id: namehash(name), name } }]);
  });

  it("gives no primary name that has lapsed, or lies beneath one that has", async () => {
    const primaryNames = async (moment: string) => {
      const asked = [1, 3, 4, 5, 6, 7].map(
        (n) => `a${n}: account(id: "${address(n)}" ${moment}) { primaryName }`,
      );
      return Object.values(await server.query(`{ ${asked} }`)).map((account: Json) => account.primaryName);
    };
    expect(await primaryNames("")).to.deep.equal([
      "locked.eth",
      "long.locked.eth",
      null,
      null,
      null,
      "grace.eth",
    ]);

    const { timestamp } = (await deployment.anvil.provider.getBlock(beforeLapse))!;
    const all = [
      "locked.eth",
      "long.locked.eth",
      "brief.locked.eth",
      "sub.gone.eth",
      "lapsed.eth",
      "grace.eth",
    ];
    expect(await primaryNames(`block: { number: ${beforeLapse} }`)).to.deep.equal(all);
    expect(await primaryNames(`timestamp: ${timestamp}`)).to.deep.equal(all);
  });

  describe("in Blockscout's routes", () => {
    const ask = async (path: string, body?: object): Promise<Json> =>
      (
        await fetch(
          `${server.url}/api/v1/31337/${path}`,
          body && { method: "POST", body: JSON.stringify(body) },
        )
      ).json();

    it("names no address after a lapsed name", async () => {
      const { names } = await ask("addresses:batch-resolve-names", {
        addresses: [3, 4, 5, 6, 7].map(address),
      });
      expect(names).to.deep.equal({ [address(3)]: "long.locked.eth", [address(7)]: "grace.eth" });
      expect((await ask(`addresses/${address(5)}`)).domain).to.equal(null);
      expect((await ask("domains:lookup?name=lapsed&only_active=true")).items).to.deep.equal([]);
    });

    it("has the expiry, the wrapped owner, both tokens, renewals and the TLD", async () => {
      const { registrar, wrapper } = as(1);
      const expiry = Number(await registrar.nameExpires(id("locked"))) + GRACE;
      expect(await ask("domains/locked.eth")).to.deep.include({
        owner: { hash: wrapper.target },
        wrapped_owner: { hash: address(1) },
        expiry_date: new Date(1000 * expiry).toISOString(),
        tokens: [
          { id: String(BigInt(id("locked"))), contract_hash: registrar.target, type: "NATIVE_DOMAIN_TOKEN" },
          {
            id: String(BigInt(namehash("locked.eth"))),
            contract_hash: wrapper.target,
            type: "WRAPPED_DOMAIN_TOKEN",
          },
        ],
      });
      const [found] = (await ask("domains:lookup?name=plain")).items;
      expect([found.name, found.protocol.tld_list]).to.deep.equal(["plain.eth", ["test", "eth"]]);
      expect((await ask("domains/plain.eth/events")).items[0].action).to.equal("NameRenewed");
    });
  });

  describe("through ensjs", () => {
    const namesOf = (names: Name[]) => names.map(({ name }) => name);

    it("lists names by each relation, with expiries and fuses", async () => {
      const names = await getNamesForAddress(client(), { address: address(2) });
      const relations = names.map(({ name, relation }) => [name, relation.registrant, relation.wrappedOwner]);
      expect(relations).to.deep.equal([
        ["one.locked.eth", undefined, true],
        ["sold.eth", true, undefined],
        ["two.locked.eth", undefined, true],
      ]);
      const [locked] = await getNamesForAddress(client(), {
        address: address(1),
        filter: { searchString: "locked" },
      });
      expect(locked!.expiryDate!.value).to.equal(
        1000 * Number(await as(1).registrar.nameExpires(id("locked"))),
      );
      expect(locked!.fuses!.child.CANNOT_UNWRAP).to.equal(true);
      expect(locked!.fuses!.parent).to.include({ PARENT_CANNOT_CONTROL: true, IS_DOT_ETH: true });
    });

    it("leaves out expired names unless asked", async () => {
      // ensjs goes by this computer's clock, which the chain's has left behind.
      const { now } = Date;
      const { timestamp } = (await deployment.anvil.provider.getBlock("latest"))!;
      Date.now = () => 1000 * timestamp;
      const answers = Promise.all(
        [false, true].flatMap((allowExpired) => [
          getNamesForAddress(client(), { address: address(6), filter: { allowExpired } }).then(namesOf),
          getSubnames(client(), { name: "locked.eth", searchString: "brief", allowExpired }).then(namesOf),
        ]),
      );
      Date.now = now;
      expect(await answers).to.deep.equal([[], [], ["lapsed.eth"], ["brief.locked.eth"]]);
    });

    it("pages by expiry, in both directions", async () => {
      for (const orderDirection of ["asc", "desc"] as const) {
        for (const [name, count] of [
          ["eth", 6],
          ["locked.eth", 4],
        ] as const) {
          const order = { name, orderBy: "expiryDate", orderDirection, allowExpired: true } as const;
          const paged: Name[] = [];
          while (paged.length < count) {
            const page = await getSubnames(client(), { ...order, pageSize: 1, previousPage: paged });
            expect(page).to.have.length(1);
            paged.push(...page);
          }
          expect(namesOf(paged)).to.deep.equal(namesOf(await getSubnames(client(), order)));
        }
      }
    });

    it("gives registrants, records and decoded names", async () => {
      const registrants = ["sold", "locked", "lapsed", "never"].map((label) =>
        getSubgraphRegistrant(client(), { name: `${label}.eth` }),
      );
      expect(await Promise.all(registrants)).to.deep.equal([
        address(2),
        as(1).wrapper.target,
        address(6),
        null,
      ]);
      for (const name of ["plain.eth", "long.locked.eth", "lapsed.eth"]) {
        expect(await getSubgraphRecords(client(), { name })).to.deep.include({ coins: ["60"] });
        const hashed = name.replace(/[^.]+(?=\.)/g, (label) => hashedLabel(id(label)));
        expect(await getDecodedName(client(), { name: hashed })).to.equal(name);
      }
    });

    it("tells the history of a name that is wrapped, lapses, and is registered anew", async () => {
      await mined(as(0).prices.setPrices([0, 0, 0, 0, 0], 0));
      const { expiry } = await seed(2, "gone.eth");
      await server.caughtUp(deployment);
      expect(await read("gone.eth", "wrappedOwner { id } registrant { id } hasLapsed")).to.deep.equal({
        wrappedOwner: null,
        registrant: { id: lower(2) },
        hasLapsed: false,
      });

      const { domainEvents, registrationEvents } = (await getNameHistory(client(), { name: "gone.eth" }))!;
      const [first, second] = registrationEvents!
        .flatMap((event) => (event.type === "NameRegistered" ? event : []))
        .sort((a, b) => a.blockNumber - b.blockNumber);
      expect(second!.expiryDate).to.equal(String(expiry));
      expect(domainEvents.find(({ type }) => type === "NameWrapped")).to.include({
        owner: lower(1),
        fuses: 0x30000,
        expiryDate: String(Number(first!.expiryDate) + GRACE),
      });
      const typesOf = async (name: string) => {
        const history = (await getNameHistory(client(), { name }))!;
        return [...history.domainEvents, ...(history.registrationEvents ?? [])].map(({ type }) => type);
      };
      expect(await typesOf("two.locked.eth")).to.include.members([
        "WrappedTransfer",
        "FusesSet",
        "ExpiryExtended",
      ]);
      expect(await typesOf("plain.eth")).to.include.members(["NameTransferred", "NameRenewed"]);
    });
  });
});
