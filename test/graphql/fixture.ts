import { id } from "ethers";
import { connectContracts } from "../../src";
import { namehash } from "../../src/names/hash";
import { type Deployment, startDeployment } from "../support/deployment";
import { mined } from "../support/old-ens";
import { type Server, startServer } from "../support/server";

export interface Fixture {
  deployment: Deployment;
  server: Server;
}

/** A served deployment with a little of everything. Account 1 owns most of it. */
export async function startFixture(env: Record<string, string>): Promise<Fixture> {
  const deployment = await startDeployment({ tlds: ["test", "eth"] });
  const server = await startServer(deployment, [], { env: { ...env, ORIGINS: "https://app.example.com" } });
  const alice = deployment.client(1);

  const records = {
    "text.url": "https://example.com/100%_sure",
    "text.city": "ÉVORA",
    "coin.0": "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4",
  };
  await alice.register("alice.test", { records, primary: true });
  for (const name of ["alice.eth", "bob.eth", "café.test", "_under.test"]) await alice.register(name);
  await deployment.anvil.provider.send("evm_increaseTime", [10]);
  for (const label of ["one", "two", "three"]) await alice.createSubname("alice.test", label);
  await alice.transfer("bob.eth", deployment.address(2));
  await alice.setResolver("café.test", null);

  const liar = connectContracts(deployment.manifest, deployment.anvil.wallet(9));
  await mined(liar.reverseRegistrar.setName("alice.test"));

  const { registry } = connectContracts(deployment.manifest, deployment.anvil.wallet(1));
  await mined(registry.setSubnodeOwner(namehash("café.test"), id("unknown"), deployment.address(3)));
  await mined(registry.setTTL(namehash("alice.test"), 2n ** 64n - 1n));

  await alice.kv.set("theme", "light");
  await deployment.client(0).kv.set("theme", "dark", { account: deployment.address(1) });
  await alice.kv.set("gone", "soon");
  await alice.kv.remove("gone");
  for (const account of [2, 3]) await deployment.client(0).mints.appoint(deployment.address(account));
  await deployment.client(0).mints.revoke(deployment.address(3));

  await server.caughtUp(deployment);
  return { deployment, server };
}
