import { ZeroAddress } from "ethers";
import { VOTE_LIFETIME } from "./fixture";

export type Access = [canWrite: boolean, canDelete: boolean];

/** The rules of the store and of mint votes, stated plainly. A method that returns false is a refusal. */
export class Model {
  /** By `account/key`. */
  values = new Map<string, string>();
  defaults = new Map<string, Access>();
  /** By `account/mint`. */
  overrides = new Map<string, Access>();
  mints = new Set<string>();
  /** By `candidate/state`: when each mint's vote expires. */
  votes = new Map<string, Map<string, number>>();
  /** Every question that has had a vote, decided ones too. */
  asked = new Set<string>();
  /** By question: when a majority last passed it, and the mints that know of that. */
  private passed = new Map<string, { at: number; aware: Set<string> }>();
  now = 0;
  private ownerIsAppointed = false;

  constructor(public owner: string) {
    this.mints.add(owner);
  }

  write(caller: string, account: string, entries: [key: string, value: string][]) {
    const [canWrite, canDelete] = this.access(account, caller);
    const allowed = (value: string) =>
      value.length <= 2 + 2 * 4096 &&
      (caller === account || (this.mints.has(caller) && (value === "0x" ? canDelete : canWrite)));
    if (!entries.every(([, value]) => allowed(value))) return false;

    for (const [key, value] of entries) {
      if (value === "0x") this.values.delete(`${account}/${key}`);
      else this.values.set(`${account}/${key}`, value);
    }
    return true;
  }

  access(account: string, mint: string): Access {
    return this.overrides.get(`${account}/${mint}`) ?? this.defaults.get(account) ?? [true, true];
  }

  setMintState(caller: string, account: string, state: boolean) {
    if (!this.mints.has(caller) || account === ZeroAddress) return false;
    if (account === this.owner) {
      if (state && caller === account) this.ownerIsAppointed = true;
      return state;
    }
    if (this.mints.has(account) === state) return true;
    if (!state && this.mints.size === 1) return false;

    if (caller !== this.owner && caller !== account) {
      const question = `${account}/${state}`;
      this.asked.add(question);
      const passed = this.passed.get(question);
      const isLate = passed && this.now < passed.at + VOTE_LIFETIME && !passed.aware.has(caller);
      passed?.aware.add(caller);
      if (isLate) return true;

      const votes = this.votes.get(question) ?? new Map();
      this.votes.set(question, votes.set(caller, this.now + VOTE_LIFETIME));
      if (this.voters(question).length <= this.mints.size / 2) return true;
      this.passed.set(question, { at: this.now, aware: new Set(this.voters(question)) });
    }
    this.settle(account, state);
    return true;
  }

  withdrawVote(caller: string, question: string) {
    return this.voters(question).includes(caller) && this.votes.get(question)!.delete(caller);
  }

  changeOwner(caller: string, newOwner: string) {
    if (caller !== this.owner) return false;
    if (newOwner === caller) return true;
    if (newOwner === ZeroAddress && !this.ownerIsAppointed && this.mints.size === 1) return false;

    const wasMint = this.mints.has(newOwner);
    if (newOwner !== ZeroAddress && !wasMint) this.settle(newOwner, true);
    if (!this.ownerIsAppointed) this.settle(caller, false);
    this.owner = newOwner;
    this.ownerIsAppointed = wasMint;
    return true;
  }

  voters(question: string) {
    return [...(this.votes.get(question) ?? [])]
      .filter(([, expiry]) => this.now < expiry)
      .map(([mint]) => mint);
  }

  private settle(account: string, state: boolean) {
    this.votes.delete(`${account}/${state}`);
    if (state) {
      this.mints.add(account);
    } else {
      this.mints.delete(account);
      for (const votes of this.votes.values()) votes.delete(account);
      for (const { aware } of this.passed.values()) aware.delete(account);
    }
  }
}
