import { expect } from "chai";
import { dataLength, id, parseUnits, Transaction, toQuantity } from "ethers";
import { FIFSRegistrar__factory } from "../../src/chain/contracts";
import { startDeployment } from "../support/deployment";
import { mined } from "../support/old-ens";
import { eventually } from "../support/process";
import { type Fault, startProxy } from "../support/proxy";
import { stopAfterEach } from "../support/resources";
import { apply, csv, numbered, refusal, useChain } from "./fixture";

describe("apply, while sending", () => {
  const chain = useChain();
  const started = stopAfterEach();
  const rpc = (method: string, ...params: unknown[]) => chain.anvil.provider.send(method, params);
  const behind = async (fault: Fault) => ({ url: started(await startProxy(chain.anvil.url, fault)).url });
  const refuse = (message: string) => ({ error: { code: -32000, message } });
  const names = (amount: number) =>
    csv("name,address", ...numbered(amount, (i) => `n${i}.test,${chain.address(2)}`));
  const isDone = async (path: string, on = chain) =>
    (await apply(on, 9, path, { dryRun: true })).rows.every(({ action }) => action === "unchanged");

  async function withGasLimit(gas: number) {
    const small = started(await startDeployment());
    await small.anvil.provider.send("evm_setBlockGasLimit", [toQuantity(gas)]);
    await small.anvil.provider.send("evm_mine", []);
    return small;
  }

  it("finishes the rest after an interruption at any transaction", async () => {
    const [a, b, c] = [2, 3, 4].map(chain.address);
    const path = csv(
      "name,owner,text.url",
      `x.y.acme.test,${c},x`,
      `[${id("z").slice(2)}].acme.test,${c},z`,
      `y.acme.test,${b},y`,
      `acme.test,${a},acme`,
    );
    const snapshot = () => rpc("evm_snapshot");
    let clean = await snapshot();
    const { transactions } = await apply(chain, 1, path);
    expect(transactions).to.be.greaterThan(5);

    for (let allowed = 1; allowed < transactions; allowed++) {
      await rpc("evm_revert", clean);
      clean = await snapshot();
      let sent = 0;
      const faulty = await behind(async ({ method }, forward) =>
        method === "eth_sendRawTransaction" && ++sent > allowed ? refuse("shutting down") : forward(),
      );
      await expect(apply(chain, 1, path, faulty)).to.be.rejectedWith("Run it again");
      await apply(chain, 1, path);
      expect(await isDone(path), `after ${allowed} transactions`).to.equal(true);
    }
  });

  it("stops when its signal says so", async () => {
    const stop = new AbortController();
    const path = csv("name", "a.test", "b.a.test");
    const onProgress = (line: string) => line.includes("mined") && stop.abort();
    await expect(apply(chain, 1, path, { signal: stop.signal, onProgress })).to.be.rejectedWith("aborted");
    expect((await apply(chain, 1, path)).counts.create).to.equal(2);
  });

  it("waits for what an interrupted run left in the pool, rather than send it again", async () => {
    await rpc("evm_setAutomine", false);
    const path = names(3);
    const stop = new AbortController();
    const faulty = await behind(async ({ method }, forward) => {
      if (method === "eth_sendRawTransaction") stop.abort();
      return forward();
    });
    await expect(apply(chain, 1, path, { ...faulty, signal: stop.signal })).to.be.rejected;

    const onProgress = (line: string) =>
      line.startsWith("Waiting") && rpc("evm_setAutomine", true).then(() => rpc("evm_mine"));
    expect((await apply(chain, 1, path, { onProgress })).transactions).to.equal(0);
  });

  it("names the one row that someone else took in the meantime", async () => {
    const registrar = FIFSRegistrar__factory.connect(
      chain.manifest.registrars.test!.address,
      chain.anvil.wallet(3),
    );
    let taking: Promise<unknown> | undefined;
    const racing = await behind(async ({ params }, forward) => {
      if (params[0]?.to === registrar.target)
        taking ??= mined(registrar.register(id("n5"), chain.address(3)));
      await taking;
      return forward();
    });
    await expect(apply(chain, 1, names(8), racing)).to.be.rejectedWith(
      `n5.test is owned by ${chain.address(3)}`,
    );
  });

  it("shrinks to a node that caps the size of transactions and the gas of calls", async () => {
    const capped = await behind(async ({ method, params }, forward) => {
      if (method === "eth_sendRawTransaction" && dataLength(params[0]) > 4000)
        return refuse("oversized data");
      if (method !== "eth_call") return forward();
      const call = { ...params[0], gas: toQuantity(Math.min(Number(params[0].gas ?? 400_000), 3_000_000)) };
      return rpc("eth_call", call, "latest").then(
        (result) => ({ result }),
        () => refuse("out of gas"),
      );
    });
    const path = names(120);
    await apply(chain, 1, path, capped);
    expect(await isDone(path)).to.equal(true);
  });

  it("splits a row that no block can hold, and still hands it over", async () => {
    const small = await withGasLimit(600_000);
    const keys = numbered(8, (i) => `text.k${i}`);
    const path = csv(
      `name,owner,${keys}`,
      `big.test,${chain.address(2)},${keys.map(() => "x".repeat(400))}`,
      ...numbered(10, (i) => `n${i}.big.test`),
    );
    await apply(small, 1, path);
    expect(await isDone(path, small)).to.equal(true);
  });

  it("loses no small batch that waits behind full ones", async () => {
    const small = await withGasLimit(3_000_000);
    await small.anvil.provider.send("evm_setAutomine", [false]);
    const path = names(3 * 18 + 1);
    const applying = apply(small, 1, path);
    const waiting = async () => Number((await small.anvil.provider.send("txpool_status", [])).pending);
    await eventually(async () => expect(await waiting()).to.equal(4));

    await small.anvil.provider.send("evm_mine", []);
    expect(await waiting()).to.equal(2);
    await small.anvil.provider.send("evm_mine", []);
    expect((await applying).transactions).to.equal(4);
  });

  it("refuses a chain whose blocks cannot hold one name", async () => {
    expect((await refusal(await withGasLimit(100_000), 1, names(1)))[0]).to.include("too small");
  });

  it("sends nothing when the balance cannot pay for the whole file", async () => {
    await rpc("anvil_setBalance", chain.address(1), toQuantity(parseUnits("0.05")));
    await expect(apply(chain, 1, names(600))).to.be.rejectedWith("too low");
    expect(await chain.anvil.provider.getTransactionCount(chain.address(1))).to.equal(0);
  });

  for (const [gwei, inFlight, title] of [
    ["1", 3, "keeps several transactions in flight"],
    ["500", 1, "sends one at a time while the base fee is high"],
  ] as const) {
    it(title, async () => {
      await rpc("anvil_setNextBlockBaseFeePerGas", toQuantity(parseUnits(gwei, "gwei")));
      await rpc("evm_mine");
      let [waiting, most] = [0, 0];
      const counting = await behind(async ({ method, params }, forward) => {
        const reply = await forward();
        if (method === "eth_getTransactionReceipt" && reply.result) waiting--;
        if (method === "eth_sendRawTransaction") {
          most = Math.max(most, ++waiting);
          expect(Transaction.from(params[0]).gasLimit).to.be.at.most(15_000_000);
        }
        return reply;
      });
      expect((await apply(chain, 1, names(430), counting)).transactions).to.equal(3);
      expect(most).to.equal(inFlight);
    });
  }
});
