// Hardhat's config loads this before the contracts are compiled, so it must import none of them.

/** The names that resolve to a deployment's own contracts. */
export const SERVICE_NAMES = { resolver: "PublicResolver", ansible: "Ansible" } as const;
