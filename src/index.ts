export { type GenesisOptions, writeGenesis } from "../deploy/genesis/write";
export type { DeployOptions } from "../deploy/options";
export { deployNamestead } from "../deploy/runner";
export {
  InvalidTokenError,
  type TokenClaims,
  type VerifyTokenOptions,
  verifyToken,
} from "./auth/verify-token";
export * from "./chain/contracts";
export { type DeployedContract, type Manifest, parseManifest } from "./chain/manifest";
export { readManifest } from "./chain/manifest-file";
export { RevertError } from "./chain/reverts";
export type { Receipt } from "./chain/send/receipts";
export { createClient, type NamesteadClient } from "./client/client";
export type { ClientOptions } from "./client/context";
export { ensjsChain } from "./client/ensjs";
export type { EnsjsChain } from "./client/ensjs-addresses";
export type { Price } from "./client/eth/price";
export type { SecretStore } from "./client/eth/secrets";
export type { NameStatus } from "./client/eth/tenure";
export { ethersNetwork, ethersProvider, withEns } from "./client/ethers";
export type { ListedName } from "./client/list-names";
export type { RecordKey, Records } from "./client/records/fields";
export type { RegisterOptions } from "./client/register";
export type { RegistrarRole, RegistrarState } from "./client/registrar/read";
export { type SeededName, type SeedOptions, seedEthName } from "./client/seed-eth-name";
export type { TakeBackPlan } from "./client/take-back";
export { type ViemChain, viemChain } from "./client/viem";
export { NamesteadError } from "./errors";
export { type IndexerInfo, listIndexers } from "./indexer/postgres/metadata";
export { InvalidNameError, normalizeName } from "./names/normalize";
export { propose } from "./propose/propose";
export type { SafeBatch } from "./propose/safe-batch";
