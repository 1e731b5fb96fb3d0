import { expect } from "chai";
import { id, namehash, ZeroAddress } from "ethers";
import { connectContracts } from "../../src/chain/contracts";
import { createContext } from "../../src/client/context";
import { getOwner, getRecord, getResolver } from "../../src/client/resolve";
import { deployOldEns, mined } from "../support/old-ens";
import { apply, csv, fileOf, refusal, useChain } from "./fixture";

const IPFS = "ipfs://bafybeigdyrzt5sfp7udm7hu76uh7y26nf3efuylqabf3oclgtqy55fbzdi";
const BITCOIN = "1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa";

describe("apply", () => {
  const chain = useChain();
  const at = (account: number) => chain.address(account);
  const contracts = (account: number) => connectContracts(chain.manifest, chain.anvil.wallet(account));
  const context = () => createContext(chain.manifest, chain.anvil.provider);
  const ownerOf = (name: string) => getOwner(context(), name);
  const url = (name: string) => getRecord(context(), name, "text.url");

  it("creates parents and children for different owners, from rows in any order, and then has nothing to do", async () => {
    const path = csv(
      "name,owner,address,contenthash,text.url,coin.btc",
      `Desk.Sales.Acme.test,${at(4)},${at(5)},${IPFS},https://desk.example,${BITCOIN}`,
      `acme.test,${at(2)},,,,`,
      `sales.acme.test,${at(3)},,,,`,
      "mine.test,,,,,",
    );
    expect((await apply(chain, 1, path)).counts).to.deep.equal({ create: 4, update: 0, unchanged: 0 });

    const names = ["mine.test", "acme.test", "sales.acme.test", "desk.sales.acme.test"];
    expect(await Promise.all(names.map(ownerOf))).to.deep.equal([1, 2, 3, 4].map(at));
    const keys = ["address", "contenthash", "text.url", "coin.0"] as const;
    const records = await Promise.all(keys.map((key) => getRecord(context(), names[3]!, key)));
    expect(records).to.deep.equal([at(5), IPFS, "https://desk.example", BITCOIN]);

    const logs = await chain.anvil.provider.getLogs({
      fromBlock: 0,
      topics: [id("NewLabel(bytes32,string)")],
    });
    const labels = logs.map((log) => contracts(0).batchRegistrar.interface.parseLog(log)!.args.label);
    expect(labels).to.have.members(["acme", "mine", "sales", "desk"]);
    for (const account of [1, 9]) expect((await apply(chain, account, path)).transactions).to.equal(0);
  });

  it("creates the children of many parents in one transaction", async () => {
    const parents = Array.from({ length: 20 }, (_, index) => `team${index}.test`);
    const rows = parents.flatMap((parent) => [`a.${parent},${at(2)}`, `${parent},`, `b.${parent},${at(3)}`]);

    // The approval of the BatchRegistrar, the parents, and the children.
    expect((await apply(chain, 1, csv("name,owner", ...rows))).transactions).to.equal(3);
    expect([await ownerOf("a.team0.test"), await ownerOf("b.team19.test")]).to.deep.equal([at(2), at(3)]);
  });

  it("deletes the records that the column delete lists, and refuses to both set and delete one", async () => {
    await apply(chain, 1, csv("name,address,text.url,text.a,coin.0", `a.test,${at(1)},one,kept,${BITCOIN}`));
    const path = csv("name,Delete", 'a.test,"text.url, coin.btc address"', "new.test,text.url");

    const { rows } = await apply(chain, 1, path);
    expect(rows[0]?.records).to.deep.equal({ address: null, "coin.0": null, "text.url": null });
    expect(await chain.client(1).listRecords("a.test")).to.deep.equal({ "text.a": "kept" });
    expect((await apply(chain, 1, path)).transactions).to.equal(0);

    const wrong = csv("name,text.a,delete", "a.test,two,text.a", "b.test,,yes");
    const [conflict, unknown] = await refusal(chain, 1, wrong);
    expect(conflict).to.include("2 delete: a.test already has another value");
    expect(unknown).to.match(/^3 delete: "yes" is not a record.*run "namestead delete"/);
  });

  it("leaves alone what an empty cell stands for, and deletes an address that is set to zero", async () => {
    await apply(chain, 1, csv("name,address,text.url", `a.test,${at(1)},one`, `b.test,${at(1)},one`));
    const { rows } = await apply(
      chain,
      1,
      csv("name,owner,address,text.url", `a.test,${at(2)},,two`, `b.test,,${ZeroAddress},`),
    );

    expect(rows.map(({ changes }) => changes)).to.deep.equal([["owner", "text.url"], ["address"]]);
    expect([await ownerOf("a.test"), await url("a.test"), await url("b.test")]).to.deep.equal([
      at(2),
      "two",
      "one",
    ]);
    expect(await getRecord(context(), "a.test", "address")).to.equal(at(1));
    expect(await getRecord(context(), "b.test", "address")).to.equal(null);
  });

  it("reports the file's problems and the missing rights together", async () => {
    await apply(
      chain,
      1,
      csv("name,owner", "mine.test,", `given.mine.test,${at(2)}`, `theirs.test,${at(2)}`),
    );
    const problems = await refusal(
      chain,
      1,
      csv(
        "name,owner,text.url,adress",
        "fine.test,,,",
        "bad name.test,,,",
        `theirs.test,${at(1)},,`,
        "given.mine.test,,x,",
        "sub.given.mine.test,,,",
        "a.missing.mine.test,,,",
        "alice,,,",
        "corp.,,,",
        `huge.test,,${"x".repeat(30_000)},`,
      ),
    );
    const expected = [
      "1 adress: This column is unknown",
      '3 name: "bad name.test" is not a valid name',
      `4 name: theirs.test is owned by ${at(2)}, and ${at(1)} may not change its owner`,
      `5 name: given.mine.test is owned by ${at(2)}, and ${at(1)} may not write its records`,
      `6 name: given.mine.test is owned by ${at(2)}, and ${at(1)} may not create`,
      "7 name: missing.mine.test, the parent of a.missing.mine.test, is not registered",
      "8 name: alice has no parent",
      `9 name: the root is owned by ${at(0)}`,
      "10 text.url: A value of 30,000 bytes",
    ];
    expect(problems.map((problem, index) => problem.slice(0, expected[index]?.length))).to.deep.equal(
      expected,
    );
  });

  it("lets the root's owner create top-level names", async () => {
    await apply(chain, 0, csv("name,owner", `corp,${at(1)}`, `hr.corp,${at(2)}`, `lone.,${at(3)}`));
    expect(await Promise.all(["corp", "hr.corp", "lone"].map(ownerOf))).to.deep.equal([1, 2, 3].map(at));
  });

  it("writes records as a delegate or as an operator in the resolver, and keeps the owner", async () => {
    await apply(chain, 1, csv("name,owner", `a.test,${at(2)}`, `b.test,${at(3)}`));
    await mined(contracts(2).resolver.approve(namehash("a.test"), at(1), true));
    await mined(contracts(3).resolver.setApprovalForAll(at(1), true));

    await apply(chain, 1, csv("name,text.url", "a.test,one", "b.test,two"));
    expect([await url("a.test"), await url("b.test"), await ownerOf("a.test")]).to.deep.equal([
      "one",
      "two",
      at(2),
    ]);
  });

  it("creates and takes names as an operator in the registry, which gives no right to records", async () => {
    await apply(chain, 1, csv("name,owner", `acme.test,${at(2)}`));
    await mined(contracts(2).registry.setApprovalForAll(at(1), true));
    expect((await refusal(chain, 1, csv("name,text.url", "acme.test,x")))[0]).to.include(
      "but not in the resolver",
    );

    const lines: string[] = [];
    const path = csv("name,owner,text.url", `hr.acme.test,${at(3)},hr`, `acme.test,${at(1)},top`);
    await apply(chain, 1, path, { onProgress: (line) => lines.push(line) });
    expect([await ownerOf("hr.acme.test"), await url("hr.acme.test")]).to.deep.equal([at(3), "hr"]);
    expect([await ownerOf("acme.test"), await url("acme.test")]).to.deep.equal([at(1), "top"]);
    expect(lines.join()).to.include("cannot learn the labels of 1 new name");
  });

  it("gives a resolver to a name without one, free of what was left there", async () => {
    await apply(chain, 1, csv("name,address", `a.test,${at(9)}`));
    await mined(contracts(1).registry.setResolver(namehash("a.test"), ZeroAddress));

    await apply(chain, 1, csv("name,text.url", "a.test,new"));
    expect([await url("a.test"), await getRecord(context(), "a.test", "address")]).to.deep.equal([
      "new",
      null,
    ]);
  });

  it("writes to another resolver when that lets it, and says so when not", async () => {
    const old = await deployOldEns(chain.anvil.wallet(0));
    await old.onboard("a", chain.anvil.wallet(1));
    await apply(chain, 1, csv("name", "a.test", "b.test", "c.test"));
    for (const [name, resolver] of [
      ["a.test", old.resolver],
      ["b.test", old.resolver],
      ["c.test", at(5)],
    ] as const)
      await mined(contracts(1).registry.setResolver(namehash(name), resolver));

    await apply(chain, 1, csv("name,text.url,address", `a.test,kept,${at(7)}`));
    expect([await url("a.test"), await getResolver(context(), "a.test")]).to.deep.equal([
      "kept",
      old.resolver.target,
    ]);
    const [refuses, noContract] = await refusal(chain, 1, csv("name,text.url", "b.test,x", "c.test,x"));
    expect(refuses).to.include("refuses to set text.url");
    expect(noContract).to.include("is not a contract");
  });

  describe("on the command line", () => {
    it("prints the plan, applies it, and keeps control characters from the terminal", async () => {
      const path = fileOf(JSON.stringify([{ name: "Alice.Test", "text.\u001b[2J": "hi" }]), "names.json");
      const plan = await chain.cli(1, "apply", path, "--dry-run", "--json");
      expect(JSON.parse(plan.stdout).rows).to.deep.equal([
        {
          name: "alice.test",
          action: "create",
          owner: at(1),
          records: { "text.\u001b[2J": "hi" },
          changes: ["owner", "text.\u001b[2J"],
        },
      ]);
      expect((await chain.cli(1, "apply", path, "--dry-run")).stdout).to.include("text.\\u001b[2J");
      expect(await ownerOf("alice.test")).to.equal(null);

      const { code, stdout, stderr } = await chain.cli(1, "apply", path);
      expect([code, stdout]).to.deep.equal([
        0,
        "Created 1 name, updated 0 and left 0 unchanged, in 1 transaction.\n",
      ]);
      expect(stderr).to.include("100%");
    });

    it("exits with 1 and gives scripts the problems", async () => {
      const { code, stdout, stderr } = await chain.cli(
        1,
        "apply",
        csv("name,owner", "a.test,0x12"),
        "--json",
      );
      expect(code).to.equal(1);
      expect(JSON.parse(stdout).problems[0]).to.include({ line: 2, column: "owner" });
      expect(stderr).to.include("line 2, column owner:");
    });
  });
});
