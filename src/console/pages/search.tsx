import type { VNode } from "preact";
import { useLocation } from "preact-iso";
import { namehash } from "../../names/hash";
import { Availability } from "../components/availability";
import { NameList } from "../components/name-list";
import { Loaded, Page, Section } from "../components/section";
import { AccountLink, NameLink, nameUrl } from "../components/values";
import { parseSearch } from "../data/search";
import { useServer } from "../data/server";
import { isTaken, readDomains, STANDING_FIELDS } from "../data/standing";
import { useLoad } from "../data/use-load";

export function Search(): VNode {
  const text = useLocation().query.q ?? "";
  const { manifest } = useServer();

  const { candidates, fragment, problem } = parseSearch(text, manifest);

  return (
    <Page title={`Search for “${text}”`} lead={problem}>
      {candidates.map((name) => (
        <Candidate key={name} name={name} isAlone={candidates.length === 1} />
      ))}
      <Section title="Names that match">
        <NameList id="matches" filter={{ name_contains: fragment }} empty="No name contains that." />
      </Section>
    </Page>
  );
}

function Candidate({ name, isAlone }: { name: string; isAlone: boolean }): VNode {
  const { manifest } = useServer();
  const query = `query ($id: String!) { _meta { block { timestamp } } domains(where: { id: $id }) { ${STANDING_FIELDS} } }`;
  const found = useLoad(name, () => readDomains(manifest, query, { id: namehash(name) }));
  return (
    <Loaded from={found}>
      {({ domains: [domain] }) =>
        domain && isTaken(domain) ? (
          <p class="card">
            <NameLink name={name} /> is taken. Its owner is <AccountLink account={domain.owner} />.
          </p>
        ) : isAlone ? (
          <Availability name={name} />
        ) : (
          <p class="card">
            <NameLink name={name} /> is free. <a href={nameUrl(name)}>Register it →</a>
          </p>
        )
      }
    </Loaded>
  );
}
