import { expect } from "chai";
import { devKey } from "../support/anvil";
import type { Deployment } from "../support/deployment";
import { type Geth, genesisAt, startGeth } from "../support/geth";
import { stopAfterEach } from "../support/resources";
import { type Api, startServer } from "../support/server";
import { allReceipts, deployOnGeth, jsonOf, killAfter, nameFile } from "./fixture";

// Blocks of `geth --dev` hold under 40 names each, so 10,000 would take many minutes at a block a second.
const CHAINS = [
  { title: "geth --dev, mining on demand", names: 10_000, period: 0 },
  { title: "geth --dev, with a block every second", names: 300, period: 1 },
  { title: "geth at Osaka, with a block every second", names: 10_000, period: 1, fork: "osaka" as const },
];

type Row = ReturnType<typeof nameFile>["rows"][number];

const asLines = (rows: Row[]) =>
  rows
    .filter(({ name }) => name.startsWith("user-"))
    .map(({ name, owner, address }) => `${name} ${owner} ${address}`.toLowerCase())
    .sort();

async function indexedRows({ query }: Api) {
  const page = `query ($after: String) {
    domains(first: 1000, orderBy: id, where: { id_gt: $after }) { id name owner { id } resolvedAddress { id } }
  }`;
  const rows: Row[] = [];
  for (let after = ""; ; ) {
    const { domains } = await query(page, { after });
    if (domains.length === 0) return rows;
    for (const { name, owner, resolvedAddress } of domains)
      rows.push({ name: name ?? "", owner: owner.id, address: resolvedAddress?.id });
    after = domains.at(-1).id;
  }
}

for (const { title, names, period, fork } of CHAINS) {
  describe(`${names.toLocaleString("en-US")} names on ${title}`, function () {
    this.timeout(600_000);
    const use = stopAfterEach();
    let geth: Geth;
    let chain: Deployment;
    let file: ReturnType<typeof nameFile>;

    before(async () => {
      file = nameFile("user", names);
      geth = await startGeth({ period, genesis: fork && (await genesisAt(fork)) });
      chain = await deployOnGeth(geth);
    });
    after(() => geth?.stop());

    it("are applied by a run that is killed and one that finishes, each name once", async () => {
      await killAfter(3, geth, ["apply", file.path], { ...chain.env, PRIVATE_KEY: devKey(1) });
      const { counts, transactions } = await jsonOf(chain, 1, "apply", file.path);

      expect(counts.unchanged).to.be.above(0);
      expect(counts).to.include({ create: names - counts.unchanged, update: 0 });
      expect(await geth.wallet(1).getNonce()).to.equal(3 + transactions);
      expect(counts.create / transactions, "names in a transaction").to.be.above(12);
      expect((await allReceipts(geth)).filter(({ status }) => status !== "0x1")).to.deep.equal([]);
    });

    it("are exported as they were written", async () => {
      expect(asLines(await jsonOf(chain, 1, "export"))).to.deep.equal(asLines(file.rows));
    });

    // Indexing is the slowest step, so it is left to the two chains of `geth --dev`.
    if (fork) return;
    it("are all in the index", async () => {
      const server = use(await startServer(chain));
      await server.caughtUp(chain);
      expect(asLines(await indexedRows(server))).to.deep.equal(asLines(file.rows));
    });
  });
}
