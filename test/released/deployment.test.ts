import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { getCreateAddress, ZeroHash } from "ethers";
import { ethers } from "hardhat";
import { deployNamestead, ENSRegistry__factory, ethersProvider } from "../../src";
import { listContracts } from "../../src/chain/manifest";
import { attachDeployment, type Deployment, startDeployment } from "../support/deployment";
import { tempFolder } from "../support/process";
import {
  readReleased,
  releasedFactory,
  releasedFile,
  startReleased,
  startReleasedChain,
} from "../support/released";
import { stopAfterEach } from "../support/resources";
import { shapeOf } from "./surface";

const { printed } = readReleased("surface.json");

/** Runs a command as the deployer, and checks that its result has every field that the release printed. */
async function run({ cli }: Deployment, command: string, ...args: string[]) {
  const { code, stdout, stderr } = await cli(0, command, ...args, "--json");
  expect(code, stdout + stderr).to.equal(0);
  const result = JSON.parse(stdout);
  return { ...result, lacks: printed[command].filter((field: string) => !shapeOf(result).includes(field)) };
}

async function expectExportToMatchRelease(chain: Deployment) {
  const file = join(tempFolder(), "names.json");
  expect((await run(chain, "export", file)).lacks).to.deep.equal([]);
  expect(JSON.parse(readFileSync(file, "utf8"))).to.deep.equal(readReleased("names.json"));
}

describe("a deployment that the release made", () => {
  const use = stopAfterEach();

  it("is read by the SDK and by ethers", async () => {
    const { anvil, manifest, client, address } = use(await startReleased({ names: true }));
    const { getAddress, getPrimaryName, listRecords, kv, mints } = client(3);
    expect(await getAddress("alice.test")).to.equal(address(1));
    expect(await getPrimaryName(address(1))).to.equal("alice.test");
    expect(await listRecords("pay.acme.corp")).to.deep.equal({
      address: address(3),
      "coin.0": "1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa",
    });
    expect(await kv.getText("alice.test", "theme")).to.equal("dark");
    expect((await mints.list()).mints).to.have.members([address(0), address(1)]);

    const provider = ethersProvider(manifest, anvil.url);
    expect(await provider.lookupAddress(address(1)).finally(() => provider.destroy())).to.equal("alice.test");
  });

  it("is written by the SDK, which can decide a vote that the release opened", async () => {
    const { client, address } = use(await startReleased({ names: true }));
    const bob = client(3);
    await bob.register("bob.corp", { records: { "text.url": "https://bob.example" }, primary: true });
    await bob.createSubname("bob.corp", "pay", { owner: address(4) });
    await bob.setRecords("bob.corp", { "text.url": null, "text.email": "bob@example.com" });
    await bob.kv.set("theme", "light");
    await bob.transfer("bob.corp", "pay.bob.corp");
    expect(await bob.getOwner("bob.corp")).to.equal(address(4));
    expect(await bob.listRecords("bob.corp")).to.deep.equal({
      address: address(3),
      "text.email": "bob@example.com",
    });
    expect(await bob.getPrimaryName(address(3))).to.equal("bob.corp");
    expect(await bob.kv.getText(address(3), "theme")).to.equal("light");

    const { mints } = client(0);
    const [open] = await mints.openVotes();
    expect((await mints.vote(open!.id)).decided).to.equal(true);
    expect((await mints.list()).mints).to.include(address(2));
  });

  it("is healthy, and exports what the release exported", async () => {
    const chain = use(await startReleased({ names: true }));
    expect(await run(chain, "doctor")).to.deep.include({ healthy: true, lacks: [] });
    await expectExportToMatchRelease(chain);
    expect(await run(chain, "apply", releasedFile("names.json"))).to.include({ transactions: 0 });
  });

  it("takes new names and changes from a file", async () => {
    const chain = use(await startReleased({ names: true }));
    const file = join(tempFolder(), "names.csv");
    writeFileSync(
      file,
      "name,text.url\ncafé.test,https://a.example\nmenu.café.test,https://b.example\nb.corp,\n",
    );
    expect((await run(chain, "apply", file)).counts).to.include({ create: 2, update: 1 });
    const { getRecord, getOwner } = chain.client(0);
    expect(await getRecord("café.test", "text.url")).to.equal("https://a.example");
    expect(await getRecord("menu.café.test", "text.url")).to.equal("https://b.example");
    expect(await getOwner("b.corp")).to.equal(chain.address(0));
  });

  for (const oldRegistry of [false, true]) {
    it(`gets nothing from a second deploy, and then a new TLD${oldRegistry ? ", over an old registry" : ""}`, async () => {
      const { anvil, manifest, path } = use(await startReleased({ oldRegistry }));
      const head = await anvil.provider.getBlockNumber();
      const options = { deployment: path, oldRegistry: manifest.oldRegistry };
      expect(await deployNamestead(anvil.wallet(0), { ...options, tlds: ["test", "corp"] })).to.deep.equal(
        manifest,
      );
      expect(await anvil.provider.getBlockNumber()).to.equal(head);

      const extended = await deployNamestead(anvil.wallet(0), { ...options, tlds: ["lab"] });
      expect(extended.contracts).to.deep.include(manifest.contracts);
      const { client, address } = attachDeployment(anvil, extended, path);
      await client(3).register("carol.lab", { primary: true });
      expect(await client(3).getAddress("carol.lab")).to.equal(address(3));
      expect(await client(3).getPrimaryName(address(3))).to.equal("carol.lab");
    });
  }

  it("is migrated from its old registry, which is then cut off", async () => {
    const chain = use(await startReleased({ oldRegistry: true }));
    const { getAddress, getPrimaryName } = chain.client(0);
    const observe = () => Promise.all([getAddress("alice.test"), getPrimaryName(chain.address(2))]);
    expect(await observe()).to.deep.equal([chain.address(1), "bob.test"]);
    expect(await run(chain, "migrate")).to.deep.include({ copied: 4, lacks: [] });
    expect(await run(chain, "migrate", "--close")).to.include({ closed: true });
    expect(await observe()).to.deep.equal([chain.address(1), "bob.test"]);
    expect(await run(chain, "doctor")).to.include({ healthy: true });
  });

  it("is finished from the journal of an interrupted run, with the contracts that were mined", async () => {
    const anvil = use(await startReleasedChain("interrupted"));
    const deployer = anvil.wallet(0);
    const mined = Array.from({ length: await deployer.getNonce() }, (_, nonce) =>
      getCreateAddress({ from: deployer.address, nonce }),
    );
    const path = join(tempFolder(), "private.json");
    copyFileSync(releasedFile("interrupted.json.pending"), `${path}.pending`);

    const manifest = await deployNamestead(deployer, { deployment: path, tlds: ["test", "corp"] });
    expect(mined).to.have.length(3);
    expect(listContracts(manifest).map(({ address }) => address)).to.include.members(mined);
    expect(existsSync(`${path}.pending`)).to.equal(false);

    const chain = attachDeployment(anvil, manifest, path);
    await chain.client(1).register("alice.corp", { primary: true });
    expect(await chain.client(1).getPrimaryName(chain.address(1))).to.equal("alice.corp");
    expect(await run(chain, "doctor")).to.include({ healthy: true });
  });
});

describe("what else the release made", () => {
  const use = stopAfterEach();

  for (const file of ["names.csv", "names.json"]) {
    it(`its ${file} fills a deployment of today with the same names`, async () => {
      const chain = use(await startDeployment({ tlds: ["test", "corp"] }));
      expect((await run(chain, "apply", releasedFile(file))).lacks).to.deep.equal([]);
      await expectExportToMatchRelease(chain);
    });
  }

  it("its bytecode deploys on Hardhat's network, and answers to today's ABI", async () => {
    const [deployer] = await ethers.getSigners();
    const registry = await releasedFactory("ENSRegistry", deployer).deploy();
    expect(
      await ENSRegistry__factory.connect(await registry.getAddress(), deployer).owner(ZeroHash),
    ).to.equal(deployer!.address);
  });
});
