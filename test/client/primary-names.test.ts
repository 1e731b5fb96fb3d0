import { getAddressRecord, getName } from "@ensdomains/ensjs/public";
import { expect } from "chai";
import { AbiCoder, concat, id, namehash, toUtf8Bytes } from "ethers";
import { createPublicClient, type Hex, http } from "viem";
import { connectContracts, ensjsChain, ethersProvider, FIFSRegistrar__factory } from "../../src";
import { LoginChain } from "../../src/auth/chain";
import { type Deployment, startDeployment } from "../support/deployment";
import { mined } from "../support/old-ens";
import { type Server, startServer } from "../support/server";

const DEFAULT = 0x80000000;
const OPTIMISM = DEFAULT + 10;

describe("primary names and default addresses, in every client", () => {
  let deployment: Deployment;
  let server: Server;
  let login: LoginChain;
  const contracts = (account: number) =>
    connectContracts(deployment.manifest, deployment.anvil.wallet(account));
  const viem = () =>
    createPublicClient({ chain: ensjsChain(deployment.manifest, deployment.anvil.url), transport: http() });
  const ethers = () => ethersProvider(deployment.manifest, deployment.anvil.url);

  before(async () => {
    deployment = await startDeployment();
    server = await startServer(deployment);
    login = new LoginChain({ rpcUrl: deployment.anvil.url, manifest: deployment.manifest }, () => {});
  });
  after(async () => {
    login.close();
    await server.stop();
    await deployment.stop();
  });

  /** With `strict`, viem and ensjs throw for any error of the UniversalResolver. */
  async function expectName(account: number, expected: string | null, { coinType = 60, strict = true } = {}) {
    const address = deployment.address(account) as Hex;
    await server.caughtUp(deployment);
    const indexed = await server.query(
      `{ account(id: "${address.toLowerCase()}") { primaryName(coinType: "${coinType}") } }`,
    );
    const found = {
      viem: await viem().getEnsName({ address, coinType: BigInt(coinType), strict }),
      ensjs: (await getName(viem(), { address, coinType, strict }))?.name ?? null,
      ethers: await ethers().lookupAddress(address, coinType),
      sdk: await deployment.client(0).getPrimaryName(address, { coinType }),
      index: indexed.account?.primaryName ?? null,
      ...(coinType === 60 && { login: await login.primaryName(address) }),
    };
    expect(found).to.deep.equal(Object.fromEntries(Object.keys(found).map((client) => [client, expected])));
  }

  async function expectAddress(name: string, expected: string | null) {
    await server.caughtUp(deployment);
    const { domain } = await server.query(`{ domain(id: "${namehash(name)}") { resolvedAddress { id } } }`);
    const found = [
      await viem().getEnsAddress({ name }),
      (await getAddressRecord(viem(), { name }))?.value ?? null,
      await ethers().resolveName(name),
      await deployment.client(0).getAddress(name),
    ];
    expect(found).to.deep.equal(Array(4).fill(expected));
    expect(domain.resolvedAddress?.id ?? null).to.equal(expected?.toLowerCase() ?? null);
  }

  it("takes a reverse record that is no name for none", async () => {
    const [alice, { reverseRegistrar, defaultReverseRegistrar }] = [deployment.client(1), contracts(1)];
    const long = "a".repeat(256);
    await alice.register("alice.test", { primary: true });
    await expectName(1, "alice.test");
    // The overlong name resolves back, as the labelhash does.
    const registrar = FIFSRegistrar__factory.connect(
      deployment.manifest.registrars.test!.address,
      deployment.anvil.wallet(1),
    );
    await mined(registrar.register(id(long), deployment.address(1)));
    await alice.setRecords(`[${id(long).slice(2)}].test`, { address: deployment.address(1) });

    for (const name of [
      "a..test",
      `${long}.test`,
      `[${id("alice").slice(2)}].test`,
      `[${"g".repeat(64)}].test`,
    ]) {
      await mined(reverseRegistrar.setName(name));
      await expectName(1, null);
      await mined(defaultReverseRegistrar!.setName(name));
      await expectName(1, null, { coinType: OPTIMISM });
    }

    const notText = AbiCoder.defaultAbiCoder().encode(["bytes"], [concat(["0xff", toUtf8Bytes(".test")])]);
    const data = concat([id("setName(string)").slice(0, 10), notText]);
    await (await deployment.anvil.wallet(1).sendTransaction({ to: reverseRegistrar, data })).wait();
    await expectName(1, null, { strict: false });
  });

  it("finds nothing behind a resolver that has no code", async () => {
    await deployment.client(2).register("bob.test", { primary: true });
    await mined(contracts(2).registry.setResolver(namehash("bob.test"), deployment.address(2)));
    await expectAddress("bob.test", null);
    await expectName(2, null, { strict: false });
    expect(await ethers().getResolver("bob.test")).to.equal(null);
    expect(await ethers().resolveName("www.bob.test")).to.equal(null);

    await mined(
      contracts(2).reverseRegistrar.claimWithResolver(deployment.address(2), deployment.address(2)),
    );
    await expectName(2, null, { strict: false });
  });

  it("answers with the default address until the name has its own", async () => {
    const [carol, own, fallback] = [deployment.client(3), deployment.address(3), deployment.address(4)];
    await carol.register("carol.test", { records: { address: null, "coin.default": fallback } });
    await expectAddress("carol.test", fallback);
    expect(await viem().getEnsAddress({ name: "carol.test", coinType: BigInt(OPTIMISM) })).to.equal(
      fallback.toLowerCase(),
    );
    expect(await carol.getRecords("carol.test", ["coin.op", "coin.btc"])).to.deep.equal({
      "coin.op": fallback,
      "coin.btc": null,
    });

    for (const [records, expected] of [
      [{ address: own }, own],
      [{ "coin.default": deployment.address(5) }, own],
      [{ address: null }, deployment.address(5)],
      [{ "coin.default": null }, null],
    ] as const) {
      await carol.setRecords("carol.test", records);
      await expectAddress("carol.test", expected);
    }
  });

  it("answers with the default name on each chain where the account has no other", async () => {
    const [dave, address] = [deployment.client(6), deployment.address(6)];
    await expectName(6, null);
    await dave.register("dave.test", { records: { address: null, "coin.default": address } });
    await dave.setPrimaryName("dave.test", { coinType: "default" });
    for (const coinType of [60, DEFAULT, OPTIMISM]) await expectName(6, "dave.test", { coinType });

    await dave.register("here.test", { primary: true });
    await expectName(6, "here.test");
    await expectName(6, "dave.test", { coinType: OPTIMISM });
    await dave.setPrimaryName(null);
    await expectName(6, "dave.test");

    await dave.setRecords("dave.test", { "coin.op": deployment.address(7) });
    await expectName(6, null, { coinType: OPTIMISM, strict: false });
    await dave.setPrimaryName(null, { coinType: "default" });
    await expectName(6, null);
  });

  it("refuses a default name that is another's, and a name for one other chain", async () => {
    const client = deployment.client(8);
    await expect(client.setPrimaryName("alice.test", { coinType: "default" })).rejectedWith(
      "cannot be the primary name",
    );
    await expect(client.setPrimaryName(null, { coinType: "op" })).rejectedWith("are set on its own chain");
    await expect(client.getPrimaryName(deployment.address(8), { coinType: "nope" })).rejectedWith(
      "is not a coin type",
    );
  });

  it("sets and shows a default name by command", async () => {
    await deployment.client(9).register("erin.test");
    await deployment.cli(9, "set", "erin.test", `coin.default=${deployment.address(9)}`, "--default-primary");
    expect((await deployment.cli(9, "reverse", "--coin", "op")).stdout).to.equal("erin.test\n");
  });

  it("tells ensjs where the default names are", () => {
    expect(ensjsChain(deployment.manifest).contracts.ensDefaultReverseRegistrar.address).to.equal(
      deployment.manifest.contracts.DefaultReverseRegistrar!.address,
    );
  });
});
