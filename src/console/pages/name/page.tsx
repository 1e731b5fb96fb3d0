import { ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { useRoute } from "preact-iso";
import { parseName } from "../../../names/normalize";
import { Activity } from "../../components/activity";
import { Availability } from "../../components/availability";
import { Avatar } from "../../components/avatar";
import { CopyButton } from "../../components/copy";
import { Loaded, Page, Section } from "../../components/section";
import { StrangersText } from "../../components/values";
import { useMayTakeBack } from "../../data/rights";
import { useServer } from "../../data/server";
import { useLoad } from "../../data/use-load";
import { useIsMe } from "../../wallet/wallet";
import { DelegatesSection } from "./delegates";
import { type Domain, readDomain, textOf } from "./domain";
import { OwnershipSection } from "./ownership";
import { RecordsSection } from "./records";
import { SubnamesSection } from "./subnames";
import { TakeBackSection } from "./take-back";

export function Name(): VNode {
  const input = useRoute().params.name ?? "";
  const found = useLoad(input, async () => {
    const name = parseName(input);
    return { name, domain: await readDomain(name) };
  });
  const { name = input, domain } = found.data ?? {};
  const owned = domain?.owner.id === ZeroAddress ? null : domain;
  const description = textOf(owned, "description");

  return (
    <Page
      title={name}
      picture={<Avatar of={name} url={textOf(owned, "avatar")} />}
      lead={description && <StrangersText text={description} />}
      beside={
        <>
          <CopyButton text={name} what="the name" />
          {owned?.resolvedAddress?.primaryName === name && <span class="badge good">Primary name</span>}
        </>
      }
    >
      <Loaded from={found}>
        {() => (
          <>
            {!owned && <Availability key={name} name={name} />}
            {domain && <Details key={domain.id} domain={domain} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Details({ domain }: { domain: Domain }): VNode {
  const isHere = Number(domain.chainId) === useServer().manifest.chainId;
  const canEdit = useIsMe(domain.owner.id) && isHere;
  const props = {
    domain,
    isHere,
    canEdit,
    mayTakeBack: useMayTakeBack(domain.name, domain.owner.id) && isHere,
  };
  const isOwned = domain.owner.id !== ZeroAddress;
  return (
    <div class="columns">
      <div>
        {(isOwned || domain.resolver) && <RecordsSection {...props} />}
        {isOwned && <OwnershipSection {...props} />}
        <SubnamesSection {...props} />
      </div>
      <div>
        {isOwned && <DelegatesSection {...props} />}
        <TakeBackSection {...props} />
        <Section title="History">
          <Activity of={{ node: domain.id, resolver: domain.resolver?.id ?? null }} />
        </Section>
      </div>
    </div>
  );
}
