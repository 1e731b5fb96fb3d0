import { getAddress, ZeroAddress } from "ethers";
import type { Manifest } from "../../chain/manifest";
import type { Fuse } from "../../client/eth/fuse-names";
import { fuseSentence, graceSentence, lapseSentence } from "../../client/eth/sentences";
import { isRented, type NameStatus } from "../../client/eth/tenure";
import { isHashedLabel } from "../../names/hash";
import type { Change } from "./changes";

/** Why a name's expiry, token or fuses forbid a change. */
export function whyTermsRefuse(manifest: Manifest, change: Change, signer: string): string | undefined {
  const { row, terms, isNew, now, owner, writes } = change;
  const { name } = row;
  if (terms?.state === "lapsed") return lapseSentence(terms);
  if (owner !== now.owner && owner === manifest.contracts.NameWrapper?.address.toLowerCase())
    return `${getAddress(owner)} is the name wrapper, where ${name} would be lost. Use "namestead wrap".`;
  if (isNew) return whyNotCreate(manifest, change, signer);
  if (!terms) return undefined;

  if (!terms.wrapped) {
    const movesToken =
      isRented(manifest, name) && row.owner && row.owner.address !== terms.owner?.toLowerCase();
    return movesToken
      ? `${name} is owned by ${terms.owner}, and a file does not move its token. Use "namestead transfer".`
      : undefined;
  }
  const lacksResolver = writes.length > 0 && now.resolver === ZeroAddress;
  return (
    (owner === now.owner ? undefined : whyNotUse(terms, signer, "cannot-transfer", "be transferred")) ??
    (lacksResolver ? whyNotUse(terms, signer, "cannot-set-resolver", "be given a resolver") : undefined)
  );
}

function whyNotCreate(
  manifest: Manifest,
  { row, label, terms, parent, wrapped }: Change,
  signer: string,
): string | undefined {
  const { name } = row;
  if (isRented(manifest, name))
    return `${name} has a price, which a file does not pay. Register it first, with "namestead register ${name}".`;
  if (!wrapped) return undefined;
  if (isHashedLabel(label))
    return `${name} would be wrapped, as its parent is, and that needs its plain label.`;
  if (terms?.fuses.includes("parent-cannot-control"))
    return fuseSentence(name, "parent-cannot-control", "be registered again");
  return parent.terms && whyNotUse(parent.terms, signer, "cannot-create-subdomain", "get new subnames");
}

function whyNotUse(status: NameStatus, signer: string, fuse: Fuse, what: string): string | undefined {
  const { name, owner, state, fuses } = status;
  if (state === "grace") return graceSentence(status);
  if (owner?.toLowerCase() !== signer)
    return `${name} is wrapped, and can ${what} only by the key of its owner, ${owner}.`;
  return fuses.includes(fuse) ? fuseSentence(name, fuse, what) : undefined;
}
