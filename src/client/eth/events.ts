import { AbiCoder, type Interface, id, type Result } from "ethers";
import { connectEth } from "../../chain/eth";
import { type Log, type LogFilter, readLogs, streamLogs } from "../../chain/logs";
import type { EthContractName } from "../../chain/manifest";
import { nullIfZero } from "../../names/address";
import { labelhash, namehash, splitName } from "../../names/hash";
import { dnsLabels, exactText, firstText } from "../../names/text";
import type { Change } from "../records/changes";
import type { Reader } from "../survey/read-many";
import { fusesIn } from "./fuse-names";
import { TOKEN_TRANSFER } from "./status";
import { isRented } from "./tenure";
import { showCoins, showTime } from "./units";

const SOLD = id("NameRegistered(string,bytes32,address,uint256,uint256,uint256,bytes32)");
const WRAPPED = id("NameWrapped(bytes32,bytes,address,uint32,uint64)");

type Readers = Record<string, (args: Result) => Change["values"]>;

const time = (seconds: bigint): string | null => (seconds === 0n ? null : showTime(Number(seconds)));
const fuses = (bits: bigint): string | null => fusesIn(Number(bits)).join(" ") || null;

const IN_REGISTRAR: Readers = {
  NameRegistered: ({ expires }) => ({ expiry: time(expires) }),
  NameRenewed: ({ expires }) => ({ expiry: time(expires) }),
  Transfer: ({ to }) => ({ registrant: nullIfZero(to) }),
};

const IN_CONTROLLER: Readers = {
  NameRegistered: ({ baseCost, premium }) => ({ paid: showCoins(baseCost + premium) }),
  NameRenewed: ({ cost }) => ({ paid: showCoins(cost) }),
};

const IN_WRAPPER: Readers = {
  NameWrapped: (args) => ({ wrapped: "true", fuses: fuses(args.fuses), wrappedUntil: time(args.expiry) }),
  NameUnwrapped: () => ({ wrapped: "false" }),
  FusesSet: (args) => ({ fuses: fuses(args.fuses) }),
  ExpiryExtended: ({ expiry }) => ({ wrappedUntil: time(expiry) }),
  TransferSingle: ({ to }) => ({ holder: nullIfZero(to) }),
  TransferBatch: ({ to }) => ({ holder: nullIfZero(to) }),
};

async function logsOf(
  { manifest, rpc }: Reader,
  name: EthContractName,
  topics: LogFilter["topics"],
): Promise<Log[]> {
  const contract = manifest.contracts[name];
  return contract
    ? readLogs(rpc, { address: contract.address, fromBlock: contract.blockNumber, topics })
    : [];
}

/** What the registrar, the controller and the wrapper did to `name`. */
export async function readTokenChanges(
  reader: Reader,
  name: string,
): Promise<Array<Log & { change: Change }>> {
  const eth = connectEth(reader.manifest, reader.rpc);
  if (!eth) return [];
  const [node, tokenId] = [namehash(name), labelhash(splitName(name).label)];
  const [registrar, controller, wrapper] = [
    eth.registrar.interface,
    eth.controller.interface,
    eth.wrapper.interface,
  ];

  const inWrapper = await logsOf(reader, "NameWrapper", [null, node]);
  // A transfer's ids are not indexed, so all are read, but only for a name that has been wrapped.
  if (inWrapper.length > 0) {
    const transfers = [
      wrapper.getEvent("TransferSingle").topicHash,
      wrapper.getEvent("TransferBatch").topicHash,
    ];
    for (const log of await logsOf(reader, "NameWrapper", [transfers])) {
      const { id: one, ids = [one] } = wrapper.parseLog(log)?.args.toObject() ?? {};
      if (ids.includes(BigInt(node))) inWrapper.push(log);
    }
  }
  const changes = withChanges(inWrapper, wrapper, IN_WRAPPER);
  if (!isRented(reader.manifest, name)) return changes;

  const [leases, transfers, payments] = await Promise.all([
    logsOf(reader, "BaseRegistrarImplementation", [null, tokenId]),
    logsOf(reader, "BaseRegistrarImplementation", [TOKEN_TRANSFER, null, null, tokenId]),
    logsOf(reader, "ETHRegistrarController", [null, tokenId]),
  ]);
  return [
    ...changes,
    ...withChanges([...leases, ...transfers], registrar, IN_REGISTRAR),
    ...withChanges(payments, controller, IN_CONTROLLER),
  ];
}

function withChanges(
  logs: readonly Log[],
  abi: Interface,
  readers: Readers,
): Array<Log & { change: Change }> {
  return logs.flatMap((log) => {
    const event = abi.parseLog(log);
    const values = event && readers[event.name]?.(event.args);
    return values ? { ...log, change: { event: event.name, values } } : [];
  });
}

/** The labels that names were sold or wrapped with. They are anyone's words, to be checked against a hash. */
export async function* readTokenLabels({ manifest, rpc }: Reader): AsyncGenerator<string> {
  const stream = (name: EthContractName, event: string): AsyncIterable<Log> | Log[] => {
    const contract = manifest.contracts[name];
    return contract
      ? streamLogs(rpc, { address: contract.address, fromBlock: contract.blockNumber, topics: [event] })
      : [];
  };
  for await (const { data } of stream("ETHRegistrarController", SOLD)) yield firstText(data) ?? "";
  for await (const { data } of stream("NameWrapper", WRAPPED))
    for (const label of dnsLabels(AbiCoder.defaultAbiCoder().decode(["bytes"], data)[0]))
      yield exactText(label) ?? "";
}
