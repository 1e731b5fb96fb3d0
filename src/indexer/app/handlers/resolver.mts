// Any contract can emit these events, with any data. They change only that contract's own records.
import { encodeAbiParameters, type Hex, keccak256, numberToHex, toFunctionSelector } from "viem";
import { revise } from "../history.mjs";
import { nodeOf } from "../node.mjs";
import { emittingResolver, hasOwnAddr, type Resolver, setAddr, setRecord } from "../resolvers.mjs";
import { claimName } from "../reverse-records.mjs";
import { type Ponder, recordEvent, type Scope, scopeOf, ZERO_ADDRESS } from "../scope.mjs";
import { bytesAt, hexOf, isExactly, keyText, storableText } from "../text.mjs";

const COIN_TYPE_ETH = 60n;
const COIN_TYPE_DEFAULT = 1n << 31n;

type EventFields = Omit<Parameters<typeof recordEvent>[1], "subject">;
type Handled = Parameters<typeof scopeOf>[0] & { event: { args: { node: Hex } } };

/** Runs `apply` on the emitter's records for the log's node, and records the event that it returns. */
async function change(
  args: Handled,
  apply: (scope: Scope, resolver: Resolver) => Promise<EventFields | undefined>,
): Promise<void> {
  const scope = scopeOf(args);
  const resolver = await emittingResolver(scope, args.event.args.node);
  const fields = resolver && (await apply(scope, resolver));
  if (resolver && fields) await recordEvent(scope, { ...fields, subject: resolver.id });
}

const unlessEmpty = (hex: string): string | null => (hex === "0x" ? null : hex);

export function handleResolvers(ponder: Ponder): void {
  ponder.on("Resolver:AddrChanged", (args) =>
    change(args, async (scope, resolver) => {
      const { node, a } = args.event.args;
      // Zero is also what a deletion emits, after which the default address answers.
      const inherits = a === ZERO_ADDRESS && resolver.defaultAddr && !(await hasOwnAddr(scope, resolver));
      if (!inherits) await setAddr(scope, resolver, node, a);
      return { kind: "AddrChanged", account: a };
    }),
  );

  ponder.on("Resolver:AddressChanged", (args) =>
    change(args, async (scope, resolver) => {
      const { node, coinType, newAddress } = args.event.args;
      await setRecord(scope, resolver, String(coinType), {
        kind: "coin",
        key: String(coinType),
        value: unlessEmpty(newAddress),
      });

      const address = newAddress.length === 42 ? newAddress : undefined;
      if (coinType === COIN_TYPE_ETH)
        await setAddr(scope, resolver, node, address ?? resolver.defaultAddr ?? ZERO_ADDRESS);
      if (coinType === COIN_TYPE_DEFAULT && (await knowsDefaults(scope))) {
        const revised = await revise(scope, "resolver", resolver, { defaultAddr: address ?? null });
        if (!(await hasOwnAddr(scope, revised))) await setAddr(scope, revised, node, address ?? ZERO_ADDRESS);
      }
      return { kind: "MulticoinAddrChanged", number: coinType, value: newAddress };
    }),
  );

  ponder.on(
    "Resolver:TextChanged(bytes32 indexed node, string indexed indexedKey, string key, string value)",
    (args) =>
      change(args, async (scope, resolver) => {
        const [key, value] = [bytesAt(scope.data, 0), bytesAt(scope.data, 1)];
        if (!key || !value) return undefined;
        await setText(scope, resolver, key, value);
        return { kind: "TextChanged", key: keyText(key), value: storableText(value) };
      }),
  );

  ponder.on("Resolver:TextChanged(bytes32 indexed node, string indexed indexedKey, string key)", (args) =>
    change(args, async (scope, resolver) => {
      const key = bytesAt(scope.data, 0);
      if (!key) return undefined;
      await setText(scope, resolver, key, await askText(scope, args.event.args.node, key));
      return { kind: "TextChanged", key: keyText(key) };
    }),
  );

  ponder.on("Resolver:NameChanged", (args) =>
    change(args, async (scope, resolver) => {
      const bytes = bytesAt(scope.data, 0);
      if (!bytes) return undefined;
      return { kind: "NameChanged", value: await claimName(scope, resolver, bytes) };
    }),
  );

  ponder.on("Resolver:ContenthashChanged", (args) =>
    change(args, async (scope, resolver) => {
      const { hash } = args.event.args;
      await revise(scope, "resolver", resolver, { contentHash: unlessEmpty(hash) });
      return { kind: "ContenthashChanged", value: hash };
    }),
  );

  ponder.on("Resolver:PubkeyChanged", (args) =>
    change(args, async (scope, resolver) => {
      const { x, y } = args.event.args;
      const pubkey = x + y.slice(2);
      await revise(scope, "resolver", resolver, { pubkey: BigInt(pubkey) === 0n ? null : pubkey });
      return { kind: "PubkeyChanged", key: x, value: y };
    }),
  );

  ponder.on("Resolver:InterfaceChanged", (args) =>
    change(args, async (scope, resolver) => {
      const { interfaceID, implementer } = args.event.args;
      await setRecord(scope, resolver, interfaceID, {
        kind: "interface",
        key: interfaceID,
        value: implementer === ZERO_ADDRESS ? null : implementer,
      });
      return { kind: "InterfaceChanged", key: interfaceID, value: implementer };
    }),
  );

  ponder.on("Resolver:VersionChanged", (args) =>
    change(args, async (scope, resolver) => {
      const { node, newVersion } = args.event.args;
      const cleared = await revise(scope, "resolver", resolver, {
        generation: resolver.generation + 1,
        defaultAddr: null,
        contentHash: null,
        pubkey: null,
        name: null,
        nameNode: null,
      });
      await setAddr(scope, cleared, node, ZERO_ADDRESS);
      return { kind: "VersionChanged", number: newVersion };
    }),
  );

  ponder.on("Resolver:ABIChanged", (args) =>
    change(args, async () => ({ kind: "AbiChanged", number: args.event.args.contentType })),
  );

  ponder.on("Resolver:AuthorisationChanged", (args) =>
    change(args, async () => {
      const { owner, target, isAuthorised } = args.event.args;
      return { kind: "AuthorisationChanged", key: owner, value: target, number: isAuthorised ? 1n : 0n };
    }),
  );
}

function setText(scope: Scope, resolver: Resolver, key: Buffer, bytes: Buffer): Promise<void> {
  const value = storableText(bytes);
  return setRecord(scope, resolver, keccak256(key), {
    kind: "text",
    key: keyText(key),
    value: value || null,
    bytes: isExactly(value, bytes) ? null : hexOf(bytes),
  });
}

/** ENS's older resolvers leave the value out of the event. */
async function askText(scope: Scope, node: Hex, key: Buffer): Promise<Buffer> {
  const data =
    toFunctionSelector("text(bytes32,string)") +
    encodeAbiParameters([{ type: "bytes32" }, { type: "bytes" }], [node, hexOf(key)]).slice(2);
  return bytesAt(await askEmitter(scope, data), 0) ?? Buffer.of();
}

/** Older resolvers store a default address, but do not answer with it. Those that do have `hasAddr`. */
async function knowsDefaults(scope: Scope): Promise<boolean> {
  const data =
    toFunctionSelector("supportsInterface(bytes4)") +
    toFunctionSelector("hasAddr(bytes32,uint256)").slice(2).padEnd(64, "0");
  return /^0x0{63}1$/.test(await askEmitter(scope, data));
}

/** The answer at the log's block, or "0x". A node that has pruned that block's state gives today's. */
async function askEmitter({ chain, emitter, now }: Scope, data: string): Promise<string> {
  const askAt = (block: string): Promise<unknown> =>
    nodeOf(chain).request({
      method: "eth_call",
      params: [{ to: emitter, data, gas: numberToHex(5_000_000) }, block],
    });
  const answer = await askAt(numberToHex(now.since))
    .catch(() => askAt("latest"))
    .catch(() => "0x");
  return String(answer);
}
