// The compiler's settings, for Hardhat and for `npm start`, which compiles without it.
const compilerFor = (evmVersion, runs = 1_000_000, viaIR = false) => ({
  version: "0.8.30",
  settings: { evmVersion, ...(viaIR && { viaIR }), optimizer: { enabled: true, runs } },
});

module.exports = {
  // Private chains lag behind forks, and PUSH0 or MCOPY fails there.
  compilers: [compilerFor("berlin")],
  overrides: {
    // Only the IR pipeline inlines the fields of an entry, which keeps each call under ENS's gas.
    "contracts/registry/ENSRegistry.sol": compilerFor("berlin", 1_000_000, true),
    "contracts/registry/ENSRegistryWithFallback.sol": compilerFor("berlin", 1_000_000, true),
    // London adds only BASEFEE, which one function needs. The contract runs on Berlin all the same.
    "contracts/utils/Multicall3.sol": compilerFor("london"),
    // At more runs it would not fit the block of 4.7 million gas that many private chains have.
    "contracts/resolvers/UniversalResolver.sol": compilerFor("berlin", 1_000),
    // At a million runs it would pass the limit of 24,576 bytes.
    "contracts/eth/wrapper/NameWrapper.sol": compilerFor("berlin", 5_000),
  },
};
