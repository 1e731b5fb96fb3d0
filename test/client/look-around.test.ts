import { expect } from "chai";
import { AbiCoder, id, namehash, toUtf8Bytes, ZeroAddress } from "ethers";
import { createClient } from "../../src";
import { changeIn } from "../../src/client/records/changes";
import { dnsEncode, hashedLabel } from "../../src/names/hash";
import { useChain } from "../bulk/fixture";
import { startDeployment } from "../support/deployment";
import { mined } from "../support/old-ens";
import { startReleased } from "../support/released";
import { assign, contractsOf, registerAcme } from "./take-back-fixture";

describe("looking around", () => {
  const chain = useChain(async () => {
    const deployment = await startDeployment();
    await registerAcme(deployment);
    return deployment;
  });
  const at = (account: number) => chain.address(account);
  const reader = () => createClient(chain.manifest, chain.anvil.provider);
  const names = (listed: Array<{ name: string }>) => listed.map(({ name }) => name);

  it("lists the names beneath a name and those of an owner, as they are now", async () => {
    await assign(chain, 1, "secret.acme.test", at(2));
    await assign(chain, 1, "gone.acme.test", at(2));
    await assign(chain, 1, "gone.acme.test", ZeroAddress);
    // Only its use beneath another parent gives this label away.
    await assign(chain, 1, "eu.acme.test", ZeroAddress, at(9));
    const secret = `${hashedLabel(id("secret"))}.acme.test`;

    const beneath = await reader().listSubnames("ACME.test");
    expect(names(beneath)).to.deep.equal([secret, "eu.acme.test", "pay.acme.test", "eu.pay.acme.test"]);
    expect(beneath[1]).to.include({ owner: null, resolver: at(9) });
    expect(names(await reader().listNames("pay.acme.test"))).to.deep.equal([secret, "pay.acme.test"]);
    expect(names(await reader().listNames(at(1)))).to.deep.equal(["acme.test"]);
  });

  it("gives each write to a name with its block, time, sender, transaction and values", async () => {
    const before = (await reader().getHistory("pay.acme.test")).length;
    const bitcoin = "1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa";
    const records = { address: at(5), "text.url": null, "text.n": "0", "coin.btc": bitcoin, abi: "[]" };
    const written = await chain.client(2).setRecords("pay.acme.test", records);
    const rr = `${dnsEncode("www.pay.acme.test")}000100010000003c00047f000001`;
    await chain.client(2).setDnsRecords("pay.acme.test", rr);
    await chain.client(2).setDelegate("pay.acme.test", at(6), true);
    await chain.client(0).deleteName("pay.acme.test");

    const history = (await reader().getHistory("pay.acme.test")).slice(before);
    const { timestamp } = (await chain.anvil.provider.getBlock(written.blockNumber))!;
    expect(history[0]).to.include({ block: written.blockNumber, transaction: written.hash, sender: at(2) });
    expect(Date.parse(history[0]!.time)).to.equal(timestamp * 1000);
    expect(history.map(({ values }) => values)).to.deep.equal([
      { address: at(5) },
      { "text.url": null },
      { "text.n": "0" },
      { "coin.0": bitcoin },
      { record: "abi" },
      { dnsName: "www.pay.acme.test.", type: "1", bytes: rr },
      { delegate: at(6), approved: "true", by: at(2) },
      { owner: at(0) },
      { resolver: null },
      { records: null },
      { owner: null },
    ]);
    expect(history.at(-1)).to.include({ sender: at(0), event: "Transfer" });
  });

  it("shows text that is not UTF-8, and passes over a log that is malformed", () => {
    const topics = [id("TextChanged(bytes32,string,string,string)"), namehash("acme.test"), id("k")];
    const data = AbiCoder.defaultAbiCoder().encode(["bytes", "bytes"], [toUtf8Bytes("k"), "0x61ff"]);
    expect(changeIn({ topics, data })?.values).to.deep.equal({ "text.k": "a\ufffd" });
    expect(changeIn({ topics, data: "0x01" })).to.equal(undefined);
  });

  it("shows the delegates that would come back, and lets their approver remove them", async () => {
    for (const delegate of [5, 6]) await chain.client(1).setDelegate("acme.test", at(delegate), true);
    await chain.client(1).transfer("acme.test", at(2));
    await chain.client(2).setDelegate("acme.test", at(7), true);
    expect(await reader().listDelegates("acme.test")).to.deep.equal([
      { delegate: at(7), owner: at(2), active: true },
      { delegate: at(5), owner: at(1), active: false },
      { delegate: at(6), owner: at(1), active: false },
    ]);

    await expect(chain.client(2).removeDelegates("acme.test", [at(5)])).to.be.rejectedWith(
      `Only ${at(1)}, who approved ${at(5)}, can remove it`,
    );
    expect((await chain.client(1).removeDelegates("acme.test")).removed).to.deep.equal([at(5), at(6)]);
    await chain.client(2).transfer("acme.test", at(1));
    await expect(chain.client(5).setRecords("acme.test", { "text.url": "x" })).to.be.rejectedWith("may not");
    expect(await reader().listDelegates("acme.test")).to.have.length(1);
  });

  it("reads what happened in an old registry and its resolver", async () => {
    const old = await startReleased({ oldRegistry: true });
    try {
      await mined(contractsOf(old, 1).registry.setTTL(namehash("alice.test"), 60));
      const history = await old.client(0).getHistory("alice.test");
      expect(history.map(({ values }) => Object.keys(values).join())).to.deep.equal([
        "owner",
        "resolver",
        "address",
        "ttl",
      ]);
      expect(history[0]).to.include({ contract: old.manifest.oldRegistry, sender: at(1) });
      expect(names(await old.client(0).listNames(at(2)))).to.deep.equal(["bob.test"]);
    } finally {
      await old.stop();
    }
  });
});
