import { expect } from "chai";
import { namehash } from "ethers";
import { deployNamestead } from "../../../src";
import { YEAR } from "../../../src/client/eth/units";
import { apply, csv } from "../../bulk/fixture";
import { attachDeployment, startDeployment } from "../../support/deployment";
import { exported } from "../../support/exported";
import { mined } from "../../support/old-ens";
import { startReleased } from "../../support/released";
import { remainsOf } from "../take-back-fixture";
import { CANNOT_UNWRAP, useEth } from "./fixture";

const EMANCIPATE = ["parent-cannot-control"];

describe("wrapped names", () => {
  const { chain, at, as, head, seed, passDays, sell, hurried, contracts } = useEth();
  const wrapper = () => chain.manifest.contracts.NameWrapper!.address;
  const linkTo = (signer: number) => ({
    gateways: ["https://names.example.com/gateway"],
    signers: [at(signer)],
  });

  /** alice.eth is locked and account 1's, and pay.alice.eth is emancipated and account 2's. */
  async function emancipate() {
    await seed(1, "alice.eth", { fuses: CANNOT_UNWRAP });
    await as(1).register("pay.alice.eth", { owner: at(2) });
    await as(1).burnFuses("pay.alice.eth", EMANCIPATE);
  }

  for (const name of ["alice.eth", "alice.test"]) {
    it(`wraps ${name}, changes it as its holder, and unwraps it`, async () => {
      await hurried(1).register(name);
      await expect(as(2).wrap(name)).to.be.rejectedWith(`${name} is owned by ${at(1)}`);
      await expect(as(1).transfer(name, wrapper())).to.be.rejectedWith("would be lost");
      await expect(as(1).unwrap(name)).to.be.rejectedWith("is not wrapped");
      await as(1).wrap(name);
      await expect(as(1).wrap(name)).to.be.rejectedWith("already wrapped");
      expect(await as(3).listNames(at(1))).to.have.nested.property("[0].wrapped", true);

      await as(1).transfer(name, at(2));
      await expect(as(1).setRecords(name, { "text.url": "a" })).to.be.rejectedWith(`is owned by ${at(2)}`);
      await as(2).setResolver(name, null);
      await as(2).setRecords(name, { address: at(2) });
      await as(2).setPrimaryName(name);
      await as(2).setDelegate(name, at(3), true);
      await as(3).setRecords(name, { "text.url": "a" });

      await as(2).unwrap(name);
      expect(await as(2).getStatus(name)).to.include({ owner: at(2), manager: at(2), wrapped: false });
      expect(await as(2).listRecords(name)).to.deep.equal({ address: at(2), "text.url": "a" });
    });
  }

  it("lets an operator of the wrapper act for the holder", async () => {
    await seed(1, "alice.eth", { wrapped: true });
    await mined(contracts(1).wrapper.setApprovalForAll(at(2), true));
    await as(2).register("pay.alice.eth", { owner: at(3), records: { "text.url": "a" } });
    await as(2).transfer("alice.eth", at(4));
    expect(await as(2).getStatus("pay.alice.eth")).to.include({ owner: at(3), wrapped: true, expiry: null });
    expect(await as(2).listRecords("pay.alice.eth")).to.deep.equal({ address: at(3), "text.url": "a" });
    expect(await as(2).getOwner("alice.eth")).to.equal(at(4));
  });

  it("links a wrapped name for as long as it lasts", async () => {
    await seed(1, "alice.eth", { wrapped: true });
    await as(1).link("alice.eth", linkTo(2));
    await as(1).unlink("alice.eth");
    await as(1).link("alice.eth", linkTo(3));
    expect(await as(1).getLink("alice.eth")).to.deep.equal(linkTo(3));
    await passDays(119);
    expect(await as(1).getLink("alice.eth")).to.equal(null);
    await expect(as(1).link("alice.eth", linkTo(2))).to.be.rejectedWith("has lapsed");
  });

  it("tells a name's registration, payments, tokens and fuses in its history", async () => {
    await seed(1, "alice.eth", { wrapped: true });
    await seed(1, "other.eth", { wrapped: true });
    await mined(contracts(1).wrapper.safeBatchTransferFrom(at(1), at(2), [namehash("alice.eth")], [1], "0x"));
    await as(2).burnFuses("alice.eth", ["CANNOT_UNWRAP"]);
    await as(3).renew("alice.eth");

    const history = await as(3).getHistory("alice.eth");
    const all = (key: string) => history.flatMap(({ values }) => values[key] ?? []);
    expect(all("holder")).to.deep.equal([at(1), at(2)]);
    expect(all("registrant").slice(-2)).to.deep.equal([at(1), wrapper()]);
    expect(all("fuses").at(-1)).to.equal("cannot-unwrap parent-cannot-control is-dot-eth");
    expect(all("paid").at(-1)).to.equal("0.0025");
    expect(all("expiry")).to.have.length(2);
  });

  describe("fuses", () => {
    it("says which fuse forbids a change, and sends nothing", async () => {
      await seed(1, "alice.eth");
      const fuses = [
        "cannot-unwrap",
        "cannot-burn-fuses",
        "cannot-transfer",
        "cannot-set-resolver",
        "cannot-create-subdomain",
      ];
      await as(1).wrap("alice.eth", { fuses });
      const start = await head();
      for (const [attempt, fuse] of [
        [() => as(1).unwrap("alice.eth"), "cannot-unwrap"],
        [() => as(1).burnFuses("alice.eth", ["cannot-approve"]), "cannot-burn-fuses"],
        [() => as(1).transfer("alice.eth", at(2)), "cannot-transfer"],
        [() => as(1).setResolver("alice.eth", null), "cannot-set-resolver"],
        [() => as(1).link("alice.eth", linkTo(2)), "cannot-set-resolver"],
        [() => as(1).register("pay.alice.eth"), "cannot-create-subdomain"],
      ] as const)
        await expect(attempt()).to.be.rejectedWith(`its fuse ${fuse} is burned`);
      expect(await head()).to.equal(start);
    });

    it("burns no fuse that was not asked for, and names the one that is missing", async () => {
      await seed(1, "alice.eth", { wrapped: true });
      await as(1).register("pay.alice.eth", { owner: at(2) });
      await expect(as(1).burnFuses("alice.eth", ["cannot-fly"])).to.be.rejectedWith("is no fuse");
      await expect(as(1).burnFuses("alice.eth", ["cannot-transfer"])).to.be.rejectedWith(
        "without cannot-unwrap",
      );
      await expect(as(1).burnFuses("pay.alice.eth", EMANCIPATE)).to.be.rejectedWith(
        "until alice.eth is wrapped and has",
      );
      await as(1).burnFuses("alice.eth", ["cannot-unwrap"]);
      await expect(as(2).burnFuses("pay.alice.eth", ["cannot-unwrap"])).to.be.rejectedWith(
        "without parent-cannot-control",
      );
      await as(1).burnFuses("pay.alice.eth", EMANCIPATE);
      await expect(as(1).burnFuses("pay.alice.eth", ["cannot-unwrap"])).to.be.rejectedWith(
        `is owned by ${at(2)}`,
      );
      await as(2).burnFuses("pay.alice.eth", ["cannot-unwrap"]);
      expect((await as(2).getStatus("pay.alice.eth")).fuses).to.deep.equal(["cannot-unwrap", ...EMANCIPATE]);
    });

    it("renews an emancipated subname as far as its parent lasts", async () => {
      await emancipate();
      const { expiry } = await as(2).getStatus("pay.alice.eth");
      await expect(as(1).renew("pay.alice.eth")).to.be.rejectedWith("cannot outlive alice.eth");
      await as(2).renew("alice.eth");
      await expect(as(2).renew("pay.alice.eth")).to.be.rejectedWith("The owner of alice.eth can");
      expect((await as(1).renew("pay.alice.eth")).expiry).to.equal(expiry! + YEAR);
      expect((await as(2).getStatus("pay.alice.eth")).expiry).to.equal(expiry! + YEAR);
    });

    it("lets an emancipated subname lapse before its parent, who then gives it out afresh", async () => {
      await emancipate();
      await as(2).setRecords("pay.alice.eth", { "text.url": "old" });
      await as(2).setPrimaryName("pay.alice.eth");
      await as(1).renew("alice.eth");
      await passDays(119);
      expect(await as(3).getStatus("pay.alice.eth")).to.include({ state: "lapsed", owner: null });
      expect(await as(3).getPrimaryName(at(2))).to.equal(null);

      await as(1).register("pay.alice.eth", { owner: at(3) });
      expect(await as(3).listRecords("pay.alice.eth")).to.deep.equal({ address: at(3) });
    });

    it("gives a lapsed subname out again beneath a name that was registered anew", async () => {
      await emancipate();
      await passDays(140);
      await seed(3, "alice.eth");
      await as(3).register("pay.alice.eth");
      expect(await as(3).getStatus("pay.alice.eth")).to.include({ state: "active", owner: at(3) });
    });
  });

  describe("taking back", () => {
    async function family() {
      await seed(1, "alice.eth", { wrapped: true });
      await as(1).register("pay.alice.eth", { owner: at(2), records: { "text.url": "a" } });
      await as(2).register("eu.pay.alice.eth", { owner: at(3) });
    }

    for (const [account, name, beneath] of [
      [1, "pay.alice.eth", false],
      [2, "pay.alice.eth", false],
      [1, "alice.eth", true],
    ] as const) {
      it(`deletes ${beneath ? "what is beneath " : ""}${name} as account ${account}, with the tokens`, async () => {
        await family();
        const { names } = await as(account).deleteName(name, { beneath });
        expect(names.map(({ owner }) => owner)).to.deep.equal([at(2), at(3)]);
        expect(await remainsOf(chain, "pay.alice.eth", "eu.pay.alice.eth")).to.deep.equal([]);
        expect(await contracts(0).wrapper.balanceOf(at(3), namehash("eu.pay.alice.eth"))).to.equal(0n);
        expect(await as(1).getStatus("alice.eth")).to.include({ owner: at(1), wrapped: true });
      });
    }

    it("reclaims a child, which is unwrapped on the way, and reaches no further", async () => {
      await family();
      await expect(as(1).deleteName("eu.pay.alice.eth")).to.be.rejectedWith("Take pay.alice.eth back");
      await expect(as(4).deleteName("pay.alice.eth")).to.be.rejectedWith(`Ask ${at(2)}`);
      const { warnings } = await as(1).reclaimName("pay.alice.eth", at(4), { keepRecords: true });
      expect(warnings.join()).to.include("unwrapped on the way");
      expect(await as(1).getOwner("pay.alice.eth")).to.equal(at(4));
      expect(await as(1).getRecord("pay.alice.eth", "text.url")).to.equal("a");
    });

    it("leaves an emancipated name to its holder, and a locked one to nobody", async () => {
      await emancipate();
      await as(1).register("free.alice.eth");
      const start = await head();
      await expect(as(1).deleteName("pay.alice.eth")).to.be.rejectedWith("no owner above pay.alice.eth");
      await expect(as(1).deleteName("alice.eth", { beneath: true })).to.be.rejectedWith(
        "parent-cannot-control",
      );
      expect(await head()).to.equal(start);
      await as(2).burnFuses("pay.alice.eth", ["cannot-unwrap"]);
      await expect(as(2).planDelete("pay.alice.eth")).to.be.rejectedWith("cannot-unwrap");
    });
  });

  describe("name files", () => {
    it("creates, writes and hands over wrapped names, and then finds nothing to do", async () => {
      await seed(1, "alice.eth", { wrapped: true });
      const file = csv(
        "name,owner,text.url",
        `alice.eth,${at(4)},a`,
        `pay.alice.eth,${at(2)},b`,
        `eu.pay.alice.eth,${at(3)},c`,
      );
      expect((await apply(chain, 1, file)).counts).to.deep.equal({ create: 2, update: 1, unchanged: 0 });

      const { entries } = await exported(chain);
      expect(entries.map((entry) => [entry.name, entry.owner, entry["text.url"]])).to.deep.equal([
        ["alice.eth", at(4), "a"],
        ["pay.alice.eth", at(2), "b"],
        ["eu.pay.alice.eth", at(3), "c"],
      ]);
      expect((await as(1).getStatus("eu.pay.alice.eth")).wrapped).to.equal(true);
      expect((await apply(chain, 1, file)).transactions).to.equal(0);
    });

    it("exports a token's holder and no lapsed name, and refuses rows that it cannot apply", async () => {
      await seed(1, "gone.eth");
      await as(1).register("pay.gone.eth");
      await passDays(119);
      await seed(1, "sold.eth");
      await sell(1, "sold", 2);
      await seed(1, "kept.eth", { fuses: CANNOT_UNWRAP | 4 | 32 });

      const { entries, leftOut } = await exported(chain);
      expect(entries.map(({ name, owner }) => [name, owner])).to.deep.equal([
        ["kept.eth", at(1)],
        ["sold.eth", at(2)],
      ]);
      expect(leftOut).to.deep.include({
        name: "pay.gone.eth",
        what: "the whole name, as gone.eth has lapsed",
      });
      const same = await apply(chain, 1, csv("name,owner", `sold.eth,${at(2)}`));
      expect(same.rows[0]).to.include({ action: "unchanged", owner: at(2) });

      for (const [row, reason] of [
        ["new.eth,", "namestead register new.eth"],
        ["pay.gone.eth,", "gone.eth has lapsed"],
        [`sold.eth,${at(1)}`, "does not move its token"],
        [`kept.eth,${at(2)}`, "cannot-transfer"],
        ["pay.kept.eth,", "cannot-create-subdomain"],
        [`new.test,${wrapper()}`, "would be lost"],
      ] as const)
        await expect(apply(chain, 1, csv("name,owner", row))).to.be.rejectedWith(reason);
    });
  });
});

describe("wrapped names on a released deployment", () => {
  const { at, as, hurried } = useEth(async () => {
    const { anvil, path } = await startReleased();
    return attachDeployment(
      anvil,
      await deployNamestead(anvil.wallet(0), { eth: true, deployment: path }),
      path,
    );
  });

  it("writes them in the older resolver, and says why they have no delegates", async () => {
    await hurried(1).register("alice.eth");
    await as(1).wrap("alice.eth");
    await as(1).register("pay.alice.eth", { owner: at(2) });
    await as(2).setRecords("pay.alice.eth", { "text.url": "a" });
    expect(await as(2).listRecords("pay.alice.eth")).to.deep.equal({ address: at(2), "text.url": "a" });
    expect(await as(2).listDelegates("pay.alice.eth")).to.deep.equal([]);
    await expect(as(2).setDelegate("pay.alice.eth", at(3), true)).to.be.rejectedWith(
      "older than its wrapper",
    );
  });
});

describe("a deployment with --tld eth", () => {
  const { at, as } = useEth(() => startDeployment({ tlds: ["eth"] }));

  it("gives names out at once and for good, and says how to get expiry and wrapping", async () => {
    await as(1).register("ab.eth");
    expect(await as(1).getStatus("ab.eth")).to.include({ state: "active", owner: at(1), expiry: null });
    for (const method of ["renew", "wrap", "unwrap", "getPrice"] as const)
      await expect(as(1)[method]("ab.eth")).to.be.rejectedWith("deploy --eth");
    await as(0).deleteName("ab.eth");
    expect(await as(1).getOwner("ab.eth")).to.equal(null);
  });
});
