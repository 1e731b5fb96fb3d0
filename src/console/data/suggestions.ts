import { ZeroAddress } from "ethers";
import { type Manifest, tldsOf } from "../../chain/manifest";
import { looksLikeAddress } from "../../names/address";
import { namehash, splitName } from "../../names/hash";
import { AVATAR_FIELD, avatarOf, type WithAvatar } from "../components/avatar";
import { nameUrl } from "../components/values";
import { graphql } from "./http";
import { parseSearch } from "./search";

export interface Suggestion {
  title: string;
  url: string;
  state: "Account" | "Free" | "Registered";
  avatar?: string;
}

type Found = WithAvatar & { name: string; hasLapsed: boolean };

const MOST = 8;

const QUERY = `query ($exact: Domain_filter, $similar: Domain_filter) {
  exact: domains(where: $exact) { name hasLapsed ${AVATAR_FIELD} }
  similar: domains(first: ${MOST}, orderBy: name, where: $similar) { name hasLapsed ${AVATAR_FIELD} }
}`;

/** What `text` may stand for, and then the names that start with it. */
export async function suggest(text: string, manifest: Manifest): Promise<Suggestion[]> {
  if (text === "") return [];
  if (looksLikeAddress(text)) return [{ title: text, url: `/account/${text}`, state: "Account" }];

  const { candidates, fragment } = parseSearch(text, manifest);
  // Half a top-level name, as in "alice.te", is on its way to one that exists.
  const { label, parent } = splitName(fragment);
  const completions =
    candidates.length > 0 && parent ? tldsOf(manifest).filter((tld) => tld.startsWith(parent)) : [];
  const names = [...candidates, ...completions.map((tld) => `${label}.${tld}`)];

  const { exact, similar } = await graphql<Record<"exact" | "similar", Found[]>>(QUERY, {
    exact: { id_in: names.map(namehash), owner_not: ZeroAddress },
    similar: { name_starts_with: fragment, name_not_ends_with: ".addr.reverse", owner_not: ZeroAddress },
  });
  const registered = new Map(
    [...exact, ...similar].filter(({ hasLapsed }) => !hasLapsed).map((found) => [found.name, found]),
  );
  const offered = names.filter(
    (name) => registered.has(name) || tldsOf(manifest).includes(splitName(name).parent),
  );
  return [...new Set([...offered, ...registered.keys()])].slice(0, MOST).map((name) => ({
    title: name,
    url: nameUrl(name),
    state: registered.has(name) ? "Registered" : "Free",
    avatar: avatarOf(registered.get(name)),
  }));
}
