import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { getAddress, toBeHex, ZeroHash } from "ethers";
import { type Accounts, GenesisFile } from "../../deploy/genesis/file";
import { deriveState, readContracts } from "../../deploy/genesis/state";
import { PUBLIC_ADDRESSES, PUBLIC_REGISTRY } from "../../deploy/well-known/addresses";
import { createClient, deployNamestead, readManifest, writeGenesis } from "../../src";
import { RECORD_ADDRESS, readGenesisRecord } from "../../src/chain/genesis-record";
import { contractIn, listSlots, type Manifest } from "../../src/chain/manifest";
import type { RawLog } from "../../src/chain/receipt-logs";
import { devAccount } from "../../src/stack/dev-accounts";
import { startAnvil } from "../support/anvil";
import { attachDeployment, type Deployment, startDeployment } from "../support/deployment";
import { genesisFile, plainGenesis } from "../support/genesis";
import { runCli, tempFolder } from "../support/process";
import { stopAfterEach } from "../support/resources";
import { startServer } from "../support/server";

const OPTIONS = { tlds: ["test", "lab.example"], managed: ["corp"], eth: true };
const FLAGS = ["--tld", "test,lab.example", "--managed", "corp", "--eth"];
const owner = devAccount(0).address;

describe("namestead genesis", () => {
  const use = stopAfterEach();
  const { path, out } = genesisFile(plainGenesis());
  let ordinary: Deployment;
  let placed: Deployment;

  before(async () => {
    ordinary = await startDeployment(OPTIONS, "--chain-id", "424242");
    const { code, stderr } = await runCli(["genesis", path, "--owner", owner, "--out", out, ...FLAGS]);
    expect(code, stderr).to.equal(0);
    expect(stderr).to.include("whose key is public");

    // Anyone may write the manifest, also an account without coins or a key.
    const anvil = await startAnvil("--init", out);
    const deployment = join(tempFolder(), "private.json");
    await deployNamestead(anvil.wallet(30), { deployment });
    placed = attachDeployment(anvil, await readManifest(deployment), deployment);
  });
  after(() => Promise.all([ordinary?.stop(), placed?.stop()]));

  /** The contracts of the ordinary deployment, without those that Anvil has from the start. */
  async function ordinaryState() {
    const state = await readContracts(ordinary.anvil.provider);
    for (const address of Object.keys(state))
      if ((await ordinary.anvil.provider.getCode(address, 0)) !== "0x") delete state[address];
    return state;
  }

  /** `text` about the genesis chain, as it would be with the ordinary deployment's addresses. */
  const translated = (text: string) =>
    listSlots(placed.manifest).reduce(
      (result, [slot, { address }]) =>
        result.replace(
          new RegExp(address.slice(2), "gi"),
          contractIn(ordinary.manifest, slot)!.address.slice(2).toLowerCase(),
        ),
      text,
    );

  it("derives, given the same addresses, an ordinary deployment's code, nonces, storage and logs", async () => {
    const file = new GenesisFile(readFileSync(path), path);
    const { accounts } = await deriveState(
      file,
      { ...OPTIONS, owner },
      (slot) => contractIn(ordinary.manifest, slot)?.address,
    );
    const { [RECORD_ADDRESS]: record, ...contracts } = accounts;
    expect(contracts).to.deep.equal(await ordinaryState());

    const emitted: RawLog[] = await ordinary.anvil.provider.send("eth_getLogs", [{ fromBlock: "0x0" }]);
    const { logs } = (await readGenesisRecord({ send: async () => record!.code }))!;
    expect(logs).to.have.deep.members(
      emitted.map(({ address, topics, data }) => ({ address, topics, data })),
    );
  });

  it("writes, at the public addresses, the same code and stored values but for those addresses", async () => {
    const { alloc }: { alloc: Accounts } = JSON.parse(readFileSync(out, "utf8"));
    const expected = await ordinaryState();
    // Slots are hashes, some of them of an address. An entry of the registry starts with the end of its resolver's.
    const keyOf = ({ manifest }: { manifest: Manifest }) =>
      toBeHex((BigInt(manifest.contracts.PublicResolver.address) % 2n ** 30n) * 2n + 2n ** 31n);
    const valuesOf = ({ storage = {} }: Accounts[string]) => Object.values(storage);
    for (const [slot, { address }] of listSlots(placed.manifest)) {
      const counterpart = expected[contractIn(ordinary.manifest, slot)!.address]!;
      if ("contract" in slot) expect(address).to.equal(PUBLIC_ADDRESSES[slot.contract] ?? address);
      expect(translated(alloc[address]!.code!)).to.equal(counterpart.code);
      const values = valuesOf(alloc[address]!).map((value) => value.replace(keyOf(placed), keyOf(ordinary)));
      expect(values.map(translated)).to.have.members(valuesOf(counterpart));
    }
    expect(Object.keys(alloc)).to.have.length(Object.keys(expected).length + 1);
  });

  it("gives the same bytes each time", async () => {
    const again = join(tempFolder(), "again.json");
    await writeGenesis(path, { ...OPTIONS, owner, out: again });
    expect(readFileSync(again).equals(readFileSync(out))).to.equal(true);
  });

  it("leaves deploy nothing to send, whoever runs it", async () => {
    const { stdout, stderr } = await placed.cli(1, "deploy", "--well-known", "--owner", owner, ...FLAGS);
    expect(stdout, stderr).to.include("No transaction was sent");
    expect(await placed.anvil.provider.getBlockNumber()).to.equal(0);
    expect(placed.manifest).to.deep.include({ chainId: 424_242, managed: ["corp"] });
  });

  it("shows the first block's names and roles in a name's history", async () => {
    const [first] = await placed.client(0).getHistory("corp");
    expect(first).to.include({ block: 0, sender: owner, transaction: ZeroHash });
    const events = async ({ client }: Deployment) =>
      (await client(0).getHistory("resolver")).map(({ event }) => event);
    expect(await events(placed)).to.deep.equal(await events(ordinary));
  });

  it("is indexed, at block 0 and later, as an ordinary deployment is", async () => {
    const query = `{
      domains(orderBy: name, where: { name_not_ends_with: ".addr.reverse" }) {
        name subdomainCount owner { id } resolver { address } resolvedAddress { id } events { __typename }
      }
      root: domain(id: "${ZeroHash}") { owner { id } }
      mints { id }
    }`;
    const [reference, server] = (await Promise.all([startServer(ordinary), startServer(placed)])).map(use);
    const compare = async () => {
      await Promise.all([reference!.caughtUp(ordinary), server!.caughtUp(placed)]);
      const indexed = JSON.parse(translated(JSON.stringify(await server!.query(query))));
      const expected = await reference!.query(query);
      // Events come in the order of their ids, which are text, so within one block the tenth precedes the second.
      for (const domain of [...indexed.domains, ...expected.domains])
        domain.events = domain.events.map(({ __typename }: { __typename: string }) => __typename).sort();
      expect(indexed).to.deep.equal(expected);
      return indexed;
    };
    expect((await compare()).root.owner.id).to.equal(owner.toLowerCase());

    for (const { client } of [ordinary, placed]) {
      await client(1).register("alice.test", { primary: true });
      await client(0).register("old.example");
    }
    expect((await compare()).domains.map(({ name }: { name: string }) => name)).to.include("alice.test");
  });

  it("exports, lists, deletes and checks as an ordinary deployment does", async () => {
    for (const ask of [
      async ({ client }: Deployment) =>
        (await client(0).listNames(owner)).map(({ name }) => name.replace(/^.*\.addr\./, "")).sort(),
      ({ client }: Deployment) => client(0).listSubnames("example"),
      ({ client }: Deployment) => client(0).registrar.show("corp"),
    ]) {
      const [expected, found] = [JSON.stringify(await ask(ordinary)), JSON.stringify(await ask(placed))];
      expect(translated(found).toLowerCase()).to.equal(expected.toLowerCase());
    }

    const plain = (text: string) =>
      text
        .toLowerCase()
        .replace(/\[[0-9a-f]{64}\]|[0-9a-f]{40}(?=\.addr)/g, "…")
        .split("\n")
        .sort();
    for (const command of ["export", "doctor"]) {
      const [expected, found] = await Promise.all([ordinary.cli(0, command), placed.cli(0, command)]);
      expect(found.code, found.stderr).to.equal(0);
      expect(plain(translated(found.stdout)), command).to.deep.equal(plain(expected.stdout));
    }
    await placed.client(0).register("gone.example");
    await placed.client(0).deleteName("gone.example");
    expect(await placed.client(0).getOwner("gone.example")).to.equal(null);
  });

  it("takes a later TLD from its owner", async () => {
    const manifest = await deployNamestead(placed.anvil.wallet(0), {
      tlds: ["more"],
      deployment: placed.path,
    });
    await createClient(manifest, placed.anvil.wallet(1)).register("a.more");
    expect(manifest.contracts).to.deep.equal(placed.manifest.contracts);
  });

  it("falls back to a registry that the file has, for an owner that is a contract", async () => {
    const multisig = getAddress(`0x${"5a".repeat(20)}`);
    const alloc = { ...(await ordinaryState()), [multisig]: { balance: "0x0", code: "0x00" } };
    const files = genesisFile(plainGenesis(alloc));
    const oldRegistry = ordinary.manifest.contracts.ENSRegistry.address;
    await writeGenesis(files.path, { owner: multisig, oldRegistry, out: files.out });

    const anvil = use(await startAnvil("--init", files.out));
    const manifest = await deployNamestead(anvil.wallet(1));
    const client = createClient(manifest, anvil.provider);
    expect(manifest.oldRegistry).to.equal(oldRegistry);
    expect(await client.getOwner("corp")).to.equal(ordinary.manifest.registrars.corp!.address);
    expect(await client.getOwner("resolver")).to.equal(multisig);
    expect(await anvil.provider.getBlockNumber()).to.equal(0);
  });

  it("writes nothing when an address is taken, or the input is wrong", async () => {
    const other = join(tempFolder(), "other.json");
    const write = (from: string, options: object = {}) =>
      writeGenesis(from, { owner, out: other, ...options });
    await expect(write(out)).to.be.rejectedWith(`already has an account at ${PUBLIC_REGISTRY}`);
    await expect(write("missing.json")).to.be.rejectedWith("Cannot read missing.json");
    await expect(write(path, { owner: "alice" })).to.be.rejectedWith("Bad owner");
    await expect(write(path, { owner: PUBLIC_REGISTRY })).to.be.rejectedWith("Bad owner");
    await expect(write(path, { oldRegistry: owner })).to.be.rejectedWith("There is no ENS registry");
    expect((await runCli(["genesis", path, "--out", other])).code).to.equal(2);
    expect(existsSync(other)).to.equal(false);
  });
});
