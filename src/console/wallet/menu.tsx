import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { messageOf } from "../../errors";
import { CopyButton, shortAddress } from "../components/values";
import { getJson, graphql, postJson } from "../data/http";
import { useServer } from "../data/server";
import { useLoad } from "../data/use-load";
import { isRejection, switchNetwork } from "./network";
import { type Connection, useWallet } from "./wallet";

interface Login {
  address: string;
  user: string;
  token: string;
  expires: string;
}

async function signIn({ address, signer }: Connection): Promise<Login> {
  const { challenge } = await getJson<{ challenge: string }>(`/login/${address}`);
  const signature = await signer().signMessage(challenge);
  return { address, ...(await postJson<Omit<Login, "address">>(`/login/${address}`, { signature })) };
}

async function primaryNameOf(id: string | undefined): Promise<string | null> {
  const query = "query ($id: String!) { account(id: $id) { primaryName } }";
  return (
    (id &&
      (await graphql<{ account: { primaryName: string | null } | null }>(query, { id })).account
        ?.primaryName) ||
    null
  );
}

export function WalletMenu(): VNode {
  const server = useServer();
  const { wallets, connection, choose } = useWallet();
  const dialog = useRef<HTMLDialogElement>(null);
  const [problem, setProblem] = useState<string>();
  const [lastLogin, setLogin] = useState<Login>();
  const { data: primaryName } = useLoad(connection?.address ?? "", () => primaryNameOf(connection?.address));

  const login =
    lastLogin && lastLogin.address === connection?.address && Date.parse(lastLogin.expires) > Date.now()
      ? lastLogin
      : undefined;
  const close = (): void => dialog.current?.close();
  const attempt = (act: () => Promise<unknown>) => (): void => {
    setProblem(undefined);
    act().catch((error: unknown) => {
      setProblem(isRejection(error) ? "Rejected in your wallet." : messageOf(error));
      dialog.current?.showModal();
    });
  };

  const { wallet } = connection ?? {};
  return (
    <div class="wallet">
      {wallet && !connection?.isOnOurChain && (
        <button type="button" class="warning" onClick={attempt(() => switchNetwork(wallet, server))}>
          Switch network
        </button>
      )}
      <button type="button" aria-haspopup="dialog" onClick={() => dialog.current?.showModal()}>
        {connection ? (primaryName ?? shortAddress(connection.address)) : "Connect"}
      </button>

      <dialog ref={dialog} aria-label="Wallet" onClose={() => setProblem(undefined)}>
        <div class="section-title">
          <h2>{connection ? "Your wallet" : "Connect"}</h2>
          <button type="button" class="quiet" aria-label="Close" onClick={close}>
            ✕
          </button>
        </div>
        {problem && (
          <p class="problem" role="alert">
            {problem}
          </p>
        )}
        {connection ? (
          <div class="stack">
            <a href={`/account/${connection.address}`} onClick={close}>
              <code>{connection.address}</code>
            </a>
            {login && (
              <p>
                Signed in as{" "}
                <strong>
                  <bdi>{login.user}</bdi>
                </strong>{" "}
                <CopyButton text={login.token} label="Copy token" />
              </p>
            )}
            <div class="buttons">
              {login ? (
                <button type="button" onClick={() => setLogin(undefined)}>
                  Sign out
                </button>
              ) : (
                <button
                  type="button"
                  class="primary"
                  onClick={attempt(() => signIn(connection).then(setLogin))}
                >
                  Sign in
                </button>
              )}
              <button type="button" onClick={attempt(() => choose().then(() => setLogin(undefined)))}>
                Disconnect
              </button>
            </div>
          </div>
        ) : (
          <div class="stack">
            {wallets.length === 0 && <p class="muted">No browser wallet was found.</p>}
            {wallets.map((found) => (
              <button
                key={found.info.rdns}
                type="button"
                class="choice"
                onClick={attempt(() => choose(found).then(close))}
              >
                <img src={found.info.icon} alt="" width="22" height="22" /> {found.info.name}
              </button>
            ))}
            {server.devAccounts.length > 0 && (
              <fieldset>
                <legend>Development accounts</legend>
                <p class="muted">Their keys are public. They must never hold value.</p>
                <div class="choices">
                  {server.devAccounts.map((address, index) => (
                    <button
                      key={address}
                      type="button"
                      class="choice"
                      onClick={attempt(() => choose(address).then(close))}
                    >
                      Account {index} <code class="muted">{shortAddress(address)}</code>
                    </button>
                  ))}
                </div>
              </fieldset>
            )}
          </div>
        )}
      </dialog>
    </div>
  );
}
