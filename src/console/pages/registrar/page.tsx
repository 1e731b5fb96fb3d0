import type { VNode } from "preact";
import { useRoute } from "preact-iso";
import type { RegistrarState } from "../../../server/console-api";
import { AccountField } from "../../components/account-field";
import { type FieldReader, Form, Opener } from "../../components/form";
import { Facts, Loaded, Page, Section } from "../../components/section";
import { NameLink, registrarUrl, WholeAccount } from "../../components/values";
import { getJson } from "../../data/http";
import { useServer } from "../../data/server";
import { useLoad } from "../../data/use-load";
import { useSentCount, useTransaction } from "../../wallet/transactions";
import { useIsMe } from "../../wallet/wallet";
import { ReservedSection } from "./reserved";
import { RoleSection } from "./roles";

export function Registrar(): VNode {
  const { manifest } = useServer();
  const tlds = Object.keys(manifest.registrars);
  const name = useRoute().params.name ?? manifest.managed?.[0] ?? tlds[0] ?? "";
  const found = useLoad(name, () => getJson<RegistrarState>("/api/registrar", { name }), [useSentCount()]);

  return (
    <Page title={`Registrar of .${name}`}>
      {tlds.length > 1 && (
        <nav class="tabs" aria-label="Registrars">
          {tlds.map((tld) => (
            <a key={tld} href={registrarUrl(tld)} aria-current={tld === name ? "page" : undefined}>
              .<bdi>{tld}</bdi>
            </a>
          ))}
        </nav>
      )}
      <Loaded from={found}>{(registrar) => <Details key={registrar.address} {...registrar} />}</Loaded>
    </Page>
  );
}

function Details({ tld, address, admin, issuers, members, reserved }: RegistrarState): VNode {
  const isAdmin = useIsMe(admin ?? "");
  const transact = useTransaction();
  const handOver = (field: FieldReader): Promise<boolean> =>
    transact(`Hand over .${tld}`, (client) => client.registrar.setAdmin(tld, field("admin")));

  return (
    <div class="columns">
      <div>
        <Section title={admin ? "Managed" : "Open"}>
          <p class="muted">
            {admin
              ? "Its admin chooses who may register, and which names are kept back."
              : "Anyone may register any free name. The operator can end that with deploy --managed."}
          </p>
          <Facts
            facts={[
              [
                "Admin",
                admin ? <WholeAccount key="admin" account={{ id: admin }} what="the admin" /> : "None",
              ],
              ["Contract", <WholeAccount key="contract" account={{ id: address }} what="the contract" />],
              ["Names under", <NameLink key="names" name={tld} />],
            ]}
          />
          {isAdmin && (
            <Opener label="Hand over">
              {(close) => (
                <Form action="Hand over for good" isDangerous onSubmit={handOver} onClose={close}>
                  <AccountField label="New admin" name="admin" />
                  <p class="muted">Only the new admin, or the owner of the root, can give it back.</p>
                </Form>
              )}
            </Opener>
          )}
        </Section>
        {admin && <ReservedSection tld={tld} names={reserved} isAdmin={isAdmin} />}
      </div>
      {admin && (
        <div>
          <RoleSection tld={tld} kind="issuer" accounts={issuers} isAdmin={isAdmin} />
          <RoleSection tld={tld} kind="member" accounts={members} isAdmin={isAdmin} />
        </div>
      )}
    </div>
  );
}
