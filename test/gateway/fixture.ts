import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { id, Wallet } from "ethers";
import type { DeployOptions } from "../../src";
import { startDeployment } from "../support/deployment";
import { tempFolder } from "../support/process";
import { startProxy } from "../support/proxy";
import { startServer } from "../support/server";

export const gatewayKey = new Wallet(id("gateway"));

export type TwoChains = Awaited<ReturnType<typeof startTwoChains>>;

/** Account 1 has `shop.test` on the root chain, and has linked it to a served gateway for the shop chain. */
export async function startTwoChains(options?: DeployOptions) {
  const [root, shop] = await Promise.all([
    startDeployment(options),
    startDeployment({ tlds: ["shop.test", "other"] }, "--chain-id", "31338"),
  ]);
  const shopNode = await startProxy(shop.anvil.url);
  const sources = join(tempFolder(), "sources.json");
  writeFileSync(sources, JSON.stringify([{ name: "shop.test", rpc: shopNode.url, deployment: shop.path }]));
  const server = await startServer(root, ["--sources", sources], {
    env: { GATEWAY_KEY: gatewayKey.privateKey },
  });

  const gateway = `${server.url}/gateway`;
  await root.client(1).register("shop.test", { records: { "text.url": "https://shop.example" } });
  await root.client(1).link("shop.test", { gateways: [gateway], signers: [gatewayKey.address] });
  await shop.client(2).register("www.shop.test", { records: { "text.url": "https://www.example" } });
  await root.client(2).setPrimaryName("www.shop.test");
  return {
    root,
    shop,
    shopNode,
    server,
    gateway,
    async stop() {
      await server.stop();
      shopNode.stop();
      await Promise.all([root.stop(), shop.stop()]);
    },
  };
}
