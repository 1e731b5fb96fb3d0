import { ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { useRoute } from "preact-iso";
import { namehash, splitName } from "../../names/hash";
import { parseName } from "../../names/normalize";
import { Activity } from "../components/activity";
import { Availability } from "../components/availability";
import { Field, Form, Opener } from "../components/form";
import { NameList } from "../components/name-list";
import { Facts, Loaded, Page, Section } from "../components/section";
import { AccountLink, type AccountRef, NameLink, Time } from "../components/values";
import { graphql } from "../data/http";
import { useServer } from "../data/server";
import { useLoad } from "../data/use-load";
import { useTransaction } from "../wallet/transactions";
import { useIsMe } from "../wallet/wallet";
import { type IndexedRecords, RECORD_FIELDS, RecordsSection } from "./name-records";

interface Domain {
  id: string;
  chainId: string;
  createdAt: string;
  subdomainCount: number;
  owner: AccountRef;
  resolvedAddress: AccountRef | null;
  resolver: (IndexedRecords & { id: string; address: string }) | null;
}

const QUERY = `query ($id: String!) {
  domain(id: $id) {
    id chainId createdAt subdomainCount
    owner { id primaryName }
    resolvedAddress { id primaryName }
    resolver { id address ${RECORD_FIELDS} }
  }
}`;

export function Name(): VNode {
  const input = useRoute().params.name ?? "";
  const found = useLoad(input, async () => {
    const name = parseName(input);
    return { name, ...(await graphql<{ domain: Domain | null }>(QUERY, { id: namehash(name) })) };
  });

  return (
    <Page title={found.data?.name ?? input}>
      <Loaded from={found}>
        {({ name, domain }) => (
          <>
            {(!domain || domain.owner.id === ZeroAddress) && <Availability name={name} />}
            {domain && <Details key={name} name={name} domain={domain} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Details({ name, domain }: { name: string; domain: Domain }): VNode {
  const { id, owner, resolver, resolvedAddress, subdomainCount } = domain;
  const transact = useTransaction();
  const isHere = Number(domain.chainId) === useServer().manifest.chainId;
  const canEdit = useIsMe(owner.id) && isHere;
  const canBePrimary =
    useIsMe(resolvedAddress?.id ?? "") &&
    isHere &&
    resolvedAddress?.primaryName !== name &&
    !name.includes("[");

  const transfer = (field: (name: string) => string): Promise<boolean> =>
    transact(`Transfer ${name}`, (client) => client.transfer(name, field("to").trim()));
  const addSubname = (field: (name: string) => string): Promise<boolean> => {
    const label = field("label").trim();
    return transact(`Add ${label}.${name}`, (client) =>
      client.createSubname(name, label, { owner: field("owner").trim() || undefined }),
    );
  };

  return (
    <div class="columns">
      <div>
        <Section
          title="Ownership"
          action={
            canBePrimary && (
              <button
                type="button"
                class="quiet"
                onClick={() => transact(`Make ${name} primary`, (client) => client.setPrimaryName(name))}
              >
                Make it my primary name
              </button>
            )
          }
        >
          <Facts
            facts={[
              ["Owner", <AccountLink key="owner" account={owner} isWhole />],
              ["Parent", <NameLink key="parent" name={splitName(name).parent || null} />],
              [
                "Resolver",
                resolver ? <AccountLink key="resolver" account={{ id: resolver.address }} isWhole /> : "None",
              ],
              isHere
                ? ["Created", <Time key="created" seconds={domain.createdAt} />]
                : ["Chain", `${domain.chainId}, where it is changed and resolved`],
            ]}
          />
          {canEdit && (
            <Opener label="Transfer">
              {(close) => (
                <Form action="Transfer for good" onSubmit={transfer} onClose={close}>
                  <Field label="New owner" name="to" placeholder="An address or a name" />
                  <p class="muted">Its records and subnames stay. Only the new owner can give it back.</p>
                </Form>
              )}
            </Opener>
          )}
        </Section>

        <RecordsSection name={name} indexed={resolver} canEdit={canEdit} />

        <Section title={subdomainCount > 0 ? `Subnames (${subdomainCount.toLocaleString()})` : "Subnames"}>
          <NameList id="subnames" filter={{ parent: id }} empty="It has no subnames." />
          {canEdit && (
            <Opener label="Add a subname">
              {(close) => (
                <Form action="Add" onSubmit={addSubname} onClose={close}>
                  <Field label="Label" name="label" placeholder="www" />
                  <Field label="Owner" name="owner" placeholder="You" isOptional />
                  <p class="muted">
                    The first time, your wallet also asks you to approve the batch registrar.
                  </p>
                </Form>
              )}
            </Opener>
          )}
        </Section>
      </div>
      <Section title="History">
        <Activity of={{ node: id, resolver: resolver?.id ?? null }} />
      </Section>
    </div>
  );
}
