import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { Contract, keccak256, namehash } from "ethers";
import { ethers, network } from "hardhat";
import { PUBLIC_ADDRESSES, PUBLIC_REGISTRY } from "../../deploy/well-known/addresses";
import { createClient, deployNamestead, type Manifest } from "../../src";
import { readBlock } from "../../src/chain/rpc";
import { diagnose } from "../../src/doctor/diagnose";
import { type Anvil, startAnvil } from "../support/anvil";
import { attachDeployment, startDeployment } from "../support/deployment";
import { reopenIdleChain } from "../support/idle-chain";
import { tempFolder } from "../support/process";
import { stopAfterEach } from "../support/resources";

describe("deploy --well-known", () => {
  const use = stopAfterEach();
  const newPath = () => join(tempFolder(), "private.json");

  async function expectSound(manifest: Manifest, provider: Parameters<typeof diagnose>[1]) {
    for (const [name, { address }] of Object.entries(manifest.contracts))
      expect(address, name).to.equal(PUBLIC_ADDRESSES[name] ?? address);
    const findings = await diagnose(manifest, provider);
    expect(findings.filter(({ status }) => status !== "ok")).to.deep.equal([]);
  }

  /** A wallet on `anvil` whose requests pass `intercept` first. */
  function walletBehind(anvil: Anvil, intercept: (method: string) => void) {
    const send = async (method: string, params: unknown[]) => {
      intercept(method);
      return anvil.provider.send(method, params);
    };
    return anvil.wallet(0).connect(Object.assign(Object.create(null), { send }));
  }

  it("serves a caller that has only the public address, and sends nothing when run again", async () => {
    const anvil = use(await startAnvil());
    const path = newPath();
    const { cli } = attachDeployment(anvil, {} as Manifest, path);
    const { stdout, stderr } = await cli(0, "deploy", "--well-known", "--owner", anvil.wallet(1).address);
    expect(stdout, stderr).to.match(/ENSRegistry +0x00000000000C2E074eC69A0dFb2997BA6C7d2e1e/);

    const manifest = JSON.parse(readFileSync(path, "utf8"));
    await expectSound(manifest, anvil.provider);
    await createClient(manifest, anvil.wallet(2)).register("alice.test");
    const registry = new Contract(
      PUBLIC_REGISTRY,
      ["function owner(bytes32) view returns (address)"],
      anvil.provider,
    );
    expect(await registry.owner!(namehash("alice.test"))).to.equal(anvil.wallet(2).address);

    const head = await anvil.provider.getBlockNumber();
    expect(await deployNamestead(anvil.wallet(0), { deployment: path, wellKnown: true })).to.deep.equal(
      manifest,
    );
    expect(await anvil.provider.getBlockNumber()).to.equal(head);
  });

  it("fills every public address on Hardhat's network", async () => {
    const snapshot = await network.provider.send("evm_snapshot");
    use({ stop: () => network.provider.send("evm_revert", [snapshot]) });
    const [deployer] = await ethers.getSigners();
    const manifest = await deployNamestead(deployer!, { wellKnown: true, eth: true });
    expect(manifest.contracts).to.include.keys(Object.keys(PUBLIC_ADDRESSES));
    await expectSound(manifest, ethers.provider);
  });

  it("points to genesis on a node that cannot be given code", async () => {
    const anvil = use(await startAnvil());
    const wallet = walletBehind(anvil, (method) => {
      if (/^(hardhat|anvil|evm)_/.test(method)) throw new Error(`the method ${method} does not exist`);
    });
    await expect(deployNamestead(wallet, { wellKnown: true })).to.be.rejectedWith('"namestead genesis"');
    expect(await anvil.provider.getBlockNumber()).to.equal(0);
  });

  it("changes nothing when any public address has other code, as on a fork of Ethereum", async () => {
    const anvil = use(await startAnvil());
    const taken = PUBLIC_ADDRESSES.PublicResolver;
    await anvil.provider.send("anvil_setCode", [taken, "0x6001"]);

    await expect(deployNamestead(anvil.wallet(0), { wellKnown: true })).to.be.rejectedWith(
      `${taken} already has code`,
    );
    expect(await anvil.provider.getCode(taken!)).to.equal("0x6001");
    expect(await anvil.provider.getCode(PUBLIC_REGISTRY)).to.equal("0x");
    expect(await anvil.provider.getBlockNumber()).to.equal(0);
  });

  it("adds .eth at its public addresses later, without the flag", async () => {
    const { anvil, path } = use(await startDeployment({ wellKnown: true }));
    const manifest = await deployNamestead(anvil.wallet(0), { deployment: path, eth: true });
    expect(manifest.contracts).to.include.keys(Object.keys(PUBLIC_ADDRESSES));
    await expectSound(manifest, anvil.provider);
  });

  it("neither overwrites another deployment, nor moves one", async () => {
    const { anvil } = use(await startDeployment({ wellKnown: true }));
    await expect(deployNamestead(anvil.wallet(1), { wellKnown: true })).to.be.rejectedWith(
      "name its manifest",
    );

    const deployment = newPath();
    await deployNamestead(anvil.wallet(1), { deployment });
    await expect(deployNamestead(anvil.wallet(1), { deployment, wellKnown: true })).to.be.rejectedWith(
      "cannot move",
    );
  });

  it("finishes, without the flag, after being cut off at each change of code", async () => {
    const anvil = use(await startAnvil());
    const deployment = newPath();
    let manifest: Manifest | undefined;
    // Each run gets one change further than the last.
    for (let allowed = 1; !manifest; allowed++) {
      let changes = 0;
      const wallet = walletBehind(anvil, (method) => {
        if (method === "hardhat_setCode" && ++changes > allowed) throw new Error("cut off");
      });
      manifest = await deployNamestead(wallet, { deployment, wellKnown: allowed === 1 || undefined }).catch(
        (error) => {
          expect(error.message).to.equal("cut off");
          return undefined;
        },
      );
    }
    await expectSound(manifest, anvil.provider);
  });

  it("upgrades a contract where it is, and refuses when other code has taken its place", async () => {
    const { anvil, manifest, path } = use(await startDeployment({ wellKnown: true }));
    const { address } = manifest.contracts.Multicall3;
    const code = await anvil.provider.getCode(address);
    await anvil.provider.send("anvil_setCode", [address, "0x6001"]);
    const upgrade = () => deployNamestead(anvil.wallet(0), { deployment: path, upgrade: true });
    await expect(upgrade()).to.be.rejectedWith("will not be overwritten");

    const codeHashes = { ...manifest.codeHashes, [address]: keccak256("0x6001") };
    writeFileSync(path, JSON.stringify({ ...manifest, codeHashes }));
    await expectSound(await upgrade(), anvil.provider);
    expect(await anvil.provider.getCode(address)).to.equal(code);
  });

  it("gives the embedded chain a new block when its last is days old", async () => {
    const chain = use(await reopenIdleChain());
    expect((await readBlock(chain.provider, "latest")).timestamp).to.be.closeTo(Date.now() / 1000, 600);
  });
});
