import { findNodeAtLocation, getNodeValue, type Node, type ParseError, parseTree } from "jsonc-parser";
import { NamesteadError } from "../../src/errors";

/** An account as geth, Besu and Nethermind all write it. */
export interface Account {
  balance: string;
  nonce?: string;
  code?: string;
  storage?: Record<string, string>;
}

/** By address. */
export type Accounts = Record<string, Account>;

type Path = string[];

/** Each is told by its settings: geth's and Besu's, the input of Besu's key generator, and Nethermind's. */
const FORMATS: Array<{ settings: Path; accounts: Path }> = [
  { settings: ["config"], accounts: ["alloc"] },
  { settings: ["genesis", "config"], accounts: ["genesis", "alloc"] },
  { settings: ["params"], accounts: ["accounts"] },
];

/** UTF-8's byte-order mark, read a byte a character. */
const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;

/** With `0x`, in lower case. Files may leave out the prefix, and Besu takes `0x1` for a whole address. */
const plain = (address: string): string => `0x${address.toLowerCase().replace(/^0x/, "").padStart(40, "0")}`;

/** A genesis file or chainspec. It is edited as text, since parsing would round its numbers and lose its layout. */
export class GenesisFile {
  readonly #text: string;
  readonly #root: Node;
  readonly #format: (typeof FORMATS)[number];

  /** `source` is what errors call the file. */
  constructor(
    content: Uint8Array,
    private readonly source: string,
  ) {
    // Latin-1 gives every byte back as it was.
    this.#text = Buffer.from(content).toString("latin1");
    const errors: ParseError[] = [];
    const root = parseTree(this.#text.replace(BYTE_ORDER_MARK, "   "), errors);
    if (!root || errors[0]) {
      const line = this.#text.slice(0, errors[0]?.offset).split("\n").length;
      throw new NamesteadError(`${source} is not valid JSON: see line ${line}.`);
    }
    this.#root = root;

    const format = FORMATS.find(({ settings }) => this.#at(settings)?.type === "object");
    if (!format) {
      throw new NamesteadError(
        `${source} is neither a genesis file, which has "config", nor a chainspec, which has "params".`,
      );
    }
    this.#format = format;
    if ((this.#at(format.accounts)?.type ?? "object") !== "object")
      throw new NamesteadError(`In ${source}, "${format.accounts.join(".")}" is not an object. Make it {}.`);
  }

  get chainId(): number {
    const settings = Object.entries<unknown>(this.#valueAt(this.#format.settings));
    const named = (name: string): unknown => settings.find(([key]) => key.toLowerCase() === name)?.[1];
    // Nethermind takes the network's id where the chain has none.
    const chainId = Number(named("chainid") ?? named("networkid"));
    if (Number.isSafeInteger(chainId) && chainId > 0) return chainId;
    throw new NamesteadError(
      `${this.source} has no chain id. Set "${this.#format.settings.join(".")}.chainId" to a number from 1 to 2^53 - 1.`,
    );
  }

  /** The accounts that the file has, by their address in lower case. */
  get accounts(): Record<string, Partial<Account> | null> {
    const accounts = Object.entries<Partial<Account> | null>(this.#valueAt(this.#format.accounts));
    return Object.fromEntries(accounts.map(([address, account]) => [plain(address), account]));
  }

  /** The file's content with `added` among its accounts. Throws when it has one of those addresses. */
  with(added: Accounts): Buffer {
    const existing = this.accounts;
    const taken = Object.keys(added).filter((address) => plain(address) in existing);
    if (taken.length > 0) {
      throw new NamesteadError(
        `${this.source} already has an account at ${taken.join(", ")}, where ENS must go. Remove it, or start from the file as it was before ENS was added.`,
      );
    }

    const path = this.#format.accounts;
    const accounts = this.#at(path);
    const text = accounts
      ? this.#append(accounts, added)
      : this.#append(this.#at(path.slice(0, -1)) ?? this.#root, { [String(path.at(-1))]: added });
    return Buffer.from(text, "latin1");
  }

  #at(path: Path): Node | undefined {
    return findNodeAtLocation(this.#root, path);
  }

  #valueAt<T>(path: Path): Record<string, T> {
    const node = this.#at(path);
    return node ? getNodeValue(node) : {};
  }

  /** One insertion, after the object's last member, with the file's own indentation and line ends. */
  #append(object: Node, members: object): string {
    const text = this.#text;
    const unit = text.match(/\n([ \t]+)"/)?.[1] ?? "";
    const lineStart = text.lastIndexOf("\n", object.offset) + 1;
    const margin = text.slice(lineStart, object.offset).match(/^[ \t]*/)?.[0] ?? "";
    const last = object.children?.at(-1);

    const inner = JSON.stringify(members, null, unit).slice(1, -1);
    const lines = (last ? `,${inner.trimEnd()}` : inner).split("\n");
    const at = last ? last.offset + last.length : object.offset + 1;
    return text.slice(0, at) + lines.join((text.includes("\r\n") ? "\r\n" : "\n") + margin) + text.slice(at);
  }
}
