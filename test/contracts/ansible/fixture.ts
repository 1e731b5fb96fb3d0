import type { ContractTransactionResponse } from "ethers";
import { ethers } from "hardhat";
import { Ansible__factory } from "../../../typechain-types";

export const KEY = ethers.id("key");
export const OTHER_KEY = ethers.id("other");
export const VOTE_LIFETIME = 7 * 24 * 3600;

const abi = Ansible__factory.createInterface();

export const filled = (size: number, byte = "ab") => `0x${byte.repeat(size)}`;

export const mintQuestion = (account: { address: string }, state: boolean) =>
  ethers.keccak256(abi.encodeFunctionData("setMintState", [account.address, state]));

/** The names of the events of a transaction that reached no other contract, in order. */
export async function eventsOf(sent: Promise<ContractTransactionResponse>) {
  const receipt = await (await sent).wait();
  return receipt!.logs.map((log) => abi.parseLog(log)!.name);
}

/** The owner is the only mint. */
export async function deployed() {
  const signers = await ethers.getSigners();
  const ansible = await new Ansible__factory(signers[0]).deploy();
  return {
    ansible,
    owner: signers[0]!,
    mintA: signers[1]!,
    mintB: signers[2]!,
    mintC: signers[3]!,
    alice: signers[4]!,
    bob: signers[5]!,
  };
}

/** Four mints with the owner, so a majority is three. */
export async function withMints() {
  const context = await deployed();
  for (const mint of [context.mintA, context.mintB, context.mintC]) {
    await context.ansible.setMintState(mint, true);
  }
  return context;
}
