import type { VNode } from "preact";
import { useRoute } from "preact-iso";
import { hasEth } from "../../../client/eth/tenure";
import { parseName } from "../../../names/normalize";
import { Activity } from "../../components/activity";
import { Availability } from "../../components/availability";
import { Avatar } from "../../components/avatar";
import { CopyButton } from "../../components/copy";
import { Loaded, Page, Section } from "../../components/section";
import { StrangersText } from "../../components/values";
import { useMayTakeBack } from "../../data/rights";
import { useServer } from "../../data/server";
import { isTaken } from "../../data/standing";
import { useLoad } from "../../data/use-load";
import { useIsMe } from "../../wallet/wallet";
import { DelegatesSection } from "./delegates";
import { type Domain, readDomain, textOf } from "./domain";
import { OwnershipSection } from "./ownership";
import { RecordsSection } from "./records";
import { SubnamesSection } from "./subnames";
import { TakeBackSection } from "./take-back";
import { ExpiryNotice, TenureSection } from "./tenure";

export function Name(): VNode {
  const input = useRoute().params.name ?? "";
  const { manifest } = useServer();
  const found = useLoad(input, async () => {
    const name = parseName(input);
    return { name, domain: await readDomain(manifest, name) };
  });
  const { name = input, domain } = found.data ?? {};
  const owned = domain && isTaken(domain) ? domain : null;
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
            {domain && <ExpiryNotice domain={domain} />}
            {!owned && !domain?.parent?.hasLapsed && <Availability key={name} name={name} />}
            {domain && <Details key={domain.id} domain={domain} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Details({ domain }: { domain: Domain }): VNode {
  const { manifest } = useServer();
  const isHere = Number(domain.chainId) === manifest.chainId;
  // In its grace period, a wrapped name is frozen.
  const canEdit = useIsMe(domain.manager.id) && isHere && !(domain.wrapped && domain.state === "grace");
  const props = {
    domain,
    isHere,
    canEdit,
    mayTakeBack: useMayTakeBack(domain.name, domain.owner.id) && isHere,
  };
  const isOwned = isTaken(domain);
  return (
    <div class="columns">
      <div>
        {(isOwned || (domain.state === "free" && domain.resolver)) && <RecordsSection {...props} />}
        {isOwned && <OwnershipSection {...props} />}
        <SubnamesSection {...props} />
      </div>
      <div>
        {isOwned && isHere && hasEth(manifest) && <TenureSection {...props} />}
        {isOwned && <DelegatesSection {...props} />}
        <TakeBackSection {...props} />
        <Section title="History">
          <Activity of={{ name: domain.name, node: domain.id, resolver: domain.resolver?.id ?? null }} />
        </Section>
      </div>
    </div>
  );
}
