import { expect } from "chai";
import { FetchRequest, id } from "ethers";
import { boundedTransport } from "../../src/chain/log-transport";
import { type Log, readLogs, streamLogs } from "../../src/chain/logs";
import { connectNode, type NodeProvider } from "../../src/chain/node";
import { type Deployment, startDeployment } from "../support/deployment";
import { cuttingLogs, stuckAt } from "../support/lagging-node";
import { type Fault, startProxy } from "../support/proxy";

describe("reading logs", () => {
  const CROWD = 12;
  const refusal = (message: string) => ({ error: { code: -32005, message } });
  let deployment: Deployment;
  let proxy: Awaited<ReturnType<typeof startProxy>>;
  let node: NodeProvider;
  let all: Log[];
  let head: number;
  const filter = () => ({
    address: deployment.manifest.contracts.ENSRegistry.address,
    topics: [[id("NewOwner(bytes32,bytes32,address)"), id("NewTTL(bytes32,uint64)")]],
    fromBlock: 0,
  });
  const readThrough = (fault: Fault) => {
    proxy.fault = fault;
    return readLogs(node, filter());
  };
  const streamThrough = async (fault: Fault) => {
    proxy.fault = fault;
    const logs: Log[] = [];
    for await (const log of streamLogs(node, filter())) logs.push(log);
    return logs;
  };
  /** Each log has half a megabyte of data, so that a few of them fill a window. */
  const inflating =
    (fault: Fault = (_, forward) => forward()): Fault =>
    (request, forward) =>
      fault(request, async () => {
        const reply = await forward();
        if (request.method === "eth_getLogs")
          for (const log of reply.result) log.data = log.data.padEnd(500_000, "0");
        return reply;
      });
  const places = (logs: Log[]) => logs.map(({ blockNumber, logIndex }) => [blockNumber, logIndex]);

  before(async () => {
    deployment = await startDeployment();
    const { provider } = deployment.anvil;
    const { address: to } = deployment.manifest.contracts.ENSRegistry;
    const from = deployment.address(0);
    // setSubnodeOwner on the root, many times in one block.
    const selector = id("setSubnodeOwner(bytes32,bytes32,address)").slice(0, 10);
    await provider.send("evm_setAutomine", [false]);
    for (let index = 0; index < CROWD; index++) {
      const data = selector + "0".repeat(64) + id(`${index}`).slice(2) + from.slice(2).padStart(64, "0");
      await provider.send("eth_sendTransaction", [{ from, to, data, gas: "0x30000" }]);
    }
    await provider.send("evm_mine", []);
    await provider.send("evm_setAutomine", [true]);
    await deployment.client(1).register("last.test");

    head = await provider.getBlockNumber();
    all = (await provider.getLogs(filter())).map(
      ({ address, topics, data, blockNumber, transactionHash, index }) => ({
        address: address.toLowerCase(),
        topics: [...topics],
        data,
        blockNumber,
        transactionHash,
        logIndex: index,
      }),
    );
    expect(all.length).to.be.above(CROWD);
    proxy = await startProxy(deployment.anvil.url);
    node = await connectNode(proxy.url);
  });
  after(() => Promise.all([node.destroy(), proxy.stop(), deployment.stop()]));

  for (const cap of [{ logs: 1 }, { logs: 5 }, { logs: CROWD }, { logs: CROWD + 1 }, { bytes: 3000 }]) {
    it(`misses none when replies end in silence at ${JSON.stringify(cap)}`, async () => {
      expect(await readThrough(cuttingLogs(cap))).to.deep.equal(all);
      expect(await streamThrough(cuttingLogs(cap))).to.deep.equal(all);
    });
  }

  it("misses none when cut replies fill a window before its last block", async () => {
    const read = await readThrough(inflating(cuttingLogs({ logs: 3 })));
    expect(places(read)).to.deep.equal(places(all));
  });

  it("hangs up on a long reply for a range of blocks, but takes one block at any size", async () => {
    FetchRequest.registerGetUrl(boundedTransport);
    try {
      expect(places(await streamThrough(inflating()))).to.deep.equal(places(all));
      const whole = { ...filter(), fromBlock: "0x0", toBlock: "latest" };
      await expect(node.send("eth_getLogs", [whole])).to.be.rejectedWith("too large");
    } finally {
      FetchRequest.registerGetUrl(FetchRequest.createGetUrlFunc());
    }
  });

  it("reads a block that has more logs than the node gives, without eth_getBlockReceipts", async () => {
    const logs = await readThrough(async ({ method }, forward) => {
      if (method === "eth_getBlockReceipts") return refusal("the method does not exist");
      const reply = await forward();
      return method === "eth_getLogs" && reply.result.length > 5
        ? refusal("Too many logs requested.")
        : reply;
    });
    expect(logs).to.deep.equal(all);
  });

  it("misses none, whichever one reply comes from a node that lags", async () => {
    const lagging = stuckAt(2, deployment.anvil.provider);
    const capped = cuttingLogs({ logs: CROWD - 1 });
    for (let turn = 0, requests = 1; turn < requests; turn++) {
      requests = 0;
      const logs = await readThrough((...args) => (requests++ === turn ? lagging : capped)(...args));
      expect(logs, `reply ${turn}`).to.deep.equal(all);
    }
  });

  it("says that the node is behind when it falls back for good", async () => {
    const lagging = stuckAt(head - 1, deployment.anvil.provider);
    let requests = 0;
    await expect(
      readThrough((request, forward) => (requests++ < 2 ? forward() : lagging(request, forward))),
    ).to.be.rejectedWith(`The node is behind: it lacks block ${head}.`);
  });

  it("says so when the node has pruned its history", async () => {
    await expect(
      readThrough(async ({ method }, forward) =>
        method === "eth_blockNumber" ? forward() : refusal("pruned history unavailable"),
      ),
    ).to.be.rejectedWith("does not give the logs of block 0: pruned history unavailable");
  });
});
