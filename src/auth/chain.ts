import { UniversalResolver__factory } from "../chain/contracts";
import type { Manifest } from "../chain/manifest";
import { NodeUnreachableError } from "../chain/node";
import { readQuantity } from "../chain/rpc";
import { getPrimaryName } from "../client/primary-name";
import { OutageLog } from "../outage-log";
import { findAcceptedHash } from "./contract-signature";
import { ImpatientRpc } from "./impatient-rpc";

const GATEWAY_DEADLINE_MS = 2_000;

export interface ChainOptions {
  rpcUrl: string;
  /** Without it there are no names, but contract accounts still log in. It is read at each use. */
  manifest?: Manifest | undefined;
}

/** What logins ask of the chain. It connects when it is first asked, and never takes long. */
export class LoginChain {
  readonly #rpc: ImpatientRpc;
  readonly #mismatch: OutageLog;
  #id: number | undefined;
  #isConfirmed = false;

  constructor(
    private readonly options: ChainOptions,
    log: (line: string) => void,
    private readonly gateways: readonly string[] = [],
  ) {
    this.#rpc = new ImpatientRpc(options.rpcUrl, log);
    this.#mismatch = new OutageLog("The node", log);
    this.#id = options.manifest?.chainId;
  }

  /** Undefined when there is no manifest, and the node has yet to answer. */
  async id(): Promise<number | undefined> {
    if (this.#id === undefined) await this.#confirm().catch(() => {});
    return this.#id;
  }

  /** Null when there is none, and also when the lookup fails: a name is never worth a login. */
  async primaryName(address: string): Promise<string | null> {
    const { manifest } = this.options;
    if (!manifest) return null;
    try {
      await this.#confirm();
      const universalResolver = UniversalResolver__factory.connect(
        manifest.contracts.UniversalResolver.address,
      );
      return await getPrimaryName(
        {
          universalResolver,
          manifest,
          rpc: this.#rpc,
          gateways: this.gateways,
          gatewayTimeoutMs: GATEWAY_DEADLINE_MS,
        },
        address,
      );
    } catch {
      return null;
    }
  }

  /** Which of `hashes` the contract account says it signed. Throws when the chain cannot be asked. */
  async findAcceptedHash(account: string, hashes: string[], signature: string): Promise<string | undefined> {
    await this.#confirm();
    return findAcceptedHash(this.#rpc, account, hashes, signature);
  }

  close(): void {
    this.#rpc.close();
  }

  /** On another chain, the same addresses hold other contracts, with other owners. */
  async #confirm(): Promise<void> {
    if (this.#isConfirmed) return;
    const actual = Number(await readQuantity(this.#rpc, "eth_chainId"));
    this.#id ??= actual;
    this.#isConfirmed = actual === this.#id;
    if (this.#isConfirmed) return this.#mismatch.up();

    const problem = `is on chain ${actual}, but the manifest is for chain ${this.#id}. Logins do not use it.`;
    this.#mismatch.down(problem);
    throw new NodeUnreachableError(`The node ${problem}`);
  }
}
