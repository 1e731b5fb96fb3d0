import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { getAddress, id, ZeroAddress } from "ethers";
import { ManagedRegistrar__factory } from "../../src";
import { applyNameFile } from "../../src/bulk/apply/apply-file";
import { type Deployment, startDeployment } from "../support/deployment";
import { tempFolder } from "../support/process";

const [ADMIN, ISSUER, MEMBER, STRANGER] = [0, 1, 2, 3];

function fileOf(text: string | Buffer) {
  const path = join(tempFolder(), "list.csv");
  writeFileSync(path, text);
  return path;
}

describe("a managed registrar, from the SDK and the command line", () => {
  let chain: Deployment;
  let snapshot: string;
  const admin = () => chain.client(ADMIN).registrar;
  const apply = (account: number, text: string, options = {}) =>
    applyNameFile(fileOf(text), chain.manifest, chain.anvil.wallet(account), options);

  async function expectNothingSent(work: () => Promise<unknown>) {
    const block = await chain.anvil.provider.getBlockNumber();
    await work();
    expect(await chain.anvil.provider.getBlockNumber()).to.equal(block);
  }

  before(async () => {
    chain = await startDeployment({ tlds: ["test"], managed: ["corp"] });
    await admin().allow("corp", chain.address(ISSUER), { issuer: true });
    await admin().allow("corp", chain.address(MEMBER));
    await admin().reserve("Payroll.corp");
  });
  beforeEach(async () => {
    snapshot = await chain.anvil.provider.send("evm_snapshot", []);
  });
  afterEach(() => chain.anvil.provider.send("evm_revert", [snapshot]));
  after(() => chain.stop());

  it("shows who may register", async () => {
    expect(await admin().show(".corp")).to.deep.equal({
      tld: "corp",
      address: chain.manifest.registrars.corp!.address,
      managed: true,
      admin: chain.address(ADMIN),
      issuers: [chain.address(ISSUER)],
      members: [chain.address(MEMBER)],
      reserved: ["payroll.corp"],
    });
    expect(await admin().show("test")).to.include({ managed: false, admin: null });
    const roles = [ADMIN, ISSUER, MEMBER, STRANGER].map((account) =>
      admin().roleOf("corp", chain.address(account)),
    );
    expect(await Promise.all(roles)).to.deep.equal(["admin", "issuer", "member", "none"]);
    expect(await admin().roleOf("test", chain.address(ADMIN))).to.equal(null);
  });

  it("shows a label that is not in normal form by its hash", async () => {
    const contract = ManagedRegistrar__factory.connect(
      chain.manifest.registrars.corp!.address,
      chain.anvil.wallet(ADMIN),
    );
    await (await contract.setReserved(["HR"], true)).wait();
    expect((await admin().show("corp")).reserved).to.include(`[${id("HR").slice(2)}].corp`);
  });

  it("registers for members and issuers, and tells others whom to ask", async () => {
    const ask = `registrar's admin, ${chain.address(ADMIN)}`;
    await expectNothingSent(async () => {
      await expect(chain.client(STRANGER).register("eve.corp")).rejectedWith(ask);
      await expect(chain.client(MEMBER).register("payroll.corp")).rejectedWith(/^payroll.corp is reserved/);
    });
    expect(await chain.client(STRANGER).registrar.whyNotRegister("eve.corp")).to.include(ask);
    expect(await chain.client(STRANGER).registrar.whyNotRegister("eve.test")).to.equal(null);

    await chain.client(MEMBER).register("bob.corp", { primary: true });
    await chain.client(ISSUER).register("payroll.corp", { owner: "bob.corp" });
    expect(await chain.client(STRANGER).getPrimaryName(chain.address(MEMBER))).to.equal("bob.corp");
    expect((await admin().reserve(["bob.corp", "hr.corp"])).taken).to.deep.equal(["bob.corp"]);
  });

  it("refuses a name file before anything is sent, by label and by hash", async () => {
    const text = `name\nopen.test\nbob.corp\n[${id("payroll").slice(2)}].corp\n`;
    await expectNothingSent(async () => {
      await expect(apply(STRANGER, text)).rejectedWith(
        /2 problems.*\n.*line 3.*may not register bob.corp. Ask/,
      );
      await expect(apply(MEMBER, text)).rejectedWith(/1 problem.*\n.*line 4.*is reserved. Ask/);
    });
    expect((await apply(ISSUER, text)).counts.create).to.equal(3);
  });

  it("can pass over the refused rows of a file, and the rows beneath them", async () => {
    const { rows } = await apply(MEMBER, "name\npayroll.corp\nwww.payroll.corp\nbob.corp\n", {
      skipRefused: true,
    });
    expect(rows.map(({ name }) => name)).to.deep.equal(["bob.corp"]);
  });

  it("changes only what differs, and does not demote an issuer by allowing it", async () => {
    const accounts = [ADMIN, ISSUER, MEMBER, STRANGER].map(chain.address);
    expect(await admin().allow("corp", [...accounts, accounts[3]!.toLowerCase()])).to.deep.equal({
      changed: accounts.slice(3),
      unchanged: accounts.slice(0, 3),
      transactions: 1,
    });
    await admin().deny("corp", accounts.slice(1));
    await admin().release(["payroll.corp", "never.corp"]);
    expect(await admin().show("corp")).to.deep.include({ issuers: [], members: [], reserved: [] });
  });

  it("sends a long list in batches", async () => {
    const accounts = Array.from({ length: 700 }, (_, index) => getAddress(id(`${index}`).slice(0, 42)));
    expect((await admin().allow("corp", accounts)).transactions).to.be.within(2, 4);
    expect((await admin().show("corp")).members).to.have.length(701);
  });

  it("refuses a wrong list whole", () =>
    expectNothingSent(async () => {
      const good = chain.address(STRANGER);
      await expect(admin().allow("corp", [good, "0x12", "nobody.test", ZeroAddress])).rejectedWith(
        "3 problems",
      );
      await expect(admin().deny("corp", [chain.address(MEMBER), chain.address(ADMIN)])).rejectedWith(
        "is the admin",
      );
      await expect(admin().reserve(["hr.corp", "hr.test"])).rejectedWith("deploy --managed test");
      await expect(admin().reserve("www.hr.corp")).rejectedWith(".hr.corp has no registrar");
      await expect(admin().reserve("hr")).rejectedWith("write the whole name");
      await expect(chain.client(ISSUER).registrar.allow("corp", good)).rejectedWith(
        `that is ${chain.address(ADMIN)}`,
      );
    }));

  it("takes lists from arguments and files on the command line", async () => {
    const run = async (...args: string[]) => {
      const { code, stdout, stderr } = await chain.cli(ADMIN, "registrar", ...args);
      expect(code, stderr).to.equal(0);
      return stdout;
    };
    const staff = Buffer.from(
      `\ufeff# staff\r\n${chain.address(4)} \r\n\r\n${chain.address(MEMBER)}\r\n`,
      "utf16le",
    );
    expect(await run("allow", "corp", "--file", fileOf(staff))).to.equal(
      `Allowed as member: ${chain.address(4)}. 1 account needed no change.\n`,
    );
    await run("reserve", "hr.corp", "--file", fileOf("café.corp\n"));
    await run("release", "payroll.corp");
    await run("deny", "corp", chain.address(MEMBER));
    await run("admin", "corp", chain.address(ISSUER));
    expect((await run("show", "corp")).trim().split(/\s+/).slice(2)).to.deep.equal([
      ...["admin", chain.address(ISSUER), "member", chain.address(4)],
      ...["reserved", "café.corp", "reserved", "hr.corp"],
    ]);
    expect((await chain.cli(ADMIN, "registrar", "allow", "corp")).code).to.equal(2);
  });
});
