import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { id } from "ethers";
import { connectContracts } from "../../src";
import { namehash } from "../../src/names/hash";
import { type Deployment, startDeployment } from "../support/deployment";
import { mined } from "../support/old-ens";
import { eventually, runCli, tempFolder } from "../support/process";
import type { Json } from "../support/proxy";
import { type Server, startServer } from "../support/server";

describe("two chains in one index", () => {
  let root: Deployment;
  let shop: Deployment;
  let server: Server;
  const list = join(tempFolder(), "sources.json");
  const writeList = (changes: object = {}, path = list) =>
    writeFileSync(
      path,
      JSON.stringify([{ name: "shop.test", rpc: "$SHOP_RPC", deployment: shop.path, ...changes }]),
    );
  const domain = async (name: string, fields: string, args = "") =>
    (await server.query(`{ domain(id: "${namehash(name)}" ${args}) { ${fields} } }`)).domain;
  const account = (index: number) => ({ id: root.address(index).toLowerCase() });

  before(async () => {
    [root, shop] = await Promise.all([
      startDeployment(),
      startDeployment({ tlds: ["shop.test", "corp"] }, "--chain-id", "777"),
    ]);
    await root.client(1).register("shop.test", { records: { "text.url": "root" } });
    for (const name of ["www.test", "www.shop.test", "hq.shop.test"]) await root.client(1).register(name);

    await shop.client(2).register("www.shop.test", { records: { "text.url": "shop" } });
    await shop.client(2).register("eu.www.shop.test");
    await shop.client(2).register("outside.corp", { primary: true });
    await shop.client(6).kv.set("outside", "too");
    // The other chain's owner claims the managed name itself, and a name beside it.
    const { registry, resolver } = connectContracts(shop.manifest, shop.anvil.wallet(0));
    await mined(registry.setSubnodeRecord(namehash("test"), id("www"), shop.address(7), resolver, 9));
    await mined(registry.setSubnodeRecord(namehash("test"), id("shop"), shop.address(0), resolver, 9));
    await mined(resolver.setText(namehash("shop.test"), "url", "usurped"));
    await mined(registry.setOwner(namehash("shop.test"), shop.manifest.registrars["shop.test"]!.address));

    writeList();
    server = await startServer(root, ["--sources", list], { env: { SHOP_RPC: shop.anvil.url } });
    await server.caughtUp(root, shop);
  });
  after(() => Promise.all([server.stop(), root.stop(), shop.stop()]));

  it("hangs the source's names beneath the managed name, before the root chain's own", async () => {
    expect(
      await domain("shop.test", "subdomainCount subdomains(orderBy: name) { name chainId owner { id } }"),
    ).to.deep.equal({
      subdomainCount: 2,
      subdomains: [
        { name: "hq.shop.test", chainId: "31337", owner: account(1) },
        { name: "www.shop.test", chainId: "777", owner: account(2) },
      ],
    });
    expect(
      await domain(
        "eu.www.shop.test",
        "name parent { resolver { textRecords { value } } parent { chainId } }",
      ),
    ).to.deep.equal({
      name: "eu.www.shop.test",
      parent: { resolver: { textRecords: [{ value: "shop" }] }, parent: { chainId: "31337" } },
    });
  });

  it("ignores what the source says of the managed name, and of anything else", async () => {
    const fields = "owner { id } ttl events(where: { chainId: 777 }) { id }";
    for (const name of ["shop.test", "www.test"])
      expect(await domain(name, fields)).to.deep.equal({ owner: account(1), ttl: null, events: [] });
    expect(await domain("outside.corp", "id")).to.equal(null);
    const rest = await server.query(
      `{ textRecords(orderBy: value) { value } ansibleEntries { id } account(id: "${account(7).id}") { id } }`,
    );
    expect(rest).to.deep.equal({
      textRecords: [{ value: "root" }, { value: "shop" }],
      ansibleEntries: [],
      account: null,
    });
  });

  it("gives ids that never collide", async () => {
    const { registrations, domainEvents, accounts } = await server.query(
      '{ registrations(where: { labelName: "www" }) { id } domainEvents { id chainId } accounts { id } }',
    );
    expect(registrations.map((found: Json) => found.id)).to.have.members([
      namehash("www.test"),
      namehash("www.shop.test"),
    ]);
    for (const event of domainEvents)
      expect(event.id).to.match(event.chainId === "777" ? /^777-\d+-\d+$/ : /^\d+-\d+$/);
    expect(new Set(accounts.map((found: Json) => found.id)).size).to.equal(accounts.length);
  });

  it("reads the other chain at the time of a root block, and undoes its reorganisations alone", async () => {
    const block = await root.anvil.provider.getBlockNumber();
    const snapshot = await shop.anvil.provider.send("evm_snapshot", []);
    await shop.anvil.provider.send("evm_increaseTime", [1000]);
    await shop.client(3).register("late.shop.test");
    await server.caughtUp(root, shop);
    await root.client(3).register("kept.test");
    await server.caughtUp(root, shop);
    expect(await domain("late.shop.test", "name")).to.deep.equal({ name: "late.shop.test" });
    expect(await domain("late.shop.test", "name", `block: { number: ${block} }`)).to.equal(null);

    await shop.anvil.provider.send("evm_revert", [snapshot]);
    await shop.client(3).register("other.shop.test");
    await eventually(async () => {
      const names = await Promise.all(
        ["late.shop.test", "other.shop.test", "kept.test"].map((name) => domain(name, "name")),
      );
      expect(names).to.deep.equal([null, { name: "other.shop.test" }, { name: "kept.test" }]);
    });
  });

  it("switches a source off while it runs", async () => {
    writeList({ enabled: false });
    await eventually(async () =>
      expect(await domain("www.shop.test", "chainId owner { id }")).to.deep.equal({
        chainId: "31337",
        owner: account(1),
      }),
    );
    expect(await domain("eu.www.shop.test", "id")).to.equal(null);
  });

  it("refuses a list that is wrong", async () => {
    const path = join(tempFolder(), "wrong.json");
    const refusals: Array<[object, string]> = [
      [{ rpc: 5 }, "is wrong at 0.rpc"],
      [{}, "SHOP_RPC is not set"],
      [{ rpc: shop.anvil.url, name: "mall.test" }, "has no registrar for mall.test"],
      [{ rpc: root.anvil.url, name: "test", deployment: root.path }, "needs a chain id of its own"],
      [{ rpc: root.anvil.url }, "is for chain 777, but the node is on chain 31337"],
    ];
    for (const [changes, message] of refusals) {
      writeList(changes, path);
      expect(
        (await runCli(["serve", "--port", "0", "--sources", path], { env: root.env })).stderr,
      ).to.include(message);
    }
  });
});
