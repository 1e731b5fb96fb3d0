import { existsSync } from "node:fs";
import { join } from "node:path";
import { addresses } from "@ensdomains/ensjs/contracts";
import { expect } from "chai";
import { id, namehash, ZeroAddress } from "ethers";
import { missingSlots } from "../../deploy/missing";
import { runDeployment } from "../../deploy/runner";
import { connectContracts, type DeployOptions, deployNamestead, readManifest, seedEthName } from "../../src";
import { connectEth } from "../../src/chain/eth";
import { ETH_CONTRACT_NAMES, titleOf } from "../../src/chain/manifest";
import { rpcOf } from "../../src/chain/rpc";
import { readAdminRights } from "../../src/client/admin-rights";
import { diagnose } from "../../src/doctor/diagnose";
import { devAccount } from "../../src/stack/dev-accounts";
import { startAnvil } from "../support/anvil";
import { attachDeployment, type Deployment, startDeployment } from "../support/deployment";
import { deployOldEns, mined } from "../support/old-ens";
import { tempFolder } from "../support/process";
import { startReleased } from "../support/released";
import { stopAfterEach } from "../support/resources";
import { startStack } from "../support/stack";

const rerun = ({ anvil, path }: Deployment, options: DeployOptions = {}, account = 0) =>
  runDeployment(anvil.wallet(account), { ...options, deployment: path });

async function findings({ anvil, path }: Deployment, status: string) {
  const all = await diagnose(await readManifest(path), anvil.provider);
  return all.filter((finding) => finding.status === status).map(({ message }) => message);
}

/** Wraps a new name for account 1, who then writes a record and makes it their primary name. */
async function expectWrappedNameToWork({ anvil, path }: Deployment) {
  const manifest = await readManifest(path);
  const { client, address } = attachDeployment(anvil, manifest, path);
  const { resolver } = connectContracts(manifest, anvil.wallet(1));
  await seedEthName(manifest, anvil.wallet(1), "wrapped.eth", { wrapped: true });
  await mined(resolver.setText(namehash("wrapped.eth"), "url", "https://example.com"));
  await client(1).setPrimaryName("wrapped.eth");

  expect(await resolver.text(namehash("wrapped.eth"), "url")).to.equal("https://example.com");
  expect(await client(1).getPrimaryName(address(1))).to.equal("wrapped.eth");
  expect(await connectEth(manifest, anvil.provider)!.wrapper.uri(namehash("wrapped.eth"))).to.match(/^data:/);
}

describe("deploy --eth", () => {
  const use = stopAfterEach();

  it("deploys .eth beside .test on Berlin, and keeps it without being asked again", async () => {
    const deployment = use(await startDeployment({ eth: true }, "--hardfork", "berlin"));
    const { manifest, anvil } = deployment;
    expect(manifest.contracts).to.include.keys([...ETH_CONTRACT_NAMES]);
    expect(manifest.registrars).to.have.keys("test");
    expect(await connectEth(manifest, anvil.provider)!.wrapper.olderResolver()).to.equal(ZeroAddress);
    await expectWrappedNameToWork(deployment);

    for (const eth of [true, undefined])
      expect(await rerun(deployment, { eth })).to.eql({ manifest, transactions: 0 });
    expect([...(await findings(deployment, "problem")), ...(await findings(deployment, "warning"))]).to.eql(
      [],
    );
    for (const options of [{ tlds: ["eth"] }, { managed: ["shop.eth"] }])
      await expect(rerun(deployment, options)).to.be.rejectedWith("cannot get a registrar of its own");
  });

  it("adds it to a released deployment, whose contracts and names stay as they are", async () => {
    const deployment = use(await startReleased());
    await deployment.client(2).register("bob.test");
    const foreseen = await missingSlots({
      rpc: rpcOf(deployment.anvil.provider),
      deployer: deployment.address(0),
      manifest: deployment.manifest,
      tlds: ["test", "corp"],
      eth: true,
      log: () => {},
    });
    expect(await deployment.cli(0, "deploy", "--eth")).to.include({ code: 0 });

    const manifest = await readManifest(deployment.path);
    const added = Object.keys(manifest.contracts).filter((name) => !(name in deployment.manifest.contracts));
    expect(foreseen.map(titleOf), "the contracts that the balance is checked for").to.have.members(added);
    expect(manifest.contracts).to.deep.include(deployment.manifest.contracts);
    expect(manifest.registrars).to.deep.equal(deployment.manifest.registrars);
    expect(await deployment.client(2).getAddress("bob.test")).to.equal(deployment.address(2));
    await expectWrappedNameToWork(deployment);
    expect(await findings(deployment, "problem")).to.deep.equal([]);
  });

  it("hands every right to --owner, who can mend what doctor finds", async () => {
    const anvil = use(await startAnvil());
    const [path, owner] = [join(tempFolder(), "private.json"), anvil.wallet(5)];
    const manifest = await deployNamestead(anvil.wallet(0), {
      eth: true,
      owner: owner.address,
      deployment: path,
    });
    const deployment = attachDeployment(anvil, manifest, path);
    const rights = await readAdminRights(manifest, connectContracts(manifest, anvil.provider));
    expect(rights.map(({ title }) => title)).to.include.members(["the name wrapper", "the prices of .eth"]);
    expect(rights.filter(({ holder }) => holder !== owner.address)).to.deep.equal([]);

    const { registrar, wrapper, controller } = connectEth(manifest, owner)!;
    await mined(wrapper.setController(controller, false));
    await mined(registrar.addController(owner));
    await mined(wrapper.setUpgradeContract(owner));
    expect(String(await findings(deployment, "problem"))).to.include("unable to renew wrapped names");
    expect(await findings(deployment, "warning")).to.deep.equal([
      `${owner.address} can register and renew .eth names without paying`,
      `Holders can move wrapped names to ${owner.address}, whatever their fuses`,
    ]);
    expect(await rerun(deployment, {}, 5)).to.include({ transactions: 1 });
    expect(await findings(deployment, "problem")).to.deep.equal([]);

    await mined(wrapper.setController(controller, false));
    await mined(wrapper.transferOwnership(anvil.wallet(6)));
    await expect(rerun(deployment, {}, 5)).to.be.rejectedWith("is not the admin of that contract");
  });

  it("refuses while a FIFS registrar's names are under .eth, and replaces it once they are gone", async () => {
    const deployment = use(await startDeployment({ tlds: ["eth"] }));
    const { anvil, manifest, address, client } = deployment;
    expect(connectEth(manifest, anvil.provider)).to.equal(undefined);
    await client(1).register("wrapped.eth", { records: { "text.url": "https://old.example" } });
    const nonce = await anvil.wallet(0).getNonce();
    await expect(rerun(deployment, { eth: true })).to.be.rejectedWith(`one of them owned by ${address(1)}`);
    expect(await anvil.wallet(0).getNonce()).to.equal(nonce);

    const { registry, reverseRegistrar } = connectContracts(manifest, anvil.wallet(1));
    await mined(registry.setOwner(namehash("wrapped.eth"), ZeroAddress));
    expect((await rerun(deployment, { eth: true })).manifest.registrars).to.deep.equal({});
    expect(await reverseRegistrar.controllers(manifest.registrars.eth!.address)).to.equal(false);
    await expectWrappedNameToWork(deployment);
    expect(await rerun(deployment)).to.include({ transactions: 0 });
  });

  it("refuses an old registry that has .eth names, and a registrar beneath .eth", async () => {
    const anvil = use(await startAnvil());
    const old = await deployOldEns(anvil.wallet(0), "eth");
    await mined(old.registrar.register!(id("alice"), anvil.wallet(1)));
    const deployment = join(tempFolder(), "private.json");
    const deploy = (options: DeployOptions) => deployNamestead(anvil.wallet(0), { ...options, deployment });

    await expect(deploy({ eth: true, oldRegistry: old.address })).to.be.rejectedWith(
      "names under .eth already",
    );
    await expect(deploy({ eth: true, tlds: ["eth"] })).to.be.rejectedWith(
      "cannot get a registrar of its own",
    );
    expect(existsSync(deployment)).to.equal(false);
    await deploy({ tlds: ["shop.eth"] });
    await expect(deploy({ eth: true })).to.be.rejectedWith("shop.eth has a registrar of its own");
  });

  it("is at ENS's public addresses under up --eth", async () => {
    const { manifest, provider } = use(await startStack(["--eth"]));
    const { registrar, controller, wrapper, bulkRenewal } = connectEth(manifest, provider)!;
    const { ensBaseRegistrarImplementation, ensEthRegistrarController, ensNameWrapper, ensBulkRenewal } =
      addresses[1];
    expect([registrar, controller, wrapper, bulkRenewal].map(({ target }) => ({ address: target }))).to.eql([
      ensBaseRegistrarImplementation,
      ensEthRegistrarController,
      ensNameWrapper,
      ensBulkRenewal,
    ]);

    const alice = devAccount(1).connect(provider);
    await seedEthName(manifest, alice, "alice.eth", { wrapped: true });
    await mined(connectContracts(manifest, alice).resolver.setText(namehash("alice.eth"), "url", "a"));
  });

  // The second case has a PublicResolver that is not yet the default one.
  for (const [title, eth] of [
    ["deploy ETHRegistrarController", true],
    ["set the default resolver", false],
  ] as const) {
    it(`finishes a run that stopped at "${title}", ${eth ? "begun" : "continued"} with --eth`, async () => {
      const anvil = use(await startAnvil());
      const path = join(tempFolder(), "private.json");
      const onProgress = (line: string) => {
        if (line.includes(title)) throw new Error("Interrupted");
      };
      await expect(deployNamestead(anvil.wallet(0), { eth, deployment: path, onProgress })).to.be.rejected;
      const manifest = await deployNamestead(anvil.wallet(0), { eth: !eth, deployment: path });
      await expectWrappedNameToWork(attachDeployment(anvil, manifest, path));
    });
  }
});
