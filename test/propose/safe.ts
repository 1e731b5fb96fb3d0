import { readFileSync } from "node:fs";
import {
  type BaseWallet,
  Contract,
  ContractFactory,
  concat,
  dataLength,
  solidityPacked,
  ZeroAddress,
} from "ethers";
import type { SafeBatch } from "../../src";
import { devAccount } from "../../src/stack/dev-accounts";

const DELEGATE_CALL = 1;

function artifact(path: string) {
  const name = path.split("/").at(-1);
  return require(`@safe-global/safe-contracts/build/artifacts/contracts/${path}.sol/${name}.json`);
}

export const readBatch = (path: string): SafeBatch => JSON.parse(readFileSync(path, "utf8"));

export type Safe = Awaited<ReturnType<typeof deploySafe>>;

/** A Safe 1.4.1 that holds no coin, and for which accounts 7 and 8 must both sign. `payer` pays for all gas. */
export async function deploySafe(payer: BaseWallet) {
  const deploy = async (path: string, ...args: unknown[]) => {
    const { abi, bytecode } = artifact(path);
    const contract = await new ContractFactory(abi, bytecode, payer).deploy(...args);
    return (await contract.waitForDeployment()) as Contract;
  };
  const multiSend = await deploy("libraries/MultiSendCallOnly");
  const proxy = await deploy("proxies/SafeProxy", (await deploy("SafeL2")).target);
  const safe = new Contract(proxy.target, artifact("SafeL2").abi, payer);
  // A Safe wants its signatures in the order of their addresses.
  const owners = [devAccount(7), devAccount(8)].sort((a, b) =>
    BigInt(a.address) < BigInt(b.address) ? -1 : 1,
  );
  const setup = [
    owners.map(({ address }) => address),
    2,
    ZeroAddress,
    "0x",
    ZeroAddress,
    ZeroAddress,
    0,
    ZeroAddress,
  ];
  await (await safe.getFunction("setup")(...setup)).wait();

  return {
    address: await safe.getAddress(),
    /** As Safe's web app does it: each batch is one transaction, by way of MultiSend. Gives their sizes in bytes. */
    async execute(...batches: SafeBatch[]) {
      const sizes: number[] = [];
      for (const { transactions } of batches) {
        const packed = transactions.map(({ to, value, data }) =>
          solidityPacked(
            ["uint8", "address", "uint256", "uint256", "bytes"],
            [0, to, value, dataLength(data), data],
          ),
        );
        const data = multiSend.interface.encodeFunctionData("multiSend", [concat(packed)]);
        const call = [multiSend.target, 0, data, DELEGATE_CALL, 0, 0, 0, ZeroAddress, ZeroAddress];
        const hash = await safe.getFunction("getTransactionHash")(...call, await safe.getFunction("nonce")());
        const signatures = concat(owners.map(({ signingKey }) => signingKey.sign(hash).serialized));
        const sent = await safe.getFunction("execTransaction")(...call, signatures);
        await sent.wait();
        sizes.push(dataLength(sent.data));
      }
      return sizes;
    },
  };
}
