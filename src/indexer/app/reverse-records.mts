import { revise } from "./history.mjs";
import { childNode, isShowable, labelhash, learnLabel, ROOT_NODE } from "./labels.mjs";
import type { Resolver } from "./resolvers.mjs";
import type { Scope } from "./scope.mjs";
import { storableText } from "./text.mjs";

/** What the UniversalResolver takes for a name. A label of more bytes can be registered, but only by its hash. */
const MAX_CLAIM_BYTES = 10_000;
const MAX_CLAIM_LABELS = 128;
const MAX_LABEL_BYTES = 255;

/** Stores the name that a reverse record claims, with its node if it can be a primary name, and returns it. */
export async function claimName(scope: Scope, resolver: Resolver, bytes: Buffer): Promise<string> {
  const name = storableText(bytes);
  const labels = name.split(".");
  for (const label of new Set(labels)) await learnLabel(scope, label);

  const isName =
    bytes.length <= MAX_CLAIM_BYTES &&
    labels.length <= MAX_CLAIM_LABELS &&
    labels.every((label) => Buffer.byteLength(label) <= MAX_LABEL_BYTES && isShowable(label));
  const nameNode = isName
    ? labels.reduceRight((parent, label) => childNode(parent, labelhash(label)), ROOT_NODE)
    : null;
  await revise(scope, "resolver", resolver, { name: name || null, nameNode });
  return name;
}
