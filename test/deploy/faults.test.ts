import { join } from "node:path";
import { expect } from "chai";
import { keccak256, toQuantity, ZeroHash } from "ethers";
import { connectContracts, deployNamestead, ethersProvider, readManifest } from "../../src";
import { listContracts } from "../../src/chain/manifest";
import { connectNode } from "../../src/chain/node";
import { type Anvil, devKey, startAnvil } from "../support/anvil";
import { runCli, startCli, tempFolder } from "../support/process";
import { startProxy } from "../support/proxy";
import { stopAfterEach } from "../support/resources";

/** Each contract that was ever created on the chain, with its block. */
async function creations({ provider }: Anvil) {
  const found: Array<[string, number]> = [];
  for (let number = await provider.getBlockNumber(); number > 0; number--) {
    for (const { contractAddress } of await provider.send("eth_getBlockReceipts", [toQuantity(number)])) {
      if (contractAddress) found.push([contractAddress, number]);
    }
  }
  return found;
}

describe("deploying under faults", () => {
  const use = stopAfterEach();

  // One transaction of each step, and for creations both before and after the node has it.
  for (const [transaction, delivered, blockTime] of [
    [1, false],
    [1, true],
    [2, true, "1"],
    [5, true],
    [8, true],
    [10, true],
    [12, true],
    [16, true],
    [18, false],
  ] as const) {
    const when = `${delivered ? "after" : "before"} transaction ${transaction}${blockTime ? ", still unmined" : ""}`;
    it(`finishes after kill -9 ${when}, and deploys nothing twice`, async () => {
      const anvil = use(await startAnvil(...(blockTime ? ["--block-time", blockTime] : [])));
      const deployment = join(tempFolder(), "private.json");
      const owner = anvil.wallet(1).address;
      let count = 0;
      const proxy = use(
        await startProxy(anvil.url, async ({ method }, forward) => {
          if (method !== "eth_sendRawTransaction" || ++count < transaction) return forward();
          if (delivered) await forward();
          await run.stop("SIGKILL");
          return "drop";
        }),
      );
      const run = startCli(["deploy", "--rpc", proxy.url, "--deployment", deployment, "--owner", owner], {
        env: { PRIVATE_KEY: devKey(0) },
      });
      expect((await run.finished).code).to.equal(null);

      const manifest = await deployNamestead(anvil.wallet(0), { deployment, owner });
      const recorded = listContracts(manifest).map(({ address, blockNumber }) => [
        address.toLowerCase(),
        blockNumber,
      ]);
      expect(await creations(anvil)).to.have.deep.members(recorded);
      expect(await connectContracts(manifest, anvil.provider).registry.owner(ZeroHash)).to.equal(owner);
    });
  }

  it("finishes in one run when the node drops replies", async () => {
    const anvil = use(await startAnvil());
    const seen = new Set<string>();
    const proxy = use(
      await startProxy(anvil.url, async ({ method, params }, forward) => {
        const reply = await forward();
        if (method !== "eth_sendRawTransaction" || seen.has(params[0])) return reply;
        seen.add(params[0]);
        return "drop";
      }),
    );
    const manifest = await deployNamestead(anvil.wallet(0).connect(await connectNode(proxy.url)));

    expect(await creations(anvil)).to.have.length(listContracts(manifest).length);
  });

  it("records each contract's code, although a node that lags shows none at first", async () => {
    const anvil = use(await startAnvil());
    const asked = new Set<string>();
    const proxy = use(
      await startProxy(anvil.url, async ({ method, params }, forward) =>
        method === "eth_getCode" && asked.size < asked.add(params[0]).size ? { result: "0x" } : forward(),
      ),
    );
    const { codeHashes } = await deployNamestead(anvil.wallet(0).connect(await connectNode(proxy.url)));

    for (const [address, hash] of Object.entries(codeHashes!))
      expect(hash).to.equal(keccak256(await anvil.provider.getCode(address)));
  });

  it("works with GoQuorum's receipts and nanosecond timestamps", async () => {
    const anvil = use(await startAnvil("--hardfork", "berlin"));
    const proxy = use(
      await startProxy(anvil.url, async (_, forward) => {
        const reply = await forward();
        if (reply.result?.timestamp)
          reply.result.timestamp = toQuantity(BigInt(reply.result.timestamp) * 10n ** 9n);
        if (reply.result?.effectiveGasPrice) delete reply.result.effectiveGasPrice;
        return reply;
      }),
    );
    const deployment = join(tempFolder(), "quorum.json");
    const { code } = await runCli(["deploy", "--rpc", proxy.url, "--deployment", deployment], {
      env: { PRIVATE_KEY: devKey(0) },
    });
    expect(code).to.equal(0);

    const provider = ethersProvider(await readManifest(deployment), proxy.url);
    expect((await provider.getBlock("latest"))!.timestamp).to.equal(
      (await anvil.provider.getBlock("latest"))!.timestamp,
    );
  });

  it("does not take a node that is syncing for a reset chain", async () => {
    const anvil = use(await startAnvil());
    const proxy = use(
      await startProxy(anvil.url, async ({ method }, forward) =>
        method === "eth_syncing" ? { result: { currentBlock: "0x0" } } : forward(),
      ),
    );

    await expect(deployNamestead(anvil.wallet(0).connect(await connectNode(proxy.url)))).to.be.rejectedWith(
      "still syncing",
    );
  });
});
