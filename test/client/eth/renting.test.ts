import { expect } from "chai";
import { id, parseEther, toQuantity } from "ethers";
import { createClient, ethersProvider, type Price, propose } from "../../../src";
import { LoginChain } from "../../../src/auth/chain";
import { DAY, YEAR } from "../../../src/client/eth/units";
import { walletAt } from "../../bulk/fixture";
import { startDeployment } from "../../support/deployment";
import { mined } from "../../support/old-ens";
import { startProxy } from "../../support/proxy";
import { memoryStore, useEth } from "./fixture";

const RENT = parseEther("0.0025");

describe("renting .eth names", () => {
  // The clock is in the past, so that the client takes the chain for one that has long been idle.
  const { chain, at, as, head, seed, skip, passDays, sell, hurried, contracts } = useEth(() =>
    startDeployment({ eth: true }, "--timestamp", "1000000000"),
  );
  const nonce = (account: number) => chain.anvil.provider.getTransactionCount(at(account));

  /** Commits to a name, and is stopped while it waits. */
  async function interrupted(name: string, store: ReturnType<typeof memoryStore>) {
    const stop = new AbortController();
    const onProgress = (line: string) => line.startsWith("Waiting") && stop.abort(new Error("Stopped."));
    const client = createClient(chain.manifest, chain.anvil.wallet(1), { onProgress, signal: stop.signal });
    await expect(client.register(name, { store })).to.be.rejectedWith("Stopped.");
  }

  describe("register", () => {
    it("shows the price, pays exactly that, and writes the records and the primary name", async () => {
      const [client, store, start] = [hurried(1), memoryStore(), await head()];
      const confirm = async ({ total }: Price) => total === 2n * RENT && (await head()) === start;
      const options = { duration: 2 * YEAR, records: { "text.url": "a" }, primary: true, store, confirm };
      const { expiry } = await client.register("Alice.eth", options);

      expect(client.lines[0]).to.equal("To register alice.eth for 2 years costs 0.005 of the chain's coin.");
      expect(await chain.anvil.provider.getBalance(contracts(0).controller)).to.equal(2n * RENT);
      expect(await client.getStatus("alice.eth")).to.include({ state: "active", owner: at(1), expiry });
      expect(await client.listRecords("alice.eth")).to.deep.equal({ address: at(1), "text.url": "a" });
      expect(await client.getPrimaryName(at(1))).to.equal("alice.eth");
      expect(store.items.size).to.equal(0);
    });

    it("sends nothing for what it could not finish", async () => {
      await seed(2, "taken.eth");
      await chain.anvil.provider.send("anvil_setBalance", [at(3), toQuantity(RENT - 1n)]);
      const start = await head();
      for (const [attempt, reason] of [
        [() => as(1).register("ab.eth"), "at least three characters"],
        [() => as(1).register("taken.eth"), `taken.eth is owned by ${at(2)}.`],
        [() => as(1).register("alice.eth", { duration: DAY }), "at least 28 days, not for 1 day"],
        [() => as(1).register("alice.eth", { duration: 0.5 }), "whole number of seconds"],
        [() => as(1).register("alice.eth", { maxPrice: RENT - 1n }), "above the limit"],
        [() => as(1).register("alice.eth", { confirm: () => false }), "Cancelled"],
        [() => as(3).register("alice.eth"), "Fund it"],
        [() => as(1).register("alice.test", { duration: YEAR }), "takes no duration"],
      ] as const)
        await expect(attempt()).to.be.rejectedWith(reason);
      expect(await head()).to.equal(start);
    });

    it("does not commit when the secret cannot be kept", async () => {
      const store = { ...memoryStore(), setItem: () => Promise.reject(new Error("The disk is full.")) };
      await expect(as(1).register("alice.eth", { store })).to.be.rejectedWith("The disk is full.");
      expect(await nonce(1)).to.equal(0);
    });

    it("waits on a chain that mines on demand, and has it mine when the time has come", async () => {
      const onProgress = (line: string) => line.startsWith("Waiting") && skip(58);
      await createClient(chain.manifest, chain.anvil.wallet(1), { onProgress }).register("alice.eth");
      expect(await nonce(1)).to.equal(2);
    });

    it("moves the clock with an empty transaction where the node will not mine for the asking", async () => {
      const proxy = await startProxy(chain.anvil.url, async ({ method }, forward) => {
        if (method !== "evm_mine") return forward();
        await skip(60);
        return { error: { code: -32601, message: "the method evm_mine does not exist" } };
      });
      await createClient(chain.manifest, await walletAt(chain, 1, proxy.url))
        .register("alice.eth")
        .finally(proxy.stop);
      expect(await nonce(1)).to.equal(3);
    });

    it("goes on with the commitment of an interrupted run, or makes it again once it is too old", async () => {
      const store = memoryStore();
      await interrupted("alice.eth", store);
      await interrupted("later.eth", store);
      await skip(60);
      await as(1).register("alice.eth", { store });
      expect(await nonce(1)).to.equal(3);

      await skip(DAY);
      await hurried(1).register("later.eth", { store });
      expect([await nonce(1), store.items.size]).to.deep.equal([5, 0]);
    });

    it("finds the registration of a run that ended before it heard of it", async () => {
      const store = memoryStore();
      const { hash } = await hurried(1).register("alice.eth", { store: { ...store, removeItem() {} } });
      expect(await as(1).register("alice.eth", { store })).to.include({ hash, owner: at(1) });
      await expect(as(1).register("alice.eth", { store })).to.be.rejectedWith("is owned by");
    });

    it("pays no more than was shown, and nothing for a name that another took meanwhile", async () => {
      const dearer = hurried(1, () => mined(contracts(0).prices.setPrices([2n * RENT], 0)));
      await expect(dearer.register("alice.eth")).to.be.rejectedWith("has risen from 0.0025 to 0.005");

      const store = memoryStore();
      await interrupted("alice.eth", store);
      await seed(2, "alice.eth");
      await expect(as(1).register("alice.eth", { store })).to.be.rejectedWith(`is owned by ${at(2)}`);
    });

    it("says that a proposal cannot hold both steps", async () => {
      const proposing = propose(chain.anvil.provider, at(1), (signer) =>
        createClient(chain.manifest, signer).register("alice.eth"),
      );
      await expect(proposing).to.be.rejectedWith("The registration of alice.eth cannot be proposed yet");
    });
  });

  describe("a name's life", () => {
    it("is renewed by anyone, also in its grace period, in which it keeps its owner and cannot be moved", async () => {
      const { expiry } = await seed(1, "alice.eth");
      await as(1).setPrimaryName("alice.eth");
      await sell(1, "alice", 2);
      await passDays(29);

      expect(await as(3).getStatus("alice.eth")).to.include({ state: "grace", owner: at(2), manager: at(1) });
      expect(await as(3).getPrimaryName(at(1))).to.equal("alice.eth");
      await expect(as(2).transfer("alice.eth", at(3))).to.be.rejectedWith("namestead renew alice.eth");
      await expect(as(3).register("alice.eth")).to.be.rejectedWith("who can renew it until");

      const renewed = await as(3).renew("alice.eth");
      expect([renewed.expiry, renewed.price?.total]).to.deep.equal([expiry + YEAR, RENT]);
      expect(await as(3).getStatus("alice.eth")).to.include({ state: "active", owner: at(2) });
    });

    it("lapses in the second in which the registrar frees it", async () => {
      const { expiry } = await seed(1, "alice.eth");
      for (const [time, state] of [
        [expiry - 1, "active"],
        [expiry, "grace"],
        [expiry + 90 * DAY, "grace"],
        [expiry + 90 * DAY + 1, "lapsed"],
      ] as const) {
        await chain.anvil.provider.send("evm_mine", [time]);
        expect((await as(1).getStatus("alice.eth")).state).to.equal(state);
        expect(await contracts(1).controller.available("alice")).to.equal(state === "lapsed");
      }
    });

    for (const wrapped of [false, true]) {
      it(`is nobody's once it has lapsed, with all beneath it${wrapped ? ", if it was wrapped" : ""}`, async () => {
        await seed(1, "alice.eth", { wrapped });
        await as(1).register("pay.alice.eth", { owner: at(2) });
        await as(1).setPrimaryName("alice.eth");
        await as(2).setPrimaryName("pay.alice.eth");
        const login = new LoginChain({ rpcUrl: chain.anvil.url, manifest: chain.manifest }, () => {});
        const provider = ethersProvider(chain.manifest, chain.anvil.url);
        const primaryNames = (account: number) =>
          Promise.all([
            as(3).getPrimaryName(at(account)),
            login.primaryName(at(account)),
            provider.lookupAddress(at(account)),
          ]);
        expect(await primaryNames(2)).to.deep.equal(Array(3).fill("pay.alice.eth"));
        await passDays(119);

        for (const [account, name] of [
          [1, "alice.eth"],
          [2, "pay.alice.eth"],
        ] as const) {
          expect(await primaryNames(account)).to.deep.equal([null, null, null]);
          expect([await as(3).getOwner(name), await as(3).getAddress(name)]).to.deep.equal([null, null]);
          expect(await as(3).listNames(at(account))).to.deep.equal([]);
          for (const attempt of [
            () => as(account).setRecords(name, { "text.url": "a" }),
            () => as(account).transfer(name, at(3)),
            () => as(account).register(`new.${name}`),
            () => as(account).setPrimaryName(name),
            () => as(account).renew(name),
            () => as(account).deleteName(name),
            () => as(3).toAddress(name),
          ])
            await expect(attempt()).to.be.rejectedWith("has lapsed");
        }
        const listed = await as(3).listSubnames("eth");
        expect(listed.map(({ owner, state }) => [owner, state])).to.deep.equal(
          Array(2).fill([null, "lapsed"]),
        );
        provider.destroy();
      });
    }

    it("is registered anew at a premium, with none of the last owner's records", async () => {
      await seed(1, "alice.eth", { wrapped: true });
      await as(1).setRecords("alice.eth", { "text.url": "old" });
      await passDays(119);
      const client = hurried(2);
      const { price } = await client.register("alice.eth");

      expect(client.lines[0]).to.include("is a premium");
      expect(price?.premium).to.be.within(parseEther("49"), parseEther("50"));
      expect(await client.getStatus("alice.eth")).to.include({ owner: at(2), wrapped: false });
      expect(await client.listRecords("alice.eth")).to.deep.equal({ address: at(2) });
    });

    it("does not renew what is free or does not expire", async () => {
      await seed(1, "alice.eth");
      await as(1).register("pay.alice.eth");
      await as(1).register("alice.test");
      await expect(as(1).renew("free.eth")).to.be.rejectedWith("free.eth is not registered.");
      await expect(as(1).renew("pay.alice.eth")).to.be.rejectedWith("lasts as long as alice.eth");
      await expect(as(1).renew("alice.test")).to.be.rejectedWith("alice.test does not expire.");
    });
  });

  describe("the token and the registry", () => {
    it("transfers both, unless the receiver refuses the token", async () => {
      await seed(1, "alice.eth");
      const contract = chain.manifest.contracts.Multicall3.address;
      await expect(as(1).transfer("alice.eth", contract)).to.be.rejectedWith("does not accept");
      expect(await as(1).getStatus("alice.eth")).to.include({ owner: at(1), manager: at(1) });

      await as(1).transfer("alice.eth", at(2));
      expect(await contracts(1).registrar.ownerOf(id("alice"))).to.equal(at(2));
      expect(await as(1).getStatus("alice.eth")).to.include({ owner: at(2), manager: at(2) });
    });

    it("lets the buyer of a token take over from the seller, who is still the manager", async () => {
      await seed(1, "alice.eth");
      await as(1).register("pay.alice.eth");
      await sell(1, "alice", 2);
      expect((await as(3).listNames(at(2))).map(({ name }) => name)).to.deep.equal(["alice.eth"]);
      await expect(as(1).transfer("alice.eth", at(3))).to.be.rejectedWith("manages only its records");
      await expect(as(2).setRecords("alice.eth", { "text.url": "a" })).to.be.rejectedWith(
        `namestead reclaim alice.eth --owner ${at(2)}`,
      );

      await as(2).reclaimName("alice.eth", at(2));
      expect(await as(2).getStatus("alice.eth")).to.include({ owner: at(2), manager: at(2) });
      expect([await as(2).getAddress("alice.eth"), await as(2).listSubnames("alice.eth")]).to.deep.equal([
        null,
        [],
      ]);
    });

    it("keeps a rented name and all beneath it from the root's owner", async () => {
      await seed(1, "alice.eth");
      await as(1).register("pay.alice.eth", { owner: at(2) });
      await expect(as(0).deleteName("eth")).to.be.rejectedWith("eth holds a registrar");
      await expect(as(0).deleteName("alice.eth")).to.be.rejectedWith("cannot be deleted");
      await expect(as(0).reclaimName("alice.eth", at(0))).to.be.rejectedWith("nobody can take it");
      await expect(as(0).deleteName("pay.alice.eth")).to.be.rejectedWith(
        `Ask ${at(2)}, who owns pay.alice.eth, or ${at(1)}, who owns alice.eth.`,
      );
      await as(1).deleteName("alice.eth", { beneath: true });
      expect(await as(1).getOwner("pay.alice.eth")).to.equal(null);
    });
  });
});
