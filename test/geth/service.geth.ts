import { expect } from "chai";
import { JsonRpcProvider } from "ethers";
import { createPublicClient, type Hex, http } from "viem";
import { ethersNetwork, viemChain } from "../../src";
import { loginClient } from "../auth/server";
import { csv } from "../bulk/fixture";
import type { Deployment } from "../support/deployment";
import { type Geth, startGeth } from "../support/geth";
import { expectIndexToEqualChain } from "../support/index-oracle";
import { deployOldEns } from "../support/old-ens";
import { eventually } from "../support/process";
import { type Server, startServer } from "../support/server";
import { deployOnGeth, jsonOf, MINING, outputOf } from "./fixture";

// The tests of a chain are the steps of one job, so each builds on those before it.
for (const { title, period } of MINING) {
  describe(`a name service on ${title}`, () => {
    let geth: Geth;
    let chain: Deployment;
    let server: Server;

    before(async () => {
      geth = await startGeth({ period });
      await geth.fund(geth.wallet(3).address);
      const old = await deployOldEns(geth.wallet(0));
      await old.onboard("elder", geth.wallet(3));
      chain = await deployOnGeth(geth, { oldRegistry: old.address });
      server = await startServer(chain);
    });
    after(async () => {
      await server?.stop();
      await geth?.stop();
    });

    it("registers a name that stock ethers and viem resolve", async () => {
      const [name, url, alice] = ["alice.test", "https://example.com", chain.address(1) as Hex];
      await outputOf(chain.cli(1, "register", name, `text.url=${url}`, "--primary"));

      const ethers = new JsonRpcProvider(geth.url, ethersNetwork(chain.manifest));
      const viem = createPublicClient({ chain: viemChain(chain.manifest, geth.url), transport: http() });
      const expected = [alice, url, name, chain.address(3), null];
      expect([
        await ethers.resolveName(name),
        await (await ethers.getResolver(name))?.getText("url"),
        await ethers.lookupAddress(alice),
        await ethers.resolveName("elder.test"),
        await ethers.resolveName("nobody.test"),
      ]).to.deep.equal(expected);
      expect([
        await viem.getEnsAddress({ name }),
        await viem.getEnsText({ name, key: "url" }),
        await viem.getEnsName({ address: alice }),
        await viem.getEnsAddress({ name: "elder.test" }),
        await viem.getEnsAddress({ name: "nobody.test" }),
      ]).to.deep.equal(expected);
    });

    it("says why a contract refuses", async () => {
      await expect(chain.client(2).register("alice.test")).to.be.rejectedWith(/alice\.test/);
    });

    it("migrates the old registry, and closes the fallback", async () => {
      // The name, and its owner's reverse record.
      expect(await jsonOf(chain, 0, "migrate")).to.include({ copied: 2, uncopied: 0 });
      expect(await jsonOf(chain, 0, "migrate", "--close")).to.include({ closed: true });
      expect(await chain.client(0).getPrimaryName(chain.address(3))).to.equal("elder.test");
    });

    it("is healthy, says doctor", async () => {
      expect(await jsonOf(chain, 0, "doctor")).to.include({ healthy: true });
    });

    it("serves an index that equals the chain", async () => {
      const file = csv("name,text.email", "bob.test,bob@example.com", "www.bob.test,web@example.com");
      await outputOf(chain.cli(2, "apply", file));
      await server.caughtUp(chain);
      await expectIndexToEqualChain(server, chain);
    });

    it("logs a wallet in under its name", async () => {
      const { body } = await loginClient(server.url).logIn(geth.wallet(1));
      expect(body.user).to.equal("alice.test");
    });

    it("says that it is held up while geth is down, and goes on when geth is back", async () => {
      const heldUp = async () =>
        (await (await fetch(`${server.url}/metrics`)).text()).match(/^namestead_held_up (\d)/m)?.[1];
      await geth.down();
      await eventually(async () => expect(await heldUp()).to.equal("1"));
      const { domains } = await server.query('{ domains(where: { name: "alice.test" }) { name } }');
      expect(domains).to.have.length(1);

      await geth.up();
      await chain.client(2).register("later.test", { primary: true });
      await server.caughtUp(chain);
      await expectIndexToEqualChain(server, chain);
      expect(await heldUp()).to.equal("0");
      expect((await loginClient(server.url).logIn(geth.wallet(2))).body.user).to.equal("later.test");
    });
  });
}
