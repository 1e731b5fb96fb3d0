import { expect } from "chai";
import { type ContractRunner, parseEther, toQuantity, ZeroAddress } from "ethers";
import { connectContracts, createClient } from "../../src";
import { diagnose } from "../../src/doctor/diagnose";
import { useChain, walletAt } from "../bulk/fixture";
import { type Deployment, startDeployment } from "../support/deployment";
import { mined } from "../support/old-ens";
import { startProxy } from "../support/proxy";
import { startReleased } from "../support/released";
import { stopAfterEach } from "../support/resources";

const PAYEE = `0x${"11".repeat(20)}`;

const warningsOf = async ({ manifest, anvil }: Deployment, runner: ContractRunner = anvil.provider) =>
  (await diagnose(manifest, runner))
    .filter(({ status, message }) => status === "warning" && /ANSIBLE|passed/.test(message))
    .map(({ message, fix }) => `${message}. ${fix}`);

for (const [generation, start] of Object.entries({ today: startDeployment, released: startReleased })) {
  describe(`votes and rounds, on ${generation === "today" ? "today's" : "the released"} ANSIBLE`, () => {
    const started = stopAfterEach();
    // Three mints, of which two are a majority.
    const chain = useChain(async () => {
      const deployment = await start();
      const { mints } = deployment.client(0);
      for (const account of [1, 2]) await mints.appoint(deployment.address(account));
      await mints.fundFaucet(parseEther("1"));
      return deployment;
    });
    const mints = (account: number) => chain.client(account).mints;
    const sweep = (account: number, round?: number) =>
      mints(account).voteSweep(PAYEE, 50, undefined, { round });
    const paid = () => chain.anvil.provider.getBalance(PAYEE);

    it("refuses a vote for what has just passed, unless it names the round", async () => {
      await sweep(0);
      const { blockNumber: passedIn } = await sweep(1);
      await expect(sweep(2)).to.be.rejectedWith(/already passed.*--round 1/);
      expect((await sweep(1)).decided).to.equal(false);

      const [open] = await mints(2).openVotes();
      expect(open).to.deep.include({ round: 1, passedIn, voters: [chain.address(1)] });
      await expect(mints(2).vote(open!.id)).to.be.rejectedWith("already passed");
      await expect(mints(2).vote(open!.id, { round: 0 })).to.be.rejectedWith("is in round 1, not 0");
      expect(await paid()).to.equal(parseEther("0.5"));

      const { code } = await chain.cli(2, "mint", "vote", open!.id, "--round", "1");
      expect([code, await paid()]).to.eql([0, parseEther("0.75")]);
    });

    it("leaves no vote behind when the deciding one overtakes it", async () => {
      await sweep(0);
      let overtaking: Promise<unknown> | undefined;
      const proxy = started(
        await startProxy(chain.anvil.url, async ({ method }, forward) => {
          if (method === "eth_estimateGas") overtaking ??= sweep(1);
          await overtaking;
          return forward();
        }),
      );
      const late = createClient(chain.manifest, await walletAt(chain, 2, proxy.url)).mints.voteSweep(
        PAYEE,
        50,
      );
      await expect(late).to.be.rejectedWith(
        generation === "today" ? "was for round 0" : "has been withdrawn",
      );
      expect([await mints(0).openVotes(), await paid()]).to.eql([[], parseEther("0.5")]);
    });

    it("casts no vote for limits or mints that are already so", async () => {
      const limits = { ...(await mints(0).getFaucet()), period: 60n };
      await mints(1).setFaucet(limits);
      await mints(2).setFaucet(limits);
      await expect(mints(1).setFaucet(limits)).to.be.rejectedWith("already has these limits");
      expect((await mints(1).appoint(chain.address(2))).decided).to.equal(true);
      expect(await mints(0).openVotes()).to.eql([]);
    });

    it("has doctor name a late vote that counts, a gift of dust, and a misread clock", async () => {
      expect(await warningsOf(chain)).to.eql([]);
      for (const account of [0, 1]) await sweep(account);
      const { ansible } = connectContracts(chain.manifest, chain.anvil.wallet(2));
      await mined(ansible.voteSweep(ZeroAddress, PAYEE, 50));
      await chain.anvil.provider.send("anvil_setBalance", [ansible.target, "0x1"]);

      for (const [ticks, unit] of [
        [1000, "milliseconds"],
        [1_000_000, "microseconds"],
      ] as const) {
        const proxy = started(
          await startProxy(chain.anvil.url, async (_, forward) => {
            const reply = await forward();
            if (reply.result?.timestamp) reply.result.timestamp = toQuantity(reply.result.timestamp * ticks);
            return reply;
          }),
        );
        const found = await warningsOf(chain, await walletAt(chain, 0, proxy.url));
        const expected = ["pays for no write", `later votes of ${chain.address(2)}`, `counts ${unit}`];
        expect(found).to.have.length(generation === "today" ? 0 : expected.length);
        for (const [index, warning] of found.entries()) expect(warning).to.include(expected[index]);
      }
    });

    it("has doctor say to turn the faucet off where gas is free", async () => {
      const makeGasFree = async () => {
        await chain.anvil.provider.send("anvil_setNextBlockBaseFeePerGas", ["0x0"]);
        await chain.anvil.provider.send("evm_mine", []);
      };
      await makeGasFree();
      expect((await warningsOf(chain)).join()).to.match(/Gas is free.*--max-gas-price 0/);
      await mints(0).setFaucet({ ...(await mints(0).getFaucet()), maxGasPrice: 0n });
      await makeGasFree();
      expect(await warningsOf(chain)).to.eql([]);
    });
  });
}
