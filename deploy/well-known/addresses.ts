import type { DraftManifest, Slot } from "../../src/chain/manifest";

export const PUBLIC_REGISTRY = "0x00000000000C2E074eC69A0dFb2997BA6C7d2e1e";

/** Where Ethereum has each contract, by its name in the manifest. Many clients have these built in. */
export const PUBLIC_ADDRESSES: Readonly<Record<string, string>> = {
  ENSRegistry: PUBLIC_REGISTRY,
  UniversalResolver: "0xeEeEEEeE14D718C2B47D9923Deab1335E144EeEe",
  Multicall3: "0xcA11bde05977b3631167028862bE2a173976CA11",
  PublicResolver: "0xF29100983E058B709F3D539b0c765937B804AC15",
  ReverseRegistrar: "0xa58E81fe9b61B5c3fE2AFD33CF304c454AbFc7Cb",
  DefaultReverseRegistrar: "0x283F227c4Bd38ecE252C4Ae7ECE650B0e913f1f9",
  BaseRegistrarImplementation: "0x57f1887a8BF19b14fC0dF6Fd9B2acc9Af147eA85",
  ETHRegistrarController: "0x59E16fcCd424Cc24e280Be16E11Bcd56fb0CE547",
  NameWrapper: "0xD4416b13d2b3a9aBae7AcD5D6C2BbDBE25686401",
  BulkRenewal: "0xc649947a460B135e6B9a70Ee2FB429aDBB529290",
};

/** The address that a new contract must have, or undefined when an ordinary creation will do. */
export type Addressing = (slot: Slot) => string | undefined;

export const publicAddressOf: Addressing = (slot) =>
  "contract" in slot ? PUBLIC_ADDRESSES[slot.contract] : undefined;

export const isWellKnown = ({ contracts }: Pick<DraftManifest, "contracts">): boolean =>
  contracts.ENSRegistry?.address === PUBLIC_REGISTRY;
