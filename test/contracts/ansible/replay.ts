import { expect } from "chai";
import type { Log } from "ethers";
import { Ansible__factory } from "../../../typechain-types";
import { mintQuestion } from "./fixture";
import type { Access } from "./model";

const abi = Ansible__factory.createInterface();

/** The contract's state as an indexer would know it, from the logs alone. */
export class Replay {
  owner = "";
  values = new Map<string, string>();
  defaults = new Map<string, Access>();
  overrides = new Map<string, Access>();
  mints = new Set<string>();
  private votes = new Map<string, Map<string, number>>();

  apply(log: Log) {
    const { name, args } = abi.parseLog(log)!;
    switch (name) {
      case "ValueSet":
        if (args.value === "0x") return this.values.delete(`${args.account}/${args.key}`);
        return this.values.set(`${args.account}/${args.key}`, args.value);
      case "DefaultMintAccessSet":
        return this.defaults.set(args.account, [args.canWrite, args.canDelete]);
      case "MintAccessSet":
        return this.overrides.set(`${args.account}/${args.mint}`, [args.canWrite, args.canDelete]);
      case "MintAccessCleared":
        return this.overrides.delete(`${args.account}/${args.mint}`);
      case "OwnerChanged":
        this.owner = args.newOwner;
        return;
      case "MintCreated":
        expect(this.mints).not.to.include(args.mint);
        this.votes.delete(mintQuestion({ address: args.mint }, true));
        return this.mints.add(args.mint);
      case "MintRevoked":
        expect(this.mints).to.include(args.mint);
        this.votes.delete(mintQuestion({ address: args.mint }, false));
        for (const votes of this.votes.values()) votes.delete(args.mint);
        return this.mints.delete(args.mint);
      case "VoteCast": {
        const votes = this.votes.get(args.question) ?? new Map();
        return this.votes.set(args.question, votes.set(args.mint, Number(args.expiry)));
      }
      case "VoteWithdrawn":
        return this.votes.get(args.question)!.delete(args.mint);
      case "VotePassed":
        return this.votes.delete(args.question);
    }
  }

  voters(question: string, now: number) {
    return [...(this.votes.get(question) ?? [])].filter(([, expiry]) => now < expiry).map(([mint]) => mint);
  }
}
