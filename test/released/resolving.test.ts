import { expect } from "chai";
import { id } from "ethers";
import { createPublicClient, type Hex, http } from "viem";
import {
  connectContracts,
  createClient,
  deployNamestead,
  ethersProvider,
  type Manifest,
  viemChain,
} from "../../src";
import { diagnose } from "../../src/doctor/diagnose";
import { BurningResolver__factory, GatewayResolver__factory } from "../../typechain-types";
import type { Deployment } from "../support/deployment";
import { mined } from "../support/old-ens";
import { startReleased } from "../support/released";

describe("resolving on a released deployment", () => {
  let chain: Deployment;
  const contracts = (account: number) => connectContracts(chain.manifest, chain.anvil.wallet(account));
  const viem = (manifest: Manifest) =>
    createPublicClient({ chain: viemChain(manifest, chain.anvil.url), transport: http() });
  const complaints = async (manifest: Manifest) =>
    (await diagnose(manifest, chain.anvil.provider)).filter(({ status }) => status !== "ok");

  before(async () => {
    chain = await startReleased();
    await chain.client(1).register("alice.test", { primary: true });
    await chain.client(2).register("bob.test");
  });
  after(() => chain.stop());

  it("gives no name for a reverse record that is none, in the SDK and our ethers provider", async () => {
    const exhausting = `${"a.".repeat(8000)}test`;
    for (const name of [exhausting, `[${id("bob").slice(2)}].test`, `${"a".repeat(256)}.test`, "a..test"]) {
      await mined(contracts(2).reverseRegistrar.setName(name));
      expect(await chain.client(0).getPrimaryName(chain.address(2))).to.equal(null);
      expect(await ethersProvider(chain.manifest, chain.anvil.url).lookupAddress(chain.address(2))).to.equal(
        null,
      );
    }
  });

  it("reads the records of a resolver that spends all gas on the others", async () => {
    const old = await (
      await new BurningResolver__factory(chain.anvil.wallet(3)).deploy()
    ).waitForDeployment();
    await chain.client(3).register("old.test");
    await chain.client(3).setResolver("old.test", await old.getAddress());
    expect(
      await chain.client(0).getRecords("old.test", ["abi", "contenthash", "zonehash", "pubkey", "address"]),
    ).to.deep.equal({
      abi: null,
      contenthash: null,
      zonehash: null,
      pubkey: null,
      address: old.target,
    });
  });

  it("says what needs an upgrade", async () => {
    const offchain = await new GatewayResolver__factory(chain.anvil.wallet(3)).deploy(chain.anvil.url, true);
    await offchain.waitForDeployment();
    await chain.client(3).register("far.test");
    await chain.client(3).setResolver("far.test", await offchain.getAddress());
    await expect(chain.client(0).getAddress("far.test")).rejectedWith("deploy --upgrade");
    await expect(chain.client(1).setPrimaryName("alice.test", { coinType: "default" })).rejectedWith(
      "deploy --upgrade",
    );
    const advice = (await complaints(chain.manifest)).filter(({ fix }) => fix?.includes("deploy --upgrade"));
    expect(advice.map(({ message }) => message).join("\n"))
      .to.match(/^UniversalResolver .* off-chain/m)
      .and.match(/^Multicall3 /m)
      .and.include("no DefaultReverseRegistrar");
  });

  it("gains it by the upgrade, while programs with the old addresses go on", async () => {
    const manifest = await deployNamestead(chain.anvil.wallet(0), { deployment: chain.path, upgrade: true });
    const [alice, bob] = [chain.address(1) as Hex, chain.address(2) as Hex];
    expect(await viem(manifest).getEnsName({ address: bob, strict: true })).to.equal(null);
    expect(await connectContracts(manifest, chain.anvil.provider).multicall.getChainId()).to.equal(31337);

    const client = createClient(manifest, chain.anvil.wallet(3));
    await client.register("carol.test");
    await client.setPrimaryName("carol.test", { coinType: "default" });
    for (const program of [viem(chain.manifest), viem(manifest)]) {
      expect(await program.getEnsAddress({ name: "alice.test" })).to.equal(alice);
      expect(await program.getEnsName({ address: alice })).to.equal("alice.test");
      expect(await program.getEnsName({ address: chain.address(3) as Hex })).to.equal("carol.test");
      expect(await program.getEnsName({ address: chain.address(4) as Hex })).to.equal(null);
    }

    const left = (await complaints(manifest)).map(({ message }) => message).join("\n");
    expect(left)
      .to.include("older than default addresses")
      .and.not.match(/UniversalResolver|Multicall3|DefaultReverse/);
  });
});
