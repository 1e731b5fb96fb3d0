import { type ContractTransactionResponse, id, ZeroAddress } from "ethers";
import type { FIFSRegistrar } from "../../../typechain-types";

export const bare = (label: string, owner: string) => ({ label, owner, addr: ZeroAddress, records: [] });

/** Every way to register a name without a resolver. */
export const ways: Record<
  string,
  (fifs: FIFSRegistrar, label: string, owner: string) => Promise<ContractTransactionResponse>
> = {
  register: (fifs, label, owner) => fifs.register(id(label), owner),
  registerLabel: (fifs, label, owner) => fifs.registerLabel(label, owner),
  registerWithRecords: (fifs, label, owner) => fifs.registerWithRecords(bare(label, owner), ZeroAddress, ""),
  registerMany: (fifs, label, owner) => fifs.registerMany([bare(label, owner)], ZeroAddress),
};
