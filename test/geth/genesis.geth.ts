import { join } from "node:path";
import { expect } from "chai";
import { parseEther, toQuantity } from "ethers";
import { PUBLIC_REGISTRY } from "../../deploy/well-known/addresses";
import { deployNamestead, readManifest, writeGenesis } from "../../src";
import { RECORD_ADDRESS } from "../../src/chain/genesis-record";
import { devAccount } from "../../src/stack/dev-accounts";
import { devKey } from "../support/anvil";
import { attachDeployment } from "../support/deployment";
import { genesisFile } from "../support/genesis";
import { devGenesis, startGeth } from "../support/geth";
import { runCli, tempFolder } from "../support/process";
import { stopAfterEach } from "../support/resources";
import { startServer } from "../support/server";
import { outputOf } from "./fixture";

describe("ENS in geth's genesis block", () => {
  const use = stopAfterEach();

  it("is deployed, checked, exported and indexed without a transaction, and then takes names", async () => {
    const genesis = await devGenesis();
    genesis.alloc[devAccount(0).address] = { balance: toQuantity(parseEther("10000")) };
    const { path, out } = genesisFile(genesis);
    const owner = devAccount(5).address;
    const tlds = ["test", ...Array.from({ length: 30 }, (_, index) => `zone${index}`)];
    await writeGenesis(path, { owner, tlds, out });

    const geth = use(await startGeth({ genesis: out }));
    // Only a creation is held to the limit on the size of code.
    expect((await geth.provider.getCode(RECORD_ADDRESS)).length / 2).to.be.above(24_576);
    const manifestPath = join(tempFolder(), "private.json");
    const env = { RPC_URL: geth.url, NAMESTEAD_DEPLOYMENT: manifestPath, PRIVATE_KEY: devKey(7) };
    await outputOf(runCli(["deploy", "--well-known"], { env }));
    const deployment = attachDeployment(geth, await readManifest(manifestPath), manifestPath);
    expect(deployment.manifest.contracts.ENSRegistry).to.deep.equal({
      address: PUBLIC_REGISTRY,
      blockNumber: 0,
    });
    expect(await outputOf(deployment.cli(0, "doctor"))).to.include(`${owner} holds the root`);

    const server = use(await startServer(deployment));
    await server.caughtUp(deployment);
    const { domains } = await server.query('{ domains(where: { name: "resolver" }) { owner { id } } }');
    expect(domains).to.deep.equal([{ owner: { id: owner.toLowerCase() } }]);
    expect(await geth.provider.getBlockNumber()).to.equal(0);

    await deployment.client(0).register("alice.test", { primary: true });
    await server.caughtUp(deployment);
    expect((await server.query('{ domains(where: { name: "alice.test" }) { id } }')).domains).to.have.length(
      1,
    );
    expect(await outputOf(deployment.cli(0, "export"))).to.include("alice.test");
  });

  it("gives a contract that is added later an ordinary address, and says so", async () => {
    const genesis = await devGenesis();
    const owner = devAccount(0).address;
    genesis.alloc[owner] = { balance: toQuantity(parseEther("10000")) };
    const { path, out } = genesisFile(genesis);
    await writeGenesis(path, { owner, out });

    const geth = use(await startGeth({ genesis: out }));
    const lines: string[] = [];
    const { contracts } = await deployNamestead(geth.wallet(0), {
      eth: true,
      onProgress: (line) => lines.push(line),
    });
    expect(contracts.ENSRegistry.address).to.equal(PUBLIC_REGISTRY);
    expect(contracts.NameWrapper!.blockNumber).to.be.above(0);
    expect(lines.join("\n")).to.include("NameWrapper gets an ordinary address");
  });

  it("is what --well-known points to on any other geth chain", async () => {
    const geth = use(await startGeth());
    await expect(deployNamestead(geth.wallet(0), { wellKnown: true })).to.be.rejectedWith(
      "namestead genesis",
    );
  });
});
