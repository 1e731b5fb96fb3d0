import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { Contract, id, parseEther, ZeroHash } from "ethers";
import {
  connectContracts,
  createClient,
  deployNamestead,
  type NamesteadClient,
  propose,
  RevertError,
} from "../../src";
import { applyNameFile } from "../../src/bulk/apply/apply-file";
import { connectNode } from "../../src/chain/node";
import { migrate } from "../../src/migration/migrate";
import { checksumOf } from "../../src/propose/safe-batch";
import { csv, numbered, useChain } from "../bulk/fixture";
import { startAnvil } from "../support/anvil";
import { type Deployment, deployOn } from "../support/deployment";
import { tempFolder } from "../support/process";
import { startProxy } from "../support/proxy";
import { startReleased } from "../support/released";
import { deploySafe, type Safe } from "./safe";

describe("propose", () => {
  let safe: Safe;
  const chain = useChain(async () => {
    // A chain before London, which the fork's defaults are furthest from.
    const anvil = await startAnvil("--hardfork", "berlin", "--gas-limit", "10000000");
    safe = await deploySafe(anvil.wallet(9));
    return deployOn(anvil, { owner: safe.address });
  });
  const asSafe = (work: (client: NamesteadClient) => Promise<unknown>, provider = chain.anvil.provider) =>
    propose(provider, safe.address, (signer) => work(createClient(chain.manifest, signer)));
  const applyAsSafe = (path: string) =>
    propose(chain.anvil.provider, safe.address, (signer) => applyNameFile(path, chain.manifest, signer));

  it("sends nothing, and gives calls that depend on each other for the Safe to execute", async () => {
    const head = await chain.anvil.provider.getBlockNumber();
    const batches = await asSafe(async (client) => {
      await client.register("dao.test");
      await client.createSubname("dao.test", "pay", { owner: chain.address(1) });
      await client.setPrimaryName("dao.test");
      await Promise.all([client.kv.set("theme", "dark"), client.mints.appoint("pay.dao.test")]);
    });
    expect(await chain.anvil.provider.getBlockNumber()).to.equal(head);
    expect(batches).to.have.length(1);
    expect(batches[0]).to.include({ version: "1.0", chainId: "31337" });

    await safe.execute(...batches);
    const client = chain.client(1);
    expect(await client.getPrimaryName(safe.address)).to.equal("dao.test");
    expect(await client.getOwner("pay.dao.test")).to.equal(chain.address(1));
    expect(await client.kv.getText(safe.address, "theme")).to.equal("dark");
    expect((await client.mints.list()).mints).to.include(chain.address(1));
  });

  it("refuses a later call that an earlier one has made wrong", async () => {
    const proposal = asSafe(async (client) => {
      await client.register("dao.test", { owner: chain.address(1) });
      await client.setRecords("dao.test", { "text.url": "x" });
    });
    await expect(proposal).to.be.rejectedWith(RevertError, `dao.test is owned by ${chain.address(1)}`);
  });

  it("sends coin only if the Safe has it", async () => {
    const fund = (client: NamesteadClient) => client.mints.fundFaucet(parseEther("1"));
    await expect(asSafe(fund)).to.be.rejectedWith(/funds/i);
    await (await chain.anvil.wallet(1).sendTransaction({ to: safe.address, value: parseEther("1") })).wait();
    await safe.execute(...(await asSafe(fund)));
    expect((await chain.client(1).mints.getFaucet()).balance).to.equal(parseEther("1"));
  });

  it("takes back a name with all beneath it, through a node that has no archive and caps its logs", async () => {
    await chain.client(1).register("ann.test", { records: { "text.url": "x" } });
    await chain.client(1).createSubname("ann.test", "pay", { owner: chain.address(2) });
    const proxy = await startProxy(chain.anvil.url, async ({ method, params }, forward) => {
      const isPruned = method === "eth_getStorageAt" && params.at(-1) !== "latest";
      const isWide = method === "eth_getLogs" && params[0].toBlock - params[0].fromBlock > 5;
      const isOrdinary = !/^eth_(send|simulate|getAccount)/.test(method);
      return isPruned || isWide || !isOrdinary ? { error: { code: -32000, message: "no" } } : forward();
    });
    const reclaim = (client: NamesteadClient) => client.reclaimName("ann.test", chain.address(3));
    await safe.execute(...(await asSafe(reclaim, await connectNode(proxy.url)).finally(proxy.stop)));

    expect(await chain.client(1).getOwner("ann.test")).to.equal(chain.address(3));
    expect(await chain.client(1).listSubnames("ann.test")).to.deep.equal([]);
    expect(await asSafe(reclaim)).to.deep.equal([]);
  });

  it("splits a plan that one transaction cannot hold", async () => {
    const path = csv("name", "org.test", ...numbered(340, (index) => `n${index}.org.test`));
    const batches = await applyAsSafe(path);
    expect(batches.map(({ meta }) => meta.name)).to.deep.equal([1, 2, 3].map((n) => `Namestead (${n} of 3)`));
    await safe.execute(...batches);
    expect(await applyAsSafe(path)).to.deep.equal([]);
  });

  it("keeps each transaction within the bytes that geth takes", async () => {
    const data = `0x${"00".repeat(70_000)}`;
    const batches = await propose(chain.anvil.provider, safe.address, async (signer) => {
      for (const to of [chain.address(1), chain.address(2)]) await signer.sendTransaction({ to, data });
    });
    const sizes = await safe.execute(...batches);
    expect(sizes).to.have.length(2);
    expect(Math.max(...sizes)).to.be.below(128 * 1024);
  });

  it("refuses to create a contract, and to send for another account", async () => {
    await propose(chain.anvil.provider, safe.address, async (signer) => {
      await expect(signer.sendTransaction({ data: "0x00" })).to.be.rejectedWith("cannot be proposed");
      const other = createClient(chain.manifest, chain.anvil.wallet(1).connect(signer.provider));
      await expect(other.register("a.test")).to.be.rejectedWith(`Only ${safe.address}`);
    });
  });

  it("neither proposes nor prepares a contract that gives its creator rights", async () => {
    const fresh = propose(chain.anvil.provider, safe.address, (signer) => deployNamestead(signer));
    await expect(fresh).to.be.rejectedWith(/Cannot deploy ENSRegistry for a multisig.*Deploy with a key/);

    const deployment = join(tempFolder(), "lacking.json");
    const { Ansible: _, ...contracts } = chain.manifest.contracts;
    writeFileSync(deployment, JSON.stringify({ ...chain.manifest, contracts }));
    const prepared = deployNamestead(chain.anvil.wallet(5), { deployment, prepare: true });
    await expect(prepared).to.be.rejectedWith("Cannot deploy Ansible for a multisig");
  });

  it("hands every right to a key", async () => {
    const options = { deployment: chain.path, owner: chain.address(5) };
    await safe.execute(
      ...(await propose(chain.anvil.provider, safe.address, (signer) => deployNamestead(signer, options))),
    );
    expect((await chain.client(1).mints.list()).owner).to.equal(chain.address(5));
    expect(await connectContracts(chain.manifest, chain.anvil.provider).registry.owner(ZeroHash)).to.equal(
      chain.address(5),
    );
  });

  it("has the Transaction Builder's checksum, which leaves the name out", () => {
    const batch = {
      version: "1.0",
      meta: { name: "any", a: 1 },
      transactions: [{ value: "0", to: "x" }, {}],
    };
    const serialised =
      '{["meta","transactions","version"]{["a","name"]1,null,},[{["to","value"]"x","0",},{[]}],"1.0",}';
    expect(checksumOf(batch)).to.equal(id(serialised));
  });
});

describe("propose, on a released deployment", () => {
  let released: Deployment;
  after(() => released?.stop());

  it("migrates and closes the fallback", async () => {
    released = await startReleased({ oldRegistry: true });
    const { anvil, manifest } = released;
    const safe = await deploySafe(anvil.wallet(9));
    const abi = ["function setOwner(bytes32, address)"];
    const registry = new Contract(manifest.contracts.ENSRegistry.address, abi, anvil.wallet(0));
    await (await registry.getFunction("setOwner")(ZeroHash, safe.address)).wait();

    const batches = await propose(anvil.provider, safe.address, async (signer) => {
      await migrate(manifest, signer);
      await migrate(manifest, signer, { close: true });
    });
    await safe.execute(...batches);
    expect(await migrate(manifest, anvil.provider, { dryRun: true })).to.include({
      closed: true,
      uncopied: 0,
    });
    expect(await released.client(1).getAddress("alice.test")).to.equal(released.address(1));
  });
});
