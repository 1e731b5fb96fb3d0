import { ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { useRoute } from "preact-iso";
import { parseAddress } from "../../../names/address";
import { Avatar } from "../../components/avatar";
import { Copyable } from "../../components/copy";
import { OwnedNames } from "../../components/owned-names";
import { Loaded, Page, Section } from "../../components/section";
import { readProfile } from "../../data/profile";
import { useLoad } from "../../data/use-load";
import { useIsMe } from "../../wallet/wallet";
import { AccessSection } from "./access";
import { ChangesSection, EntriesSection } from "./entries";
import { PrimaryNameSection } from "./primary-name";

export function Account(): VNode {
  const input = useRoute().params.address ?? "";
  const isMe = useIsMe(input);
  const found = useLoad(input, async () => ({ address: parseAddress(input), ...(await readProfile(input)) }));
  const { address = input, primaryName, avatar } = found.data ?? {};

  const isGlobals = input === ZeroAddress;
  return (
    <Page
      title={isGlobals ? "Globals" : (primaryName ?? (isMe ? "Your account" : "Account"))}
      picture={<Avatar of={primaryName ?? address} url={avatar} />}
      lead={<Copyable text={address} what="the address" />}
    >
      <Loaded from={found}>
        {() => (
          <div class="columns" key={address}>
            <div>
              {!isGlobals && (
                <>
                  <PrimaryNameSection address={address} />
                  <Section title="Names">
                    <OwnedNames owner={address} empty="It owns no names." />
                  </Section>
                </>
              )}
              <EntriesSection address={address} canEdit={isMe} />
            </div>
            <div>
              {!isGlobals && <AccessSection address={address} canEdit={isMe} />}
              <ChangesSection address={address} />
            </div>
          </div>
        )}
      </Loaded>
    </Page>
  );
}
