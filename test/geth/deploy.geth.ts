import { join } from "node:path";
import { expect } from "chai";
import { deployNamestead, ethersProvider, readManifest } from "../../src";
import { listContracts } from "../../src/chain/manifest";
import { devKey } from "../support/anvil";
import { genesisAt, startGeth } from "../support/geth";
import { ROOT, start, tempFolder } from "../support/process";
import { stopAfterEach } from "../support/resources";
import { allReceipts, killAfter, MINING, outputOf } from "./fixture";

describe("deploying on geth", () => {
  const use = stopAfterEach();
  const newPath = () => join(tempFolder(), "private.json");

  it("runs npx hardhat deploy on a chain at block 0, which says that it is syncing", async () => {
    const geth = use(await startGeth());
    expect(await geth.provider.getBlockNumber()).to.equal(0);
    expect(await geth.provider.send("eth_syncing", [])).to.include({ highestBlock: "0x0" });

    const deployment = newPath();
    await outputOf(
      start("npx", ["hardhat", "deploy", "--network", "private", "--deployment", deployment], {
        cwd: ROOT,
        env: { RPC_URL: geth.url, PRIVATE_KEY: devKey(0) },
      }).finished,
    );

    const manifest = await readManifest(deployment);
    expect(await ethersProvider(manifest, geth.url).resolveName("resolver")).to.equal(
      manifest.contracts.PublicResolver.address,
    );
  });

  it("deploys at the Amsterdam fork, where a contract costs more than Osaka lets a transaction use", async () => {
    const geth = use(await startGeth({ genesis: await genesisAt("amsterdam") }));
    expect(await deployNamestead(geth.wallet(0))).to.include({ chainId: 424_242 });

    const gas = (await allReceipts(geth)).map(({ gasUsed }) => Number(gasUsed));
    expect(Math.max(...gas)).to.be.above(2 ** 24);
  });

  for (const { title, period } of MINING) {
    it(`finishes after kill -9, twice, on ${title}, and deploys nothing twice`, async () => {
      const geth = use(await startGeth({ period }));
      const deployment = newPath();
      const [args, env] = [["deploy", "--deployment", deployment], { PRIVATE_KEY: devKey(0) }];
      await killAfter(1, geth, args, env);
      await killAfter(4, geth, args, env);
      const manifest = await deployNamestead(geth.wallet(0), { deployment });

      const created = (await allReceipts(geth)).flatMap(({ contractAddress }) => contractAddress ?? []);
      expect(created).to.have.members(listContracts(manifest).map(({ address }) => address.toLowerCase()));
    });
  }
});
