import * as ensjs from "@ensdomains/ensjs/contracts";
import { expect } from "chai";
import { Fragment, type JsonFragment } from "ethers";
import { abis } from "../../../src";

/** The prefix of ensjs's ABI snippets for each contract. */
const PREFIXES = {
  BaseRegistrarImplementation: "baseRegistrar",
  ETHRegistrarController: "ethRegistrarController",
  BulkRenewal: "bulkRenewal",
  NameWrapper: "nameWrapper",
} as const;

/** What ensjs does not use, and indexers of ENS are configured with. */
const EVENTS: Record<string, string[]> = {
  BaseRegistrarImplementation: [
    "event NameRegistered(uint256 indexed, address indexed, uint256)",
    "event NameRenewed(uint256 indexed, uint256)",
    "event Transfer(address indexed, address indexed, uint256 indexed)",
  ],
  ETHRegistrarController: ["event NameRenewed(string, bytes32 indexed, uint256, uint256, bytes32)"],
  NameWrapper: [
    "event NameWrapped(bytes32 indexed, bytes, address, uint32, uint64)",
    "event NameUnwrapped(bytes32 indexed, address)",
    "event FusesSet(bytes32 indexed, uint32)",
    "event ExpiryExtended(bytes32 indexed, uint64)",
  ],
};

const signatureOf = (fragment: JsonFragment | string) => Fragment.from(fragment).format("minimal");

describe("the ABIs of .eth", () => {
  for (const [contract, prefix] of Object.entries(PREFIXES)) {
    it(`${contract} has every function, event and error that ensjs knows`, () => {
      const snippets = Object.entries(ensjs).filter(([name]) => name.startsWith(prefix));
      const expected = snippets.flatMap(([, snippet]) => snippet as JsonFragment[]);
      const ours = abis[contract as keyof typeof PREFIXES].filter(({ type }) => type !== "constructor");
      expect(expected).not.to.be.empty;
      expect(ours.map(signatureOf)).to.include.members(
        [...expected, ...(EVENTS[contract] ?? [])].map(signatureOf),
      );
    });
  }
});
