import { createServer } from "node:http";
import { expect } from "chai";
import {
  dataLength,
  JsonRpcSigner,
  NonceManager,
  parseUnits,
  type Transaction,
  toQuantity,
  Wallet,
} from "ethers";
import { type ClientOptions, createClient, deployNamestead } from "../../src";
import { applyNameFile } from "../../src/bulk/apply/apply-file";
import { connectNode } from "../../src/chain/node";
import { RefusalError } from "../../src/chain/send/refusals";
import { sleep } from "../../src/chain/wait";
import { LOOPBACK, listen } from "../../src/stack/ports";
import { apply, csv, numbered, useChain, walletAt } from "../bulk/fixture";
import { startAnvil } from "../support/anvil";
import { type PoolRules, refuse, startPool } from "../support/pool";
import { type Fault, startProxy } from "../support/proxy";
import { stopAfterEach } from "../support/resources";

describe("sending, under the rules of real nodes", () => {
  const started = stopAfterEach();
  const chain = useChain();
  const gwei = (amount: number) => parseUnits(String(amount), "gwei");
  const pooled = async (rules: PoolRules) => started(await startPool(chain.anvil, rules));
  const behind = async (fault: Fault) => started(await startProxy(chain.anvil.url, fault));
  const sentBy = (account: number) => chain.anvil.provider.getTransactionCount(chain.address(account));
  const names = (amount: number) => csv("name", ...numbered(amount, (i) => `n${i}.test`));
  const isDone = async (path: string) => (await apply(chain, 1, path, { dryRun: true })).counts.create === 0;

  let said: string[];
  beforeEach(() => {
    said = [];
  });
  const onProgress = (line: string) => said.push(line);
  const clientAt = async ({ url }: { url: string }, options?: ClientOptions) =>
    createClient(chain.manifest, await walletAt(chain, 1, url), { onProgress, ...options });
  const tipsBelow = (amount: number) => (transaction: Transaction) =>
    transaction.maxPriorityFeePerGas! < gwei(amount);

  it("sends a dropped transaction again, unchanged", async () => {
    const pool = await pooled({ drops: () => pool.offered.length === 1 });
    await (await clientAt(pool)).register("a.test");

    expect(pool.offered.map(({ hash }) => hash)).to.deep.equal(Array(2).fill(pool.offered[0]!.hash));
    expect(said.join()).to.include("The node dropped");
  });

  it("raises the fee of one that is passed over, and starts the next at that fee", async () => {
    const pool = await pooled({ passesOver: tipsBelow(2) });
    const client = await clientAt(pool);
    await client.register("a.test");
    const offers = pool.offered.length;
    await client.register("b.test");

    expect(offers).to.be.greaterThan(1);
    expect(pool.offered).to.have.length(offers + 1);
    expect(await sentBy(1)).to.equal(2);
  });

  it("stops at the ceiling, and a rerun with a higher one sees the stuck transaction through", async () => {
    const pool = await pooled({ passesOver: tipsBelow(5) });
    const path = names(1);
    await expect(apply(chain, 1, path, { url: pool.url, maxFeePerGas: gwei(3) })).to.be.rejectedWith(
      /passed over.*The ceiling is 3 gwei/,
    );
    expect(pool.offered.every(({ maxFeePerGas }) => maxFeePerGas! <= gwei(3))).to.equal(true);

    expect((await apply(chain, 1, path, { url: pool.url })).transactions).to.equal(0);
    expect([await isDone(path), await sentBy(1)]).to.deep.equal([true, 1]);
  });

  it("sends nothing while gas costs more than the ceiling", async () => {
    await expect((await clientAt(chain.anvil, { maxFeePerGas: 1n })).register("a.test")).to.be.rejectedWith(
      "above the ceiling",
    );
  });

  it("pays Besu's least gas price, although it suggests no tip", async () => {
    const pool = await pooled({
      refuses: (transaction) => tipsBelow(49)(transaction) && "Gas price below configured minimum gas price",
      async fault({ method }, next) {
        if (method === "eth_gasPrice") return { result: toQuantity(gwei(50)) };
        return method === "eth_maxPriorityFeePerGas" ? { result: "0x0" } : next();
      },
    });
    await (await clientAt(pool)).register("a.test");
    expect(pool.offered).to.have.length(1);
  });

  it("offers more when the node refuses a fee that it suggested", async () => {
    const pool = await pooled({
      refuses: (transaction) => tipsBelow(4)(transaction) && "transaction underpriced",
    });
    await (await clientAt(pool)).register("a.test");
    expect(await sentBy(1)).to.equal(1);
  });

  it("deploys through a pool that takes two transactions of a sender", async () => {
    const pool = await pooled({
      refuses: (_, held) => held.length >= 2 && "Transaction nonce is too distant from current sender nonce",
    });
    const manifest = await deployNamestead(await walletAt(chain, 1, pool.url), {
      tlds: ["a", "b"],
      onProgress,
    });

    expect(manifest.registrars).to.have.keys("a", "b");
    expect(await sentBy(1)).to.equal(new Set(pool.offered.map(({ nonce }) => nonce)).size);
  });

  it("shrinks batches to geth's cap on a transaction's fee", async () => {
    const pool = await pooled({
      refuses: ({ gasLimit, maxFeePerGas }) =>
        gasLimit * maxFeePerGas! > gwei(6_000_000) &&
        "tx fee (1.20 ether) exceeds the configured cap (1.00 ether)",
    });
    const path = names(100);
    await apply(chain, 1, path, pool);
    expect(await isDone(path)).to.equal(true);
  });

  for (const habit of ["drops", "passesOver"]) {
    it(`cuts down batches that are too slow for Besu, which ${habit} them, and sends no name twice`, async () => {
      const pool = await pooled({ [habit]: ({ data }: Transaction) => dataLength(data) > 6_000 });
      const path = names(60);
      const head = await chain.anvil.provider.getBlockNumber();
      await apply(chain, 1, path, pool);

      const address = chain.manifest.registrars.test!.address;
      expect(await chain.anvil.provider.getLogs({ address, fromBlock: head + 1 })).to.have.length(60);
      expect(await isDone(path)).to.equal(true);
    });
  }

  it("waits while geth indexes transactions, and while the node is away", async () => {
    let asked = 0;
    const proxy = await behind(async ({ method }, forward) => {
      if (method !== "eth_getTransactionReceipt" || ++asked > 8) return forward();
      return asked <= 4 ? refuse("transaction indexing is in progress") : "drop";
    });
    await (await clientAt(proxy)).register("a.test");
    expect(await sentBy(1)).to.equal(1);
  });

  it("says what it waits for", async () => {
    const stop = new AbortController();
    const proxy = await behind(async ({ method }, forward) =>
      method === "eth_getTransactionReceipt" ? { result: null } : forward(),
    );
    const client = await clientAt(proxy, {
      signal: stop.signal,
      onProgress: (line) => stop.abort(new Error(line)),
    });
    await expect(client.register("a.test")).to.be.rejectedWith(
      /Waiting for transaction 0x.*does not give its receipt/,
    );
  });

  for (const isDelivered of [true, false]) {
    it(`sends once for the node's own account, when a ${isDelivered ? "reply" : "request"} is lost`, async () => {
      let attempts = 0;
      const proxy = await behind(async ({ method }, forward) => {
        if (method !== "eth_sendTransaction" || attempts++ > 0) return forward();
        if (isDelivered) await forward();
        return "drop";
      });
      const signer = new JsonRpcSigner(await connectNode(proxy.url), chain.address(1));
      await createClient(chain.manifest, signer).kv.set("key", "value");
      expect(await sentBy(1)).to.equal(1);
    });
  }

  it("keeps the nonce when it repeats what a NonceManager sent", async () => {
    const pool = await pooled({ passesOver: tipsBelow(2) });
    await createClient(chain.manifest, new NonceManager(await walletAt(chain, 1, pool.url))).register(
      "a.test",
    );
    expect(new Set(pool.offered.map(({ nonce }) => nonce))).to.deep.equal(new Set([0]));
  });

  it("takes the next nonce when a node that lags names one that is spent", async () => {
    await chain.client(1).register("a.test");
    const proxy = await behind(async ({ method }, forward) =>
      method === "eth_getTransactionCount" ? { result: "0x0" } : forward(),
    );
    await (await clientAt(proxy)).register("b.test");
    expect(await sentBy(1)).to.equal(2);
  });

  it("goes on with the same signer after a run was stopped and its transactions were lost", async () => {
    const stop = new AbortController();
    const pool = await pooled({
      drops() {
        stop.abort();
        return pool.offered.length === 1;
      },
    });
    const signer = await walletAt(chain, 1, pool.url);
    await expect(applyNameFile(names(2), chain.manifest, signer, { signal: stop.signal })).to.be.rejected;

    await createClient(chain.manifest, signer).register("a.test");
    expect(await sentBy(1)).to.equal(1);
  });

  it("says so when another transaction takes its nonce", async () => {
    const pool = await pooled({ passesOver: () => true });
    const registering = (await clientAt(pool)).register("a.test");
    while (pool.offered.length === 0) await sleep(10);
    await chain.client(1).register("b.test");
    await expect(registering).to.be.rejectedWith("spent nonce 0 on another transaction");
  });

  for (const shape of [
    (data: string) => ({ code: -32015, message: "VM execution error.", data: `Reverted ${data}` }),
    (data: string) => ({ code: -32000, message: `execution reverted: ${data}` }),
  ]) {
    it(`decodes Nethermind's revert ${JSON.stringify(shape("0x…"))}`, async () => {
      await chain.client(2).register("a.test");
      const proxy = await behind(async (_, forward) => {
        const reply = await forward();
        return reply.error?.data ? { error: shape(reply.error.data) } : reply;
      });
      const client = await clientAt(proxy);
      await expect(client.transfer("a.test", chain.address(3))).to.be.rejectedWith("a.test is owned by");
      expect(await client.getAddress("free.test")).to.equal(null);
    });
  }

  it("holds few of Besu's 80 connections, and reads its refusals under the status 400", async () => {
    let [open, most] = [0, 0];
    const server = createServer(async (request, response) => {
      const { id, method } = JSON.parse(Buffer.concat(await request.toArray()).toString());
      most = Math.max(most, ++open);
      await sleep(20);
      open--;
      if (method === "eth_chainId") response.end(JSON.stringify({ id, result: "0x1" }));
      else response.writeHead(400).end(JSON.stringify({ id, ...refuse("Nonce too low") }));
    });
    started({ stop: () => server.close().closeAllConnections() });
    const node = await connectNode(`http://${LOOPBACK}:${await listen(server, 0, LOOPBACK, "")}`);

    await Promise.all(Array.from({ length: 100 }, () => node.send("eth_chainId", [])));
    expect(most).to.be.within(2, 16);
    await expect(node.send("eth_sendRawTransaction", ["0x"])).to.be.rejectedWith(
      "nonce has already been used",
    );
  });

  it("deploys before London with free gas and no balance, although the node suggests a price", async () => {
    const anvil = started(await startAnvil("--hardfork", "berlin", "--gas-price", "0"));
    const proxy = started(
      await startProxy(anvil.url, async ({ method }, forward) =>
        method === "eth_gasPrice" ? { result: toQuantity(gwei(1)) } : forward(),
      ),
    );
    const manifest = await deployNamestead(Wallet.createRandom(await connectNode(proxy.url)));
    expect(manifest.registrars).to.have.keys("test");
  });

  it("understands each node's words for a refusal", () => {
    const wordings = {
      known: ["already known", "Known transaction", "AlreadyKnown", "transaction already imported"],
      nonceTaken: ["nonce too low: next nonce 5", "OldNonce", "replacement transaction underpriced"],
      noRoom: ["txpool is full", "NonceTooFarInFuture", "NonceGap, Future nonce", "account limit exceeded"],
      notReady: ["Initial sync is still in progress", "Syncing"],
      feeCap: ["Transaction fee cap exceeded", "tx fee (2 ether) exceeds the configured cap (1 ether)"],
      underpriced: [
        "transaction gas price below minimum: gas tip cap 0",
        "FeeTooLow",
        "Gas price below current base fee",
      ],
      tooLarge: [
        "oversized data",
        "GasLimitExceeded",
        "Transaction gas limit cap exceeded",
        "MaxTxSizeExceeded",
      ],
      other: [
        "insufficient funds for gas * price + value",
        "Sender account not authorized to send transactions",
      ],
    };
    for (const [kind, messages] of Object.entries(wordings))
      for (const message of messages) expect(new RefusalError(message).kind, message).to.equal(kind);
  });
});
