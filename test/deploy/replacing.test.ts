import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { id, namehash, ZeroHash } from "ethers";
import { type DeployResult, runDeployment } from "../../deploy/runner";
import { connectContracts, createClient, type DeployOptions, type Manifest } from "../../src";
import { readRegistrarAdmin } from "../../src/chain/managed";
import { diagnose } from "../../src/doctor/diagnose";
import { startAnvil } from "../support/anvil";
import { type Deployment, deployOn, startDeployment } from "../support/deployment";
import { tempFolder } from "../support/process";
import { readReleased, startReleased } from "../support/released";
import { stopAfterEach } from "../support/resources";
import { startServer } from "../support/server";

const redeploy = ({ anvil, path }: Deployment, options?: DeployOptions): Promise<DeployResult> =>
  runDeployment(anvil.wallet(0), { ...options, deployment: path });

const complaints = async ({ anvil }: Deployment, manifest: Manifest) =>
  (await diagnose(manifest, anvil.provider)).filter(({ status }) => status !== "ok");

async function expectExportOfRelease(chain: Deployment) {
  const file = join(tempFolder(), "names.json");
  const { code, stderr } = await chain.cli(0, "export", file);
  expect(code, stderr).to.equal(0);
  expect(JSON.parse(readFileSync(file, "utf8"))).to.deep.equal(readReleased("names.json"));
}

async function expectManaged({ anvil }: Deployment, manifest: Manifest, tld = "corp") {
  const holder = await connectContracts(manifest, anvil.provider).registry.owner(namehash(tld));
  expect(holder).to.equal(manifest.registrars[tld]!.address);
  expect(await readRegistrarAdmin(anvil.provider, holder)).to.equal(anvil.wallet(0).address);
  expect(manifest.managed).to.include(tld);
}

/** Stops a run just before the first transaction whose title matches. */
const stoppingAt = (title: RegExp) => (line: string) => {
  if (line.startsWith("Sending") && title.test(line)) throw new Error("stopped");
};

describe("deploy --managed", () => {
  const use = stopAfterEach();

  it("replaces a released registrar, and keeps every name, label, record and primary name", async () => {
    const chain = use(await startReleased({ names: true }));
    const old = chain.manifest.registrars.corp!;
    const { manifest } = await redeploy(chain, { managed: ["corp"] });
    await expectManaged(chain, manifest);
    expect(manifest.retired).to.deep.equal([{ registrar: "corp", ...old }]);
    const { reverseRegistrar } = connectContracts(manifest, chain.anvil.provider);
    expect(await reverseRegistrar.controllers(old.address)).to.equal(false);

    const stranger = createClient(manifest, chain.anvil.wallet(7));
    await expect(stranger.register("payroll.corp")).rejectedWith(`admin, ${chain.address(0)}`);
    await expect(chain.client(7).register("payroll.corp")).rejectedWith("current manifest");
    expect(await stranger.getPrimaryName(chain.address(1))).to.equal("alice.test");
    await expectExportOfRelease(chain);

    const server = use(await startServer(chain));
    await server.caughtUp({ ...chain, manifest });
    expect((await server.query("{ domains { name } }")).domains).to.deep.include({ name: "acme.corp" });
    const { nameRegistereds } = await server.query("{ nameRegistereds { registrant { id } } }");
    expect(nameRegistereds).not.to.deep.include({ registrant: { id: old.address.toLowerCase() } });
  });

  it("never opens the name again, whatever the manifest has lost", async () => {
    const chain = use(await startDeployment({ tlds: ["test", "corp"] }));
    const { manifest } = await redeploy(chain, { managed: ["corp"] });
    expect((await redeploy(chain, { tlds: ["corp"], upgrade: true })).transactions).to.equal(0);

    const lost = { ...chain.manifest, registrars: { test: manifest.registrars.test } };
    for (const copy of [chain.manifest, lost, { ...manifest, managed: undefined }]) {
      writeFileSync(chain.path, JSON.stringify(copy));
      const mended = await redeploy(chain, { tlds: ["corp"] });
      expect(mended.transactions).to.equal(0);
      await expectManaged(chain, mended.manifest);
      expect(mended.manifest.retired!.map(({ address }) => address)).to.deep.equal([
        chain.manifest.registrars.corp!.address,
      ]);
    }

    // With the name in the root's hands, only the chain's history shows that it was managed.
    const { registry } = connectContracts(manifest, chain.anvil.wallet(0));
    await (await registry.setSubnodeOwner(ZeroHash, id("corp"), chain.address(0))).wait();
    writeFileSync(chain.path, JSON.stringify(chain.manifest));
    const restored = (await redeploy(chain)).manifest;
    await expectManaged(chain, restored);
    expect(restored.registrars.corp!.address).to.equal(manifest.registrars.corp!.address);

    await chain.anvil.provider.send("anvil_reset", []);
    await expectManaged(chain, (await redeploy(chain, { tlds: ["corp"] })).manifest);
  });

  for (const step of [/deploy the registrar/, /let the registrar/, /assign/, /dismiss/]) {
    it(`is finished by a plain run when it stops at "${step.source}"`, async () => {
      const chain = use(await startDeployment({ tlds: ["corp", "shop.corp"] }));
      const options = { managed: ["shop.corp"], onProgress: stoppingAt(step) };
      await expect(redeploy(chain, options)).rejectedWith("stopped");
      const { manifest } = await redeploy(chain);
      await expectManaged(chain, manifest, "shop.corp");
      expect(manifest.retired).to.have.length(1);
      expect(await complaints(chain, manifest)).to.deep.equal([]);
    });
  }
});

describe("deploy --upgrade", () => {
  const use = stopAfterEach();

  it("replaces what doctor reports in a released deployment, and only when asked", async () => {
    const chain = use(await startReleased({ names: true }));
    const advice = (await complaints(chain, chain.manifest)).filter(({ fix }) => fix?.includes("--upgrade"));
    expect(advice.map(({ message }) => message.split(" has ")[0])).to.include.members([
      "BatchRegistrar",
      "Registrar of .test",
      "Registrar of .corp",
    ]);
    expect((await redeploy(chain)).transactions).to.equal(0);
    await expect(
      runDeployment(chain.anvil.wallet(1), { deployment: chain.path, upgrade: true }),
    ).rejectedWith("the root is owned by");

    const { manifest } = await redeploy(chain, { upgrade: true });
    expect(manifest.retired).to.have.length(
      advice.filter(({ message }) => message.includes(" has the code ")).length,
    );
    expect(manifest.retired).to.deep.include({
      contract: "BatchRegistrar",
      ...chain.manifest.contracts.BatchRegistrar,
    });
    expect(manifest.contracts.ENSRegistry).to.deep.equal(chain.manifest.contracts.ENSRegistry);
    expect((await redeploy(chain, { upgrade: true })).transactions).to.equal(0);
    await expectExportOfRelease(chain);

    const left = (await complaints(chain, manifest)).map(({ message }) => message).join("\n");
    expect(left)
      .to.include("replaced BatchRegistrar is still an operator")
      .and.not.to.include("Registrar of");
    const user = createClient(manifest, chain.anvil.wallet(7));
    await user.register("new.corp", { primary: true });
    await user.register("www.new.corp");

    writeFileSync(chain.path, JSON.stringify(chain.manifest));
    const { transactions, manifest: mended } = await redeploy(chain);
    expect(transactions).to.equal(0);
    expect(mended.registrars.corp!.address).to.equal(manifest.registrars.corp!.address);
  });
});

describe("deploy --owner", () => {
  const use = stopAfterEach();

  it("shows the new owner, sends nothing unless it is confirmed, and hands the registrar over", async () => {
    const chain = use(await startDeployment({ managed: ["corp"] }));
    const [owner, lines] = [chain.address(1), [] as string[]];
    const block = await chain.anvil.provider.getBlockNumber();
    await expect(
      redeploy(chain, {
        owner,
        tlds: ["test"],
        confirmOwner: async () => false,
        onProgress: (line) => lines.push(line),
      }),
    ).rejectedWith("not confirmed");
    expect(lines).to.deep.equal([
      `The root and every admin right will go to ${owner}, which is no contract, and has never sent a transaction on this chain.`,
    ]);
    expect(await chain.anvil.provider.getBlockNumber()).to.equal(block);

    const { manifest } = await redeploy(chain, { owner, confirmOwner: async (shown) => shown === owner });
    expect(await chain.client(0).registrar.roleOf("corp", chain.address(0))).to.equal("none");
    expect(await diagnose(manifest, chain.anvil.provider)).to.deep.include({
      status: "ok",
      message: `${owner} holds the registrar of .corp`,
    });
  });

  it("warns when a public key would own a deployment on another chain than a development one", async () => {
    const lines: string[] = [];
    const onProgress = (line: string) => line.startsWith("Warning") && lines.push(line);
    const chain = await deployOn(use(await startAnvil("--chain-id", "4242")), { onProgress });
    await redeploy(chain, { owner: chain.address(1), onProgress });
    expect(lines.map((line) => line.split(" ")[1])).to.deep.equal([chain.address(0), chain.address(1)]);
    expect((await complaints(chain, chain.manifest))[0]!.message).to.include("whose key is public");

    const owner = `0x${"12".repeat(20)}`;
    await runDeployment(chain.anvil.wallet(1), { deployment: chain.path, owner, onProgress });
    expect(lines).to.have.length(2);
    expect(await complaints(chain, chain.manifest)).to.deep.equal([]);
  });
});
