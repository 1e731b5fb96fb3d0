import { ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { useLocation } from "preact-iso";
import { messageOf } from "../../errors";
import { namehash } from "../../names/hash";
import { parseName } from "../../names/normalize";
import { Availability } from "../components/availability";
import { NameList } from "../components/name-list";
import { Loaded, Page, Section } from "../components/section";
import { AccountLink, type AccountRef, NameLink } from "../components/values";
import { graphql } from "../data/http";
import { useServer } from "../data/server";
import { useLoad } from "../data/use-load";

export function Search(): VNode {
  const text = useLocation().query.q ?? "";
  const { manifest } = useServer();

  let normal: string | undefined;
  let reason: string | undefined;
  try {
    normal = parseName(text);
  } catch (error) {
    reason = messageOf(error);
  }
  const candidates =
    normal === undefined
      ? []
      : normal.includes(".")
        ? [normal]
        : Object.keys(manifest.registrars).map((tld) => `${normal}.${tld}`);

  return (
    <Page title={`Search for “${text}”`} lead={reason}>
      {candidates.map((name) => (
        <Candidate key={name} name={name} />
      ))}
      <Section title="Names that match">
        <NameList
          id="matches"
          filter={{ name_contains: normal ?? text.toLowerCase() }}
          empty="No name contains that."
        />
      </Section>
    </Page>
  );
}

function Candidate({ name }: { name: string }): VNode {
  const query = "query ($id: String!) { domain(id: $id) { owner { id primaryName } } }";
  const found = useLoad(name, () =>
    graphql<{ domain: { owner: AccountRef } | null }>(query, { id: namehash(name) }),
  );
  return (
    <Loaded from={found}>
      {({ domain }) =>
        domain && domain.owner.id !== ZeroAddress ? (
          <p class="card">
            <NameLink name={name} /> is taken. Its owner is <AccountLink account={domain.owner} />.
          </p>
        ) : (
          <Availability name={name} />
        )
      }
    </Loaded>
  );
}
