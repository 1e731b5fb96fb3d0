import { expect } from "chai";
import { type Deployment, startDeployment } from "../support/deployment";
import { expectIndexToEqualChain } from "../support/index-oracle";
import { cuttingLogs, stuckAt } from "../support/lagging-node";
import { eventually } from "../support/process";
import { type Fault, type Json, type RpcRequest, startProxy } from "../support/proxy";
import { actRandomly } from "../support/random-activity";
import { type Server, startServer } from "../support/server";

describe("the index on a node that lags", () => {
  let deployment: Deployment;
  let proxy: Awaited<ReturnType<typeof startProxy>>;
  let server: Server;
  const rpc = (method: string, ...params: unknown[]) => deployment.anvil.provider.send(method, params);
  const healthy: Fault = (_, forward) => forward();
  const has = async (name: string) =>
    (await server.query(`{ domains(where: { name: "${name}" }) { id } }`)).domains.length === 1;
  const finds = (name: string) => eventually(async () => expect(await has(name)).to.equal(true), 30_000);
  const reportsStall = () =>
    eventually(async () => {
      expect((await fetch(`${server.url}/ready`)).status).to.equal(503);
      expect(await (await fetch(`${server.url}/metrics`)).text())
        .to.include("namestead_held_up 1")
        .and.include("namestead_stalled 1");
    }, 30_000);

  const isLogs = ({ method }: RpcRequest) => method === "eth_getLogs";
  const isFullBlock = ({ method, params }: RpcRequest) =>
    method === "eth_getBlockByNumber" && params[0] !== "latest" && params[1];

  /** Gives `reply` the first time that each of these requests is made. */
  const atFirst = (applies: (request: RpcRequest) => boolean, reply: Json, otherwise = healthy): Fault => {
    const seen = new Set<string>();
    return async (request, forward) => {
      const key = JSON.stringify(request.params);
      if (!applies(request) || seen.has(key)) return otherwise(request, forward);
      seen.add(key);
      return reply;
    };
  };

  before(async () => {
    deployment = await startDeployment();
    await actRandomly(deployment, 21, 12);
    await rpc("anvil_mine", 35);
    proxy = await startProxy(deployment.anvil.url);
  });
  after(() => Promise.all([server.stop(), proxy.stop(), deployment.stop()]));

  it("backfills everything through null blocks, empty logs and logs that are cut off", async () => {
    const { blockNumber } = deployment.manifest.contracts.ENSRegistry;
    const isFirstRange = (request: RpcRequest) =>
      isLogs(request) && Number(request.params[0].fromBlock) <= blockNumber;
    const blocks = atFirst(isFullBlock, { result: null }, cuttingLogs({ logs: 2 }));
    proxy.fault = atFirst(isFirstRange, { result: [] }, blocks);
    server = await startServer({ env: { ...deployment.env, RPC_URL: proxy.url } });

    await server.caughtUp(deployment);
    await expectIndexToEqualChain(server, deployment);
  });

  it("follows new blocks whose logs are cut off", async () => {
    proxy.fault = cuttingLogs({ logs: 2 });
    await actRandomly(deployment, 22, 6);
    await server.caughtUp(deployment);
    await expectIndexToEqualChain(server, deployment);
  });

  for (const [label, applies, reply] of [
    ["null-block", isFullBlock, { result: null }],
    ["empty-logs", isLogs, { result: [] }],
    ["refusal", isFullBlock, { error: { code: -32000, message: "indexing is in progress" } }],
  ] as const) {
    it(`goes on after one ${label} reply, with no further block to wake it`, async () => {
      // The head is withheld until there are blocks before it that must be fetched by number.
      proxy.fault = stuckAt(await deployment.anvil.provider.getBlockNumber(), deployment.anvil.provider);
      await deployment.client(1).register(`${label}.test`);
      await rpc("anvil_mine", 1);
      proxy.fault = atFirst(applies, reply);
      await finds(`${label}.test`);
      await server.caughtUp(deployment);
    });
  }

  it("reports a stall while the logs stay empty, and then goes on", async () => {
    proxy.fault = async (request, forward) => (isLogs(request) ? { result: [] } : forward());
    await deployment.client(1).register("late.test");
    await reportsStall();

    proxy.fault = healthy;
    await finds("late.test");
  });

  it("keeps every name while the node comes back with a lower head, however low", async () => {
    const head = await deployment.anvil.provider.getBlockNumber();
    await server.caughtUp(deployment);
    for (const lower of [head - 3, 0]) {
      proxy.fault = stuckAt(lower, deployment.anvil.provider);
      await server.printed(lower ? new RegExp(`behind: it lacks block ${head}`) : /behind: it is at block 0/);
      await reportsStall();
      expect(await has("late.test")).to.equal(true);
    }

    proxy.fault = healthy;
    await server.caughtUp(deployment);
    expect(server.output.stdout + server.output.stderr).not.to.match(/built again|starts again/);
  });

  it("takes a lower head for a reorganisation once it is younger than the one before", async () => {
    const snapshot = await rpc("evm_snapshot");
    await deployment.client(1).register("orphan.test");
    await rpc("anvil_mine", 5);
    await finds("orphan.test");

    proxy.fault = async ({ method }, forward) =>
      method === "hardhat_metadata" ? { error: { code: -32601, message: "Method not found" } } : forward();
    await rpc("evm_revert", snapshot);
    await rpc("evm_increaseTime", 100);
    await rpc("evm_mine");
    await eventually(async () => expect(await has("orphan.test")).to.equal(false), 30_000);
  });
});
