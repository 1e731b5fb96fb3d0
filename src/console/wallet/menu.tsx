import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../errors";
import { looksLikeAddress } from "../../names/address";
import { Avatar } from "../components/avatar";
import { Copyable, CopyButton } from "../components/copy";
import { shortAddress } from "../components/values";
import { type Profile, readProfile } from "../data/profile";
import { useServer } from "../data/server";
import { useLoad } from "../data/use-load";
import { useLogin } from "./login";
import { isRejection, switchNetwork } from "./network";
import { useWallet } from "./wallet";

export function WalletMenu(): VNode {
  const server = useServer();
  const { wallets, connection, dialog, choose } = useWallet();
  const { login, signIn, signOut } = useLogin(connection);
  const [problem, setProblem] = useState<string>();
  const { data: profile } = useLoad<Profile>(connection?.address ?? "", async () =>
    connection ? readProfile(connection.address) : {},
  );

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
      <button
        type="button"
        class="pictured"
        aria-haspopup="dialog"
        onClick={() => dialog.current?.showModal()}
      >
        {connection && <Avatar of={profile?.primaryName ?? connection.address} url={profile?.avatar} />}
        <bdi>{connection ? (profile?.primaryName ?? shortAddress(connection.address)) : "Connect"}</bdi>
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
            <Copyable text={connection.address} what="your address">
              <a href={`/account/${connection.address}`} onClick={close}>
                <code>{connection.address}</code>
              </a>
            </Copyable>
            {login && (
              <p>
                Signed in as{" "}
                <strong>
                  {looksLikeAddress(login.user) ? shortAddress(login.user) : <bdi>{login.user}</bdi>}
                </strong>{" "}
                <CopyButton text={login.token} what="the token">
                  Token&nbsp;
                </CopyButton>
              </p>
            )}
            <div class="buttons">
              {login ? (
                <button type="button" onClick={signOut}>
                  Sign out
                </button>
              ) : (
                <button type="button" class="primary" onClick={attempt(signIn)}>
                  Sign in
                </button>
              )}
              <button type="button" onClick={attempt(() => choose().then(signOut))}>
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
                {found.info.icon && <img src={found.info.icon} alt="" width="22" height="22" />}{" "}
                {found.info.name}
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
