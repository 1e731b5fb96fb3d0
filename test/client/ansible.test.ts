import { expect } from "chai";
import { id, parseEther, ZeroAddress } from "ethers";
import { type Deployment, startDeployment } from "../support/deployment";

describe("the client's ANSIBLE", () => {
  let deployment: Deployment;
  const as = (account: number) => deployment.client(account);
  const address = (account: number) => deployment.address(account);

  beforeEach(async () => {
    deployment = await startDeployment();
  });
  afterEach(() => deployment.stop());

  it("stores, lists and deletes text and bytes", async () => {
    const { kv } = as(1);
    await kv.setMany({ theme: "dark", seed: Uint8Array.of(0, 255), gone: "soon" });
    await kv.set({ hash: id("unnamed") }, "x");
    await kv.remove("gone");

    expect(await kv.getText(address(1), "theme")).to.equal("dark");
    expect(await kv.getMany(address(1), ["seed", "gone"])).to.deep.equal([Uint8Array.of(0, 255), null]);
    expect((await kv.list(address(1))).map(({ name }) => name)).to.deep.equal(["theme", "seed", null]);
    await expect(kv.set("big", "x".repeat(4097))).to.be.rejectedWith("The value has 4097 bytes");
    await expect(kv.set("global", "x", { account: ZeroAddress })).to.be.rejectedWith("is not a mint");
  });

  it("sets what mints may do", async () => {
    const write = () => as(0).kv.set("plan", "gold", { account: address(1) });
    await as(1).kv.setAccess({ canWrite: false, canDelete: false });
    await expect(write()).to.be.rejectedWith(
      `${address(1)} does not let the mint ${address(0)} write its keys.`,
    );

    await as(1).kv.setAccess({ canWrite: true, canDelete: false }, address(0));
    await write();
    await as(1).kv.clearAccess(address(0));
    expect(await as(1).kv.getAccess(address(1), address(0))).to.deep.equal({
      canWrite: false,
      canDelete: false,
      isOverride: false,
    });
  });

  it("opens, withdraws and decides votes", async () => {
    for (const mint of [1, 2]) expect((await as(0).mints.appoint(address(mint))).decided).to.equal(true);
    expect((await as(1).mints.appoint(address(3))).decided).to.equal(false);
    const [open] = await as(2).mints.openVotes();
    expect(open).to.deep.include({
      description: `Appoint ${address(3)} as a mint`,
      voters: [address(1)],
      needed: 2,
    });

    await as(1).mints.withdrawVote(open!.id);
    await expect(as(2).mints.vote(open!.id)).to.be.rejectedWith("No open vote");
    await as(1).mints.appoint(address(3));
    expect((await as(2).mints.vote(open!.id.slice(0, 10))).decided).to.equal(true);
    await as(0).mints.changeOwner(null);
    expect((await as(0).mints.list()).owner).to.equal(null);
    expect((await as(0).mints.list()).mints).to.have.members([1, 2, 3].map(address));
  });

  it("funds, limits and sweeps the faucet", async () => {
    const { mints } = as(0);
    await as(1).mints.fundFaucet(parseEther("2"));
    await mints.setFaucet({ ...(await mints.getFaucet()), maxGasPrice: 0n });
    await mints.sweep(address(5), parseEther("1"));
    await mints.voteSweep(address(5), 50);
    expect(await mints.getFaucet()).to.include({ maxGasPrice: 0n, balance: parseEther("0.5") });
  });
});
