import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { toQuantity } from "ethers";
import { deployNamestead } from "../../src";
import { type Deployment, startDeployment } from "../support/deployment";
import { expectIndexToEqualChain } from "../support/index-oracle";
import { eventually, runCli } from "../support/process";
import { type Fault, startProxy } from "../support/proxy";
import { actRandomly } from "../support/random-activity";
import { type Server, startServer } from "../support/server";

describe("the index under faults", () => {
  let deployment: Deployment;
  let proxy: Awaited<ReturnType<typeof startProxy>>;
  let server: Server;
  let env: Deployment["env"];
  const rpc = (method: string, ...params: unknown[]) => deployment.anvil.provider.send(method, params);
  const healthy: Fault = (_, forward) => forward();
  const recovers = async () => {
    await eventually(() => expectIndexToEqualChain(server, deployment), 120_000);
    await server.caughtUp(deployment);
  };

  before(async () => {
    deployment = await startDeployment();
    await actRandomly(deployment, 6, 40);
    await rpc("anvil_mine", 60);
    proxy = await startProxy(deployment.anvil.url);
    env = { ...deployment.env, RPC_URL: `${proxy.url}/secret-key` };
  });
  after(() => Promise.all([server.stop(), proxy.stop(), deployment.stop()]));

  it("recovers from kill -9 during backfill, on a node that caps ranges, answers 429 and counts in nanoseconds", async () => {
    let [requests, logRequests] = [0, 0];
    proxy.fault = async ({ method, params }, forward) => {
      if (method !== "eth_getLogs") {
        const reply = await forward();
        if (reply.result?.timestamp)
          reply.result.timestamp = toQuantity(BigInt(reply.result.timestamp) * 10n ** 9n);
        return reply;
      }
      if (++requests % 7 === 0) return 429;
      if (params[0].toBlock - params[0].fromBlock >= 20)
        return { error: { code: -32005, message: "Requested range exceeds maximum RPC range limit" } };
      if (++logRequests === 8) {
        const [writer] = readdirSync(join(server.cwd, ".namestead/index/writer"));
        process.kill(Number.parseInt(writer!, 10), "SIGKILL");
      }
      return forward();
    };
    server = await startServer({ env });

    await server.printed(/The indexer was killed, so the index is built again/);
    await recovers();
    const { _meta } = await server.query("{ _meta { block { timestamp } } }");
    expect(_meta.block.timestamp).to.equal((await deployment.anvil.provider.getBlock("latest"))!.timestamp);
  });

  it("keeps answering while the node is away, and catches up when it returns", async () => {
    proxy.fault = async () => "drop";
    await server.printed(/Indexing is held up: Cannot reach the node/);
    await actRandomly(deployment, 7, 15);
    expect((await server.query("{ domains { id } }")).domains).not.to.be.empty;
    expect(await (await fetch(`${server.url}/metrics`)).text()).to.include("namestead_held_up 1");

    proxy.fault = healthy;
    await recovers();
  });

  it("never shows the RPC URL to browsers, nor its secret part in the log", async () => {
    for (const path of ["/", "/api/config", "/api/status", "/api/governance", "/ready", "/metrics"]) {
      const response = await fetch(server.url + path);
      expect(`${[...response.headers]} ${await response.text()}`, path).not.to.include(
        new URL(proxy.url).host,
      );
    }
    expect(await (await fetch(`${server.url}/api/config`)).json()).to.deep.include({
      rpcUrl: null,
      devAccounts: [],
    });
    expect(server.output.stderr + server.output.stdout).not.to.include("secret-key");
  });

  it("refuses a second server on the same home", async () => {
    expect((await runCli(["serve", "--port", "0"], { cwd: server.cwd, env })).stderr).to.include(
      "already running",
    );
  });

  it("resumes after a stop without building again, within the log range that is set", async () => {
    await server.stop();
    const from = await deployment.anvil.provider.getBlockNumber();
    await actRandomly(deployment, 8, 10);
    await rpc("anvil_mine", 40);
    const ranges: Array<[number, number]> = [];
    proxy.fault = ({ method, params }, forward) => {
      if (method === "eth_getLogs" && params[0].fromBlock)
        ranges.push([Number(params[0].fromBlock), Number(params[0].toBlock)]);
      return forward();
    };
    server = await startServer({ env }, ["--log-range", "10"], { cwd: server.cwd });

    await recovers();
    expect(ranges).not.to.be.empty;
    for (const [first, last] of ranges)
      expect([first > from - 61, last - first < 10]).to.deep.equal([true, true]);
  });

  it("builds again after a reorganisation deeper than Ponder can undo", async () => {
    const snapshot = await rpc("evm_snapshot");
    await deployment.client(1).register("orphan.test");
    await rpc("anvil_mine", 65);
    await server.caughtUp(deployment);

    await rpc("evm_revert", snapshot);
    await deployment.client(2).register("survivor.test");
    await recovers();
  });

  it("stops answering when the chain is reset, and follows the new deployment", async () => {
    await rpc("anvil_reset");
    await server.printed(/is stale: chain 31337 has been reset/);
    await eventually(() => expect(server.query("{ domains { id } }")).to.be.rejectedWith("not available"));
    expect((await fetch(`${server.url}/ready`)).status).to.equal(503);

    const manifest = await deployNamestead(deployment.anvil.wallet(5), { deployment: deployment.path });
    deployment = { ...deployment, manifest };
    await actRandomly(deployment, 9, 10);
    await recovers();
  });
});
