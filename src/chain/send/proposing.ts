import type { ContractRunner } from "ethers";

/**
 * Whether what is sent through `runner` goes into a proposal for a multisig, and is mined only on a copy of the
 * chain. Nothing may then be stored or reported as done, no contract can be created, and no time passes.
 */
export const isProposing = ({ provider }: ContractRunner): boolean => !!provider && "proposed" in provider;
