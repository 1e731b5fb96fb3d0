import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { id, namehash, Wallet, ZeroAddress, ZeroHash } from "ethers";
import { connectContracts, deployNamestead, ethersProvider, readManifest } from "../../src";
import { listContracts } from "../../src/chain/manifest";
import { readAdminRights } from "../../src/client/admin-rights";
import { childNode } from "../../src/names/hash";
import { startAnvil } from "../support/anvil";
import { deployOldEns, mined } from "../support/old-ens";
import { tempFolder } from "../support/process";
import { stopAfterEach } from "../support/resources";

describe("deployNamestead", () => {
  const use = stopAfterEach();

  async function setUp(...anvilArgs: string[]) {
    const anvil = use(await startAnvil(...anvilArgs));
    const deployer = anvil.wallet(0);
    const deployment = join(tempFolder(), "private.json");
    return { anvil, deployer, deployment, sent: () => deployer.getNonce() };
  }

  it("deploys a registry whose service names resolve", async () => {
    const { anvil, deployer, deployment } = await setUp();
    const manifest = await deployNamestead(deployer, { deployment });
    const { registry, reverseRegistrar } = connectContracts(manifest, anvil.provider);
    const provider = ethersProvider(manifest, anvil.url);

    expect(await readManifest(deployment)).to.deep.equal(manifest);
    expect(readdirSync(dirname(deployment))).to.deep.equal(["private.json"]);
    expect(await provider.resolveName("resolver")).to.equal(manifest.contracts.PublicResolver.address);
    expect(await provider.resolveName("ansible")).to.equal(manifest.contracts.Ansible.address);
    expect(await registry.owner(namehash("test"))).to.equal(manifest.registrars.test!.address);
    expect(await registry.owner(namehash("addr.reverse"))).to.equal(
      manifest.contracts.ReverseRegistrar.address,
    );
    expect(await reverseRegistrar.defaultResolver()).to.equal(manifest.contracts.PublicResolver.address);
    for (const { address, blockNumber } of listContracts(manifest)) {
      expect(await anvil.provider.getCode(address, blockNumber - 1)).to.equal("0x");
      expect(await anvil.provider.getCode(address, blockNumber)).not.to.equal("0x");
    }
  });

  it("sends nothing on a second run, and adds no default TLD", async () => {
    const { deployer, deployment, sent } = await setUp();
    const first = await deployNamestead(deployer, { deployment, tlds: ["corp"] });
    const before = await sent();

    expect(await deployNamestead(deployer, { deployment })).to.deep.equal(first);
    expect(await sent()).to.equal(before);
  });

  it("deploys only the registrar for a TLD that is added later", async () => {
    const { anvil, deployer, deployment, sent } = await setUp();
    const first = await deployNamestead(deployer, { deployment });
    const before = await sent();
    const second = await deployNamestead(deployer, { deployment, tlds: ["Constructor"] });

    expect(second.contracts).to.deep.equal(first.contracts);
    expect(Object.keys(second.registrars)).to.deep.equal(["test", "constructor"]);
    expect((await sent()) - before).to.equal(3);
    const { registry } = connectContracts(second, anvil.provider);
    expect(await registry.owner(namehash("constructor"))).to.equal(
      Object.values(second.registrars)[1]!.address,
    );
  });

  it("gives a registrar to a name of any depth, unless someone holds it", async () => {
    const { anvil, deployer, deployment } = await setUp();
    const manifest = await deployNamestead(deployer, { deployment, tlds: ["eu.shop.test", "test"] });
    const { registry } = connectContracts(manifest, deployer);

    expect(await registry.owner(namehash("eu.shop.test"))).to.equal(
      manifest.registrars["eu.shop.test"]!.address,
    );
    expect(await registry.owner(namehash("test"))).to.equal(manifest.registrars.test!.address);

    const holder = anvil.wallet(1).address;
    await mined(registry.setSubnodeOwner(namehash("shop.test"), id("us"), holder));
    await expect(deployNamestead(deployer, { deployment, tlds: ["us.shop.test"] })).to.be.rejectedWith(
      `us.shop.test is owned by ${holder}`,
    );
  });

  it("adds ANSIBLE to a deployment that lacks it, and keeps unknown keys", async () => {
    const { anvil, deployer, deployment } = await setUp();
    const first = await deployNamestead(deployer, { deployment });
    const { Ansible, ...others } = first.contracts;
    writeFileSync(deployment, JSON.stringify({ ...first, contracts: others, comment: "staging" }));

    const second = await deployNamestead(deployer, { deployment });
    expect(second.contracts).to.deep.include(others);
    expect(second.contracts.Ansible.address).not.to.equal(Ansible.address);
    expect(second).to.have.property("comment", "staging");
    expect(await ethersProvider(second, anvil.url).resolveName("ansible")).to.equal(
      second.contracts.Ansible.address,
    );
  });

  it("hands every admin right to the owner, and leaves the deployer none", async () => {
    const { anvil, deployer, deployment, sent } = await setUp();
    const owner = anvil.wallet(1);
    const options = { deployment, tlds: ["shop.corp"], owner: owner.address };
    const manifest = await deployNamestead(deployer, options);
    const contracts = connectContracts(manifest, anvil.provider);

    const rights = await readAdminRights(manifest, contracts);
    expect(rights.map(({ holder }) => holder)).to.deep.equal(Array(9).fill(owner.address));
    expect([...(await contracts.ansible.mints())]).to.deep.equal([owner.address]);
    for (const { args } of await contracts.registry.queryFilter(contracts.registry.filters.NewOwner())) {
      const node = childNode(args.node, args.label);
      expect(await contracts.registry.owner(node)).not.to.equal(deployer.address);
    }

    const before = await sent();
    await deployNamestead(deployer, options);
    await deployNamestead(deployer, { deployment });
    await expect(deployNamestead(deployer, { deployment, tlds: ["corp"] })).to.be.rejectedWith(
      "the root is owned by",
    );
    expect(await sent()).to.equal(before);
    expect((await deployNamestead(owner, { deployment, tlds: ["test"] })).registrars).to.have.property(
      "test",
    );
  });

  it("takes at most 8 blocks on a chain with a fixed block time", async () => {
    const { anvil, deployer } = await setUp("--no-mining");
    // A block comes whenever the deployer is waiting for one, so the count does not depend on speed.
    const send = anvil.provider.send.bind(anvil.provider);
    anvil.provider.send = async (method, params) => {
      const result = await send(method, params);
      if (method === "eth_getTransactionReceipt" && result === null) await send("evm_mine", []);
      return result;
    };
    await deployNamestead(deployer, { tlds: ["test", "corp"], owner: anvil.wallet(1).address });

    expect(await anvil.provider.getBlockNumber()).to.equal(6);
  });

  it("deploys when a step does not fit into one block", async () => {
    const { anvil, deployer } = await setUp("--gas-limit", "4700000", "--block-time", "0.2");
    const manifest = await deployNamestead(deployer, { tlds: ["test", "corp"] });

    expect(await ethersProvider(manifest, anvil.url).resolveName("ansible")).to.equal(
      manifest.contracts.Ansible.address,
    );
  });

  it("keeps every name of an old registry resolving", async () => {
    const { anvil, deployer, deployment } = await setUp();
    const [alice, old] = [anvil.wallet(1), await deployOldEns(anvil.wallet(2))];
    await old.onboard("alice", alice);
    await mined(old.registry.setSubnodeRecord!(ZeroHash, id("corp"), anvil.wallet(2), old.resolver, 60));
    await mined(old.resolver["setAddr(bytes32,address)"]!(namehash("corp"), alice));

    const manifest = await deployNamestead(deployer, {
      deployment,
      oldRegistry: old.address,
      tlds: ["test", "corp"],
    });
    const provider = ethersProvider(manifest, anvil.url);
    expect(manifest.oldRegistry).to.equal(old.address);
    expect(await provider.resolveName("alice.test")).to.equal(alice.address);
    expect(await provider.resolveName("corp")).to.equal(alice.address);
    expect(await provider.lookupAddress(alice.address)).to.equal("alice.test");
    await expect(deployNamestead(deployer, { deployment, oldRegistry: alice.address })).to.be.rejectedWith(
      "cannot change",
    );
  });

  for (const [chain, args] of [
    ["a new genesis block", ["--timestamp", "2000"]],
    ["the same genesis block", ["--timestamp", "1000"]],
  ] as const) {
    it(`keeps the stale manifest as a backup after a reset with ${chain}`, async () => {
      const { deployer, deployment } = await setUp("--timestamp", "1000");
      await deployNamestead(deployer, { deployment });
      const stale = readFileSync(deployment, "utf8");

      const reset = use(await startAnvil(...args));
      const manifest = await deployNamestead(reset.wallet(1), { deployment });
      const backups = readdirSync(dirname(deployment)).filter((file) => file.endsWith(".bak"));
      expect(backups.map((file) => readFileSync(join(dirname(deployment), file), "utf8"))).to.deep.equal([
        stale,
      ]);
      expect(await ethersProvider(manifest, reset.url).resolveName("resolver")).to.be.properAddress;
    });
  }

  it("refuses, with nothing sent, a run that could not finish", async () => {
    const { anvil, deployer, deployment, sent } = await setUp();
    const poor = Wallet.createRandom(anvil.provider);
    await anvil.provider.send("anvil_setBalance", [poor.address, "0x1c6bf526340000"]);
    const other = use(await startAnvil("--chain-id", "5", "--gas-limit", "2000000"));

    await expect(deployNamestead(poor)).to.be.rejectedWith(/balance of 0x\w+ is too low/);
    expect(await poor.getNonce()).to.equal(0);
    await expect(deployNamestead(other.wallet(0))).to.be.rejectedWith("block gas limit is 2000000");
    await expect(deployNamestead(deployer, { tlds: ["a b"] })).to.be.rejectedWith("Bad TLD");
    await expect(deployNamestead(deployer, { tlds: ["reverse"] })).to.be.rejectedWith("kept for Namestead");
    await expect(deployNamestead(deployer, { owner: ZeroAddress })).to.be.rejectedWith("zero address");
    await expect(deployNamestead(deployer, { oldRegistry: poor.address })).to.be.rejectedWith(
      "no ENS registry at",
    );
    writeFileSync(deployment, "{");
    await expect(deployNamestead(deployer, { deployment })).to.be.rejectedWith("not valid JSON");
    expect(await sent()).to.equal(0);
  });
});
