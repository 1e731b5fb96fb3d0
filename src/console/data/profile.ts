import { namehash } from "../../names/hash";
import { AVATAR_FIELD, avatarOf, type WithAvatar } from "../components/avatar";
import { graphql } from "./http";

/** How an account presents itself. */
export interface Profile {
  primaryName?: string;
  avatar?: string;
}

const ACCOUNT = "query ($id: String!) { account(id: $id) { primaryName } }";
const DOMAIN = `query ($id: String!) { domain(id: $id) { ${AVATAR_FIELD} } }`;

export async function readProfile(address: string): Promise<Profile> {
  const { account } = await graphql<{ account: { primaryName: string | null } | null }>(ACCOUNT, {
    id: address,
  });
  if (!account?.primaryName) return {};
  const { domain } = await graphql<{ domain: WithAvatar | null }>(DOMAIN, {
    id: namehash(account.primaryName),
  });
  return { primaryName: account.primaryName, avatar: avatarOf(domain) };
}
