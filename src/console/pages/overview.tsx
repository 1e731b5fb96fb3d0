import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { listContracts, tldsOf } from "../../chain/manifest";
import { Activity } from "../components/activity";
import { Copyable, CopyButton } from "../components/copy";
import { Facts, Page, Section } from "../components/section";
import { NameLink } from "../components/values";
import { useServer } from "../data/server";
import { clientSettings } from "./client-settings";

const number = (value: number | null | undefined): string => value?.toLocaleString() ?? "–";

export function Overview(): VNode {
  const { manifest, status } = useServer();
  const tlds = tldsOf(manifest);

  return (
    <Page
      title="Overview"
      lead={
        <>
          Search for a name to look it up, or to register it under{" "}
          {tlds.map((tld, index) => (
            <span key={tld}>
              {index > 0 && ", "}.<NameLink name={tld} />
            </span>
          ))}
          .
        </>
      }
    >
      {(status.chains.length > 0
        ? status.chains
        : [{ chainId: manifest.chainId, headBlock: null, indexedBlock: null }]
      ).map(({ chainId, headBlock, indexedBlock }) => (
        <div class="figures" key={chainId}>
          <Facts
            facts={[
              ["Chain id", String(chainId)],
              ["Chain head", number(headBlock)],
              ["Indexed to", number(indexedBlock)],
            ]}
          />
        </div>
      ))}
      <div class="columns">
        <Section title="Recent activity">
          <Activity />
        </Section>
        <div>
          <Section title="Contracts">
            <div class="compact">
              <Facts
                facts={listContracts(manifest).map(({ title, address }) => [
                  title,
                  <Copyable key={title} text={address} what={title} />,
                ])}
              />
            </div>
          </Section>
          <ClientSettings />
        </div>
      </div>
    </Page>
  );
}

function ClientSettings(): VNode {
  const settings = clientSettings(useServer(), location.origin);
  const [library, setLibrary] = useState<keyof typeof settings>("ethers");
  return (
    <Section title="Use it in an app" action={<CopyButton text={settings[library]} what="the code" />}>
      <div class="tabs">
        {(["ethers", "viem", "ensjs"] as const).map((name) => (
          <button key={name} type="button" aria-pressed={name === library} onClick={() => setLibrary(name)}>
            {name}
          </button>
        ))}
      </div>
      <pre>
        <code>{settings[library]}</code>
      </pre>
    </Section>
  );
}
