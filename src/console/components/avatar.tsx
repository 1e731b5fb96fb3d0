import { id } from "ethers";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { originPolicy } from "../../http/origins";
import { useServer } from "../data/server";

/** A domain that was asked for `AVATAR_FIELD`. */
export interface WithAvatar {
  pictures: { textRecords: Array<{ value: string }> } | null;
}

export const AVATAR_FIELD = `pictures: resolver { textRecords(first: 1, where: { key: "avatar" }) { value } }`;

export const avatarOf = (domain: WithAvatar | null | undefined): string | undefined =>
  domain?.pictures?.textRecords[0]?.value;

/** Whoever serves a picture learns who looks at the name, so the operator chooses who may. */
export function useMayShow(): (url: string) => boolean {
  const { avatarOrigins } = useServer();
  return (url) =>
    /^data:image\//i.test(url) ||
    (avatarOrigins.length > 0 &&
      /^https?:\/\//i.test(url) &&
      URL.canParse(url) &&
      originPolicy(avatarOrigins.join(" "))(new URL(url).origin));
}

/** The picture at `url` if that may be shown and loads, and else one that is made from `of`, a name or an address. */
export function Avatar({ of, url }: { of: string; url?: string }): VNode {
  const mayShow = useMayShow();
  const [broken, setBroken] = useState<string>();
  if (url && url !== broken && mayShow(url))
    return <img class="avatar" src={url} alt="" loading="lazy" onError={() => setBroken(url)} />;

  const seed = Number(id(of.toLowerCase()).slice(0, 10));
  const style = { "--hue": String(seed % 360), "--turn": `${(seed >>> 16) % 360}deg` };
  const initial = /^(0x|\[)/.test(of) ? "" : [...of][0];
  return <span class="avatar" style={style} data-initial={initial} aria-hidden="true" />;
}
