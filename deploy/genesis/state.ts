import { getAddress, id, JsonRpcSigner, toBeHex, toQuantity } from "ethers";
import { encodeGenesisRecord, type GenesisRecord, RECORD_ADDRESS } from "../../src/chain/genesis-record";
import type { Slot } from "../../src/chain/manifest";
import type { RawLog } from "../../src/chain/receipt-logs";
import type { Rpc } from "../../src/chain/rpc";
import { UsageError } from "../../src/errors";
import { addressInWord } from "../../src/names/address";
import { dumpState, launchAnvil } from "../../src/stack/anvil";
import type { DeployOptions } from "../options";
import { runDeployment } from "../runner";
import { type Addressing, PUBLIC_ADDRESSES, publicAddressOf } from "../well-known/addresses";
import type { Account, Accounts, GenesisFile } from "./file";

export interface GenesisState {
  accounts: Accounts;
  manifest: GenesisRecord["manifest"];
}

type DumpedAccounts = Record<string, { nonce: number; code: string; storage: Record<string, string> }>;

const word = (value: string): string => toBeHex(`0x0${value.replace(/^0x/, "")}`, 32);

/** An ordinary creation would use up nonces of the owner, whose account the file must keep as it is. */
function genesisAddressOf(slot: Slot): string {
  const name = "contract" in slot ? `contract.${slot.contract}` : `registrar.${slot.registrar}`;
  return publicAddressOf(slot) ?? addressInWord(id(`namestead.${name}`));
}

/** Runs the deployment as `owner` on a chain of its own, and returns the contracts that it leaves there. */
export async function deriveState(
  file: GenesisFile,
  options: DeployOptions & { owner: string },
  addressing: Addressing = genesisAddressOf,
): Promise<GenesisState> {
  const { owner, oldRegistry } = options;
  if ([RECORD_ADDRESS, ...Object.values(PUBLIC_ADDRESSES)].includes(owner))
    throw new UsageError(`Bad owner: ${owner} is where one of the contracts goes.`);

  const anvil = await launchAnvil(0, ["--chain-id", String(file.chainId), "--accounts", "0"]);
  const { provider } = anvil;
  try {
    await provider.send("anvil_impersonateAccount", [owner]);
    await provider.send("anvil_setBalance", [owner, toQuantity(2n ** 128n)]);
    if (oldRegistry) await loadContracts(provider, file);
    const before = await readContracts(provider);

    const deployed = await runDeployment(new JsonRpcSigner(provider, owner), options, addressing);
    const accounts = Object.fromEntries(
      Object.entries(await readContracts(provider)).filter(([address]) => !(address in before)),
    );
    const { chainId: _, genesisHash: __, ...manifest } = deployed.manifest;
    for (const contract of [manifest.contracts, manifest.registrars].flatMap(Object.values))
      contract.blockNumber = 0;

    const emitted: RawLog[] = await provider.send("eth_getLogs", [{ fromBlock: "0x0" }]);
    const logs = emitted.map(({ address, topics, data }) => ({ address, topics, data }));
    const code = encodeGenesisRecord({ deployer: owner, manifest, logs });
    return { accounts: { ...accounts, [RECORD_ADDRESS]: { balance: "0x0", nonce: "0x1", code } }, manifest };
  } finally {
    await anvil.stop();
  }
}

/** An old registry must be among the file's contracts, and may call the others. */
async function loadContracts(rpc: Rpc, file: GenesisFile): Promise<void> {
  for (const [address, account] of Object.entries(file.accounts)) {
    if (!account?.code) continue;
    await rpc.send("anvil_setCode", [address, account.code]);
    for (const [slot, value] of Object.entries(account.storage ?? {}))
      await rpc.send("anvil_setStorageAt", [address, word(slot), word(value)]);
  }
}

/** Every account that has code, in an order that does not change. */
export async function readContracts(rpc: Rpc): Promise<Accounts> {
  const { accounts } = JSON.parse(String(await dumpState(rpc))) as { accounts: DumpedAccounts };
  const contracts = Object.entries(accounts)
    .filter(([, { code }]) => code !== "0x")
    .sort(byKey)
    .map(([address, { nonce, code, storage }]): [string, Account] => {
      const slots = Object.entries(storage)
        .filter(([, value]) => BigInt(value) !== 0n)
        .map(([slot, value]): [string, string] => [word(slot), word(value)]);
      const kept = slots.length > 0 && { storage: Object.fromEntries(slots.sort(byKey)) };
      return [getAddress(address), { balance: "0x0", nonce: toQuantity(nonce), code, ...kept }];
    });
  return Object.fromEntries(contracts);
}

const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);
