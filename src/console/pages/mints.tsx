import { ZeroAddress } from "ethers";
import type { VNode } from "preact";
import type { Governance } from "../../server/console-api";
import { AccountField } from "../components/account-field";
import { Form, Opener } from "../components/form";
import { Empty, Facts, Loaded, Page, Section } from "../components/section";
import { AccountLink } from "../components/values";
import { getJson } from "../data/http";
import { useLoad } from "../data/use-load";
import { useTransaction } from "../wallet/transactions";
import { useWallet } from "../wallet/wallet";

export function Mints(): VNode {
  const governance = useLoad("governance", () => getJson<Governance>("/api/governance"));
  return (
    <Page
      title="Mints"
      lead={
        <>
          Trusted services that may write to ANSIBLE for others. They alone write the{" "}
          <a href={`/account/${ZeroAddress}`}>globals</a>.
        </>
      }
    >
      <Loaded from={governance}>
        {(state) => (
          <div class="columns">
            <Votes {...state} />
            <div>
              <Members {...state} />
              <Section title="Faucet">
                <Facts
                  facts={[
                    ["Balance", state.faucet.balance],
                    ["Refunds", state.faucet.limits],
                  ]}
                />
              </Section>
            </div>
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function Votes({ votes, mints }: Governance): VNode {
  const me = useWallet().connection?.address ?? "";
  const transact = useTransaction();
  return (
    <Section title="Open votes">
      {votes.length === 0 && <Empty>No vote is open.</Empty>}
      <ul class="rows">
        {votes.map(({ id, description, round, passedIn, voters, needed }) => (
          <li key={id}>
            <div>
              <p>{description}</p>
              {passedIn !== null && (
                <p>
                  <strong>This passed in block {passedIn}.</strong> A vote now is for doing it once more.
                </p>
              )}
              <p class="muted">
                {voters.length} of {needed} votes:{" "}
                {voters.map((voter) => (
                  <span key={voter}>
                    <AccountLink account={{ id: voter }} />{" "}
                  </span>
                ))}
              </p>
            </div>
            <span class="aside">
              {/* A majority can arise when a mint leaves. It then takes one more vote to act on it. */}
              {mints.includes(me) && (!voters.includes(me) || voters.length >= needed) && (
                <button
                  type="button"
                  class="primary"
                  onClick={() => transact("Vote", (client) => client.mints.vote(id, { round }))}
                >
                  Vote
                </button>
              )}
              {voters.includes(me) && (
                <button
                  type="button"
                  onClick={() => transact("Withdraw your vote", (client) => client.mints.withdrawVote(id))}
                >
                  Withdraw
                </button>
              )}
            </span>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function Members({ owner, mints }: Governance): VNode {
  const me = useWallet().connection?.address ?? "";
  const transact = useTransaction();
  const [isMint, isOwner] = [mints.includes(me), me === owner];
  const revoking = (mint: string): string => (mint === me ? "Resign" : isOwner ? "Revoke" : "Vote to revoke");
  const appointing = isOwner ? "Appoint" : "Vote to appoint";

  return (
    <Section title="Members">
      <ul class="rows">
        {mints.map((mint) => (
          <li key={mint}>
            <AccountLink account={{ id: mint }} />
            <span class="aside">
              {mint === owner
                ? "Owner"
                : isMint && (
                    <button
                      type="button"
                      class="quiet"
                      onClick={() => transact(revoking(mint), (client) => client.mints.revoke(mint))}
                    >
                      {revoking(mint)}
                    </button>
                  )}
            </span>
          </li>
        ))}
      </ul>
      {isMint && (
        <Opener label="Add a mint">
          {(close) => (
            <Form
              action={appointing}
              onSubmit={(field) => transact(appointing, (client) => client.mints.appoint(field("mint")))}
              onClose={close}
            >
              <AccountField label="New mint" name="mint" />
            </Form>
          )}
        </Opener>
      )}
    </Section>
  );
}
