import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect } from "chai";
import { deployNamestead } from "../../src";
import { assertDeployedOn } from "../../src/chain/identity";
import { connectNode, type NodeProvider } from "../../src/chain/node";
import { diagnose } from "../../src/doctor/diagnose";
import { type Deployment, startDeployment } from "../support/deployment";
import { stuckAt } from "../support/lagging-node";
import { runCli } from "../support/process";
import { type Fault, type Json, startProxy } from "../support/proxy";

describe("a node that lacks the manifest's blocks", () => {
  let deployment: Deployment;
  let proxy: Awaited<ReturnType<typeof startProxy>>;
  let node: NodeProvider;
  const at = (head: number, answers: Record<string, Json> = {}): Fault => {
    const lagging = stuckAt(head, deployment.anvil.provider);
    return async (request, forward) =>
      request.method in answers ? { result: answers[request.method] } : lagging(request, forward);
  };

  before(async () => {
    deployment = await startDeployment({}, "--chain-id", "1337");
    proxy = await startProxy(deployment.anvil.url);
    node = await connectNode(proxy.url);
  });
  after(() => Promise.all([node.destroy(), proxy.stop(), deployment.stop()]));

  for (const [situation, fault] of Object.entries({
    "says that it is syncing": () => at(0, { eth_syncing: { currentBlock: "0x0", highestBlock: "0x99" } }),
    "has found no peer yet": () => at(0),
    "has the registry, but not what came later": () =>
      at(deployment.manifest.contracts.ENSRegistry.blockNumber),
  })) {
    it(`is called behind, and nothing is deployed, when it ${situation}`, async () => {
      const { manifest, path, anvil } = deployment;
      const state = async () => [
        readdirSync(dirname(path)),
        readFileSync(path),
        await anvil.wallet(0).getNonce(),
      ];
      const before = await state();
      proxy.fault = fault();

      const [findings] = await Promise.all([
        diagnose(manifest, node),
        expect(assertDeployedOn(node, manifest)).to.be.rejectedWith("The node is behind"),
        expect(deployNamestead(anvil.wallet(0).connect(node), { deployment: path })).to.be.rejectedWith(
          "The node is behind",
        ),
      ]);
      expect(findings.at(-1)!.status).to.equal("problem");
      expect(findings.at(-1)!.message).to.include("The node is behind");
      expect(await state()).to.deep.equal(before);
    });
  }

  it("is called behind by serve", async () => {
    proxy.fault = at(0);
    const { code, stderr } = await runCli(["serve", "--port", "0"], {
      env: { ...deployment.env, RPC_URL: proxy.url },
    });
    expect([code, stderr.includes("The node is behind: it is at block 0")]).to.deep.equal([1, true]);
  });

  it("is not taken for a reset on the word of any one reply", async () => {
    const lagging = at(0);
    for (let turn = 0, requests = 1; turn < requests; turn++) {
      requests = 0;
      proxy.fault = (request, forward) => (requests++ === turn ? lagging(request, forward) : forward());
      await expect(assertDeployedOn(node, deployment.manifest), `reply ${turn}`).to.be.fulfilled;
    }
  });

  it("has been reset when it is geth --dev, which has no peer to catch up with", async () => {
    const geth = at(0, { web3_clientVersion: "Geth/v1.17.10-stable", net_peerCount: "0x0" });
    proxy.fault = geth;
    await expect(assertDeployedOn(node, deployment.manifest)).to.be.rejectedWith("has been reset");
  });
});
