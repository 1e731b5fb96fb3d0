import { parseAbi } from "viem";

export const registryAbi = parseAbi([
  "event NewOwner(bytes32 indexed node, bytes32 indexed label, address owner)",
  "event Transfer(bytes32 indexed node, address owner)",
  "event NewResolver(bytes32 indexed node, address resolver)",
  "event NewTTL(bytes32 indexed node, uint64 ttl)",
  "event FallbackClosed()",
]);

export const registrarAbi = parseAbi([
  "event NewLabel(bytes32 indexed parent, string label)",
  "event ReverseClaimed(address indexed addr, bytes32 indexed node)",
]);

/** Ours, and the two that only ENS's older resolvers emit. */
export const resolverAbi = parseAbi([
  "event AddrChanged(bytes32 indexed node, address a)",
  "event AddressChanged(bytes32 indexed node, uint256 coinType, bytes newAddress)",
  "event NameChanged(bytes32 indexed node, string name)",
  "event ABIChanged(bytes32 indexed node, uint256 indexed contentType)",
  "event PubkeyChanged(bytes32 indexed node, bytes32 x, bytes32 y)",
  "event TextChanged(bytes32 indexed node, string indexed indexedKey, string key, string value)",
  "event ContenthashChanged(bytes32 indexed node, bytes hash)",
  "event InterfaceChanged(bytes32 indexed node, bytes4 indexed interfaceID, address implementer)",
  "event VersionChanged(bytes32 indexed node, uint64 newVersion)",
  "event NameForAddrChanged(address indexed addr, string name)",
  "event TextChanged(bytes32 indexed node, string indexed indexedKey, string key)",
  "event AuthorisationChanged(bytes32 indexed node, address indexed owner, address indexed target, bool isAuthorised)",
]);

export const ethRegistrarAbi = parseAbi([
  "event NameRegistered(uint256 indexed id, address indexed owner, uint256 expires)",
  "event NameRenewed(uint256 indexed id, uint256 expires)",
  "event Transfer(address indexed from, address indexed to, uint256 indexed tokenId)",
]);

export const ethControllerAbi = parseAbi([
  "event NameRegistered(string label, bytes32 indexed labelhash, address indexed owner, uint256 baseCost, uint256 premium, uint256 expires, bytes32 referrer)",
  "event NameRenewed(string label, bytes32 indexed labelhash, uint256 cost, uint256 expires, bytes32 referrer)",
]);

export const wrapperAbi = parseAbi([
  "event NameWrapped(bytes32 indexed node, bytes name, address owner, uint32 fuses, uint64 expiry)",
  "event NameUnwrapped(bytes32 indexed node, address owner)",
  "event FusesSet(bytes32 indexed node, uint32 fuses)",
  "event ExpiryExtended(bytes32 indexed node, uint64 expiry)",
  "event TransferSingle(address indexed operator, address indexed from, address indexed to, uint256 id, uint256 value)",
  "event TransferBatch(address indexed operator, address indexed from, address indexed to, uint256[] ids, uint256[] values)",
]);

export const ansibleAbi = parseAbi([
  "event ValueSet(address indexed account, bytes32 key, bytes value)",
  "event KeyNamed(bytes32 indexed key, string name)",
  "event MintWrote(address indexed account, bytes32 key, address indexed mint)",
  "event MintCreated(address indexed mint)",
  "event MintRevoked(address indexed mint)",
]);
