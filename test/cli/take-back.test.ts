import { expect } from "chai";
import { id, namehash, ZeroAddress } from "ethers";
import { hashedLabel } from "../../src/names/hash";
import { apply, csv, useChain } from "../bulk/fixture";
import { ACME, abandon, contractsOf, registerAcme, remainsOf } from "../client/take-back-fixture";
import { mined } from "../support/old-ens";
import { runCli } from "../support/process";
import { startReleased } from "../support/released";

describe("namestead, on names that others hold or held in a released deployment", () => {
  const chain = useChain(async () => {
    const deployment = await startReleased();
    await registerAcme(deployment);
    return deployment;
  });
  const at = (account: number) => chain.address(account);
  const keyless = (...args: string[]) => runCli(args, { env: chain.env });
  const json = async (running: ReturnType<typeof runCli>) => {
    const { code, stdout, stderr } = await running;
    expect(code, stderr).to.equal(0);
    return JSON.parse(stdout);
  };

  it("deletes only when told to, having shown what it will touch", async () => {
    const [dry, unasked] = await Promise.all([
      keyless("delete", "acme.test", "--dry-run", "--from", at(0)),
      chain.cli(0, "delete", "acme.test"),
    ]);
    expect(dry.stdout)
      .to.include(`eu.pay.acme.test  ${at(3)}`)
      .and.to.include("1 primary name will end");
    expect(dry.stdout).to.include("Would delete acme.test and 2 names beneath it. Nothing was sent.");
    expect(unasked.code).to.equal(2);
    expect(unasked.stderr).to.include("eu.pay.acme.test").and.to.include("Add --yes");
    expect(await remainsOf(chain, ...ACME)).to.have.length(12);

    expect((await chain.cli(0, "delete", "acme.test", "--yes")).stdout).to.include("Deleted acme.test and 2");
    expect(await remainsOf(chain, ...ACME)).to.deep.equal([]);
  });

  it("reclaims a name, and shows it to anyone without a key", async () => {
    const args = ["reclaim", "pay.acme.test", "--owner", at(4), "--yes", "--json"];
    expect(await json(chain.cli(1, ...args))).to.include({ name: "pay.acme.test", owner: at(4) });

    const [owned, under, history, primary, nobody] = await Promise.all([
      json(keyless("list", "--owner", at(4), "--json")),
      keyless("list", "--under", "test"),
      keyless("history", "pay.acme.test"),
      keyless("resolve", at(1)),
      keyless("resolve", at(4)),
    ]);
    expect(owned.names.map(({ name }: { name: string }) => name)).to.deep.equal(["pay.acme.test"]);
    expect(under.stdout).to.equal(`acme.test      ${at(1)}\npay.acme.test  ${at(4)}\n`);
    expect(history.stdout).to.match(
      new RegExp(`Block \\d+, 2\\S+Z, from ${at(1)}\nTransaction 0x\\w{64}\n  owner +${at(4)}\n`),
    );
    expect(primary.stdout).to.equal("acme.test\n");
    expect(nobody).to.include({ code: 1, stderr: `${at(4)} has no primary name.\n` });
  });

  it("names what comes with a name at a registration and a transfer, and removes it on request", async () => {
    await chain.client(1).setDelegate("acme.test", at(6), true);
    await abandon(chain, 1, "acme.test");
    const { stderr } = await chain.cli(4, "register", "acme.test");
    expect(stderr)
      .to.include(`eu.pay.acme.test  ${at(3)}`)
      .and.to.include("namestead delete acme.test --beneath");

    expect((await chain.cli(0, "transfer", "acme.test", at(1), "--remove-subnames")).code).to.equal(1);
    expect(await chain.client(0).listSubnames("acme.test")).to.have.length(2);
    const back = await chain.cli(4, "transfer", "acme.test", at(1), "--remove-subnames");
    expect(back.stderr)
      .to.include(`once made ${at(6)} a delegate`)
      .and.to.include("Deleted 2 subnames");
    expect(await remainsOf(chain, ...ACME.slice(1))).to.deep.equal([]);

    expect((await keyless("delegates", "acme.test")).stdout).to.equal(`${at(6)}  may write its records\n`);
    expect((await json(chain.cli(1, "delegates", "acme.test", "--clear", "--json"))).removed).to.deep.equal([
      at(6),
    ]);
  });

  it("removes what was left beneath a file's new names, and spares the file's own", async () => {
    await chain.client(1).register("other.test");
    await chain.client(1).register("old.other.test");
    for (const name of ["acme.test", "other.test"]) await abandon(chain, 1, name);

    const path = csv("name", "acme.test", "hr.acme.test", "other.test", "fresh.test");
    const { leftovers } = await json(chain.cli(4, "apply", path, "--remove-subnames", "--json"));
    expect(leftovers.subnames).to.have.length(3);
    expect(leftovers.removals).to.deep.equal([
      { name: "pay.acme.test", beneath: false },
      { name: "other.test", beneath: true },
    ]);
    const standing = await chain.client(0).listSubnames("test");
    expect(standing.map(({ name }) => name)).to.deep.equal([
      "acme.test",
      "hr.acme.test",
      "fresh.test",
      "other.test",
    ]);
  });

  const ways: Record<string, [name: string, register: () => Promise<unknown>]> = {
    register: ["acme.test", () => chain.client(4).register("acme.test", { records: { address: null } })],
    "a subname's registration": [
      "pay.acme.test",
      () => chain.client(1).register("pay.acme.test", { records: { address: null } }),
    ],
    "an operator's registration": [
      "eu.pay.acme.test",
      async () => {
        await mined(
          contractsOf(chain, 2).registry.setApprovalForAll(
            chain.manifest.contracts.BatchRegistrar.address,
            false,
          ),
        );
        await chain.client(2).setOperator(at(4), "registry", true);
        await chain.client(4).register("eu.pay.acme.test", { records: { address: null } });
      },
    ],
    apply: ["acme.test", () => apply(chain, 4, csv("name", "acme.test"))],
    "apply by labelhash": [
      "acme.test",
      () => apply(chain, 4, csv("name", `${hashedLabel(id("acme"))}.test`)),
    ],
  };
  for (const [way, [name, register]] of Object.entries(ways)) {
    it(`leaves no earlier record resolving after ${way}`, async () => {
      await abandon(chain, ACME.indexOf(name) + 1, name);
      expect(await chain.client(0).listRecords(name)).to.have.keys("address", "text.url");
      await register();
      expect(await contractsOf(chain, 0).registry.owner(namehash(name))).not.to.equal(ZeroAddress);
      expect(await chain.client(0).listRecords(name)).to.deep.equal({});
    });
  }
});
