import { expect } from "chai";
import {
  type ContractTransaction,
  concat,
  id,
  parseEther,
  parseUnits,
  toQuantity,
  type Wallet,
} from "ethers";
import { type Ansible, Ansible__factory } from "../../../typechain-types";
import { type Anvil, startAnvil } from "../../support/anvil";
import { filled, KEY } from "./fixture";
import { deployWriter } from "./writer";

const GAS_RESERVE = 65_000;
const SIZES = [1, 31, 32, 96, 97, 1000, 4096];
const keys = (count: number) => Array.from({ length: count }, (_, index) => id(`key ${index}`));

/** Gives each test of the enclosing suite an unfunded Ansible, on a node started with `args`. */
function onAnvil(args: string[], gasPrice: bigint) {
  let node: Anvil;
  let snapshot: string;
  const chain = {
    ansible: undefined as unknown as Ansible,
    sender: undefined as unknown as Wallet,
    rpc: (method: string, ...params: unknown[]) => node.provider.send(method, params),
    fund: () => chain.rpc("anvil_setBalance", chain.ansible.target, toQuantity(parseEther("100"))),

    /** Without a price, as ethers asks, unless the transaction names one. */
    estimate: (transaction: ContractTransaction) => chain.sender.estimateGas(transaction),

    /** The refund is read from the balance, so that it does not rest on the contract's own account of it. */
    async send(transaction: ContractTransaction, gasLimit?: bigint) {
      gasLimit ??= await chain.estimate(transaction);
      const before = await node.provider.getBalance(chain.ansible);
      const sent = await chain.sender.sendTransaction({ ...transaction, gasLimit, gasPrice, type: 0 });
      const receipt = await minedReceipt(sent.hash);
      expect(receipt.status, "status").to.equal(1);
      return {
        hash: sent.hash,
        cost: receipt.gasUsed * gasPrice,
        refund: before - (await node.provider.getBalance(chain.ansible)),
        events: receipt.logs.map((log) => chain.ansible.interface.parseLog(log)!.name),
      };
    },
    set: (value: string) => chain.ansible.set.populateTransaction(chain.sender, KEY, value),
  };

  /** Unlike `wait`, this gives the receipt of a failed transaction too, and does not wait for a poll. */
  async function minedReceipt(hash: string) {
    for (;;) {
      const receipt = await node.provider.getTransactionReceipt(hash);
      if (receipt) return receipt;
    }
  }

  before(async () => {
    node = await startAnvil(...args);
    chain.sender = node.wallet(0);
    chain.ansible = await new Ansible__factory(chain.sender).deploy({ gasPrice });
    await chain.ansible.waitForDeployment();
    // Caps that never bind, so that they cannot hide a refund that is too large.
    const cap = parseEther("100");
    const limits = { maxGasPrice: parseUnits("10", "gwei"), senderCap: cap, totalCap: cap, period: 86_400 };
    await chain.send(await chain.ansible.setFaucetLimits.populateTransaction(limits));
  });
  beforeEach(async () => {
    snapshot = await chain.rpc("evm_snapshot");
  });
  afterEach(() => chain.rpc("evm_revert", snapshot));
  after(() => node.stop());
  return chain;
}

for (const [fork, args] of [
  ["Berlin", ["--hardfork", "berlin"]],
  ["the default fork", []],
] as const) {
  describe(`Ansible: faucet on Anvil, ${fork}`, () => {
    const gasPrice = parseUnits("2", "gwei");
    const chain = onAnvil([...args, "--steps-tracing"], gasPrice);

    async function expectFairRefund(transaction: ContractTransaction) {
      const { refund, cost } = await chain.send(transaction);
      expect(refund).to.be.within(1n, cost);
      return Number(refund) / Number(cost);
    }

    describe("a write with exactly the node's estimate", () => {
      for (const size of [20, 4096]) {
        it(`of ${size} bytes succeeds when the faucet is empty`, async () => {
          expect((await chain.send(await chain.set(filled(size)))).events).to.eql(["ValueSet", "FaucetDry"]);
        });

        it(`of ${size} bytes is refunded, whether or not the estimate named a price`, async () => {
          await chain.fund();
          for (const price of [{}, { gasPrice }]) {
            const { events } = await chain.send({ ...(await chain.set(filled(size))), ...price });
            expect(events).to.eql(["ValueSet", "Refunded"]);
          }
        });

        it(`of ${size} bytes is refunded when funds arrive after the estimate`, async () => {
          const write = await chain.set(filled(size));
          const estimate = await chain.estimate(write);
          await chain.fund();
          expect((await chain.send(write, estimate)).events).to.eql(["ValueSet", "Refunded"]);
        });
      }

      for (const calls of [1, 2, 20]) {
        for (const funded of [false, true]) {
          it(`succeeds from a contract that writes ${calls} of its keys, the faucet ${funded ? "funded" : "empty"}`, async () => {
            const writer = await deployWriter(chain.sender, chain.ansible);
            if (funded) await chain.fund();
            const write = await writer.setEach.populateTransaction(keys(calls), Array(calls).fill("0x01"));
            const each = ["ValueSet", funded ? "Refunded" : "FaucetDry"];
            expect((await chain.send(write)).events).to.eql(Array(calls).fill(each).flat());
          });
        }
      }

      it("from a contract is refunded when funds arrive after the estimate", async () => {
        const writer = await deployWriter(chain.sender, chain.ansible);
        const write = await writer.setEach.populateTransaction([KEY], ["0x01"]);
        const estimate = await chain.estimate(write);
        await chain.fund();
        expect((await chain.send(write, estimate)).events).to.eql(["ValueSet", "Refunded"]);
      });
    });

    describe("a refund is no more than the transaction cost", () => {
      beforeEach(() => chain.fund());

      for (const size of SIZES) {
        it(`when a ${size}-byte value is written, repeated, overwritten and deleted`, async () => {
          for (const next of [filled(size), filled(size, "00"), "0x01", filled(96), filled(97), "0x"]) {
            await expectFairRefund(await chain.set(filled(size)));
            await expectFairRefund(await chain.set(next));
          }
          await expectFairRefund(await chain.set(filled(size, "00")));
          const removal = await chain.ansible.remove.populateTransaction(chain.sender, KEY);
          await expectFairRefund(removal);
          await expectFairRefund(removal);
        });
      }

      const zeros = filled(96, "00");
      for (const [what, cycle] of [
        ["sets and deletes one slot", ["0x01", "0x"]],
        ["sets and deletes four slots", [filled(96), "0x"]],
        ["sets and deletes a long value", [filled(97), "0x"]],
        ["changes and restores one slot", ["0x01", "0x02"]],
        ["zeroes and restores four slots", [zeros, filled(96)]],
        ["grows and shrinks a value", [filled(96), "0x01"]],
        ["moves a value out of storage and back", [filled(97), filled(96)]],
      ] as const) {
        it(`when a batch, or a contract, ${what} again and again`, async () => {
          const writer = await deployWriter(chain.sender, chain.ansible);
          const values = Array(10).fill(cycle).flat();
          const sameKey = values.map(() => KEY);
          // The second round starts from the first one's value, which earns other rebates.
          for (let round = 0; round < 2; round++) {
            await expectFairRefund(
              await chain.ansible.setMany.populateTransaction(chain.sender, sameKey, values),
            );
            await expectFairRefund(await writer.setEach.populateTransaction(sameKey, values));
          }
        });
      }

      it("when a batch, or a contract, clears many keys", async () => {
        const writer = await deployWriter(chain.sender, chain.ansible);
        for (const value of [filled(96), zeros, filled(96), "0x"]) {
          const values = Array(20).fill(value);
          await expectFairRefund(
            await chain.ansible.setMany.populateTransaction(chain.sender, keys(20), values),
          );
          await expectFairRefund(await writer.setEach.populateTransaction(keys(20), values));
        }
      });
    });

    it("pays back most of a typical write", async () => {
      await chain.fund();
      await chain.send(await chain.ansible.set.populateTransaction(chain.sender, id("earlier"), "0x01"));
      const shares = [];
      for (const value of [filled(20), filled(20, "cd"), filled(4096)]) {
        shares.push(await expectFairRefund(await chain.set(value)));
      }
      expect(Math.min(...shares)).to.be.above(0.7);
    });

    it("reserves enough for the dearest refund: the first ever, paid to a contract", async () => {
      const writer = await deployWriter(chain.sender, chain.ansible);
      await chain.fund();
      const { hash, refund } = await chain.send(await writer.setEach.populateTransaction([KEY], ["0x01"]));
      const trace = await chain.rpc("debug_traceTransaction", hash, {
        disableStack: true,
        disableStorage: true,
      });
      const steps = (trace.structLogs as { op: string; gas: number; depth: number }[]).filter(
        (step) => step.depth === 2,
      );
      // The first reading of the gas starts the meter, and the second is the check of the reserve.
      const check = steps.filter((step) => step.op === "GAS")[1]!;
      // A recipient may use up its stipend, of which this one hands nearly all back.
      const dearest = check.gas - steps.at(-1)!.gas + 2300;
      expect(refund).to.be.above(0);
      expect(dearest).to.be.within(GAS_RESERVE * 0.8, GAS_RESERVE);
    });
  });
}

describe("Ansible: faucet on Anvil, for an account with code", () => {
  const chain = onAnvil([], parseUnits("2", "gwei"));

  it("refunds no more than the cost when the account makes many calls in its own transaction", async () => {
    const writer = await deployWriter(chain.sender, chain.ansible);
    // An EIP-7702 delegation, which makes the sender run the writer's code.
    await chain.rpc("anvil_setCode", chain.sender.address, concat(["0xef0100", await writer.getAddress()]));
    await chain.fund();
    const write = await writer.setEach.populateTransaction(Array(20).fill(KEY), Array(20).fill("0x01"));
    const { refund, cost } = await chain.send({ ...write, to: chain.sender.address });
    expect(refund).to.be.within(1n, cost);
  });
});

describe("Ansible: faucet on Anvil, with free gas", () => {
  const chain = onAnvil(["--gas-price", "0", "--base-fee", "0", "--disable-min-priority-fee"], 0n);

  for (const funded of [false, true]) {
    it(`owes nothing to a sender with no balance when it is ${funded ? "funded" : "empty"}`, async () => {
      if (funded) await chain.fund();
      await chain.rpc("anvil_setBalance", chain.sender.address, "0x0");
      const { events, refund } = await chain.send(await chain.set("0x01"));
      expect(events).to.eql(["ValueSet"]);
      expect(refund).to.equal(0);
    });

    it(`owes nothing to a contract when it is ${funded ? "funded" : "empty"}`, async () => {
      const writer = await deployWriter(chain.sender, chain.ansible);
      if (funded) await chain.fund();
      const write = await writer.setEach.populateTransaction(keys(2), ["0x01", "0x02"]);
      expect((await chain.send(write)).events).to.eql(["ValueSet", "ValueSet"]);
    });
  }
});
