import { ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../errors";
import { isMeantAsAddress, parseAddress } from "../../names/address";
import type { ResolvedName } from "../../server/console-api";
import { getJson } from "../data/http";
import { type Loading, useLoad } from "../data/use-load";
import { useSettled } from "../data/use-settled";
import { wordsOf } from "./form";
import { useId } from "./use-id";

const isName = (word: string): boolean => !isMeantAsAddress(word);

/** The chain is asked, as the index may lag. */
const resolve = async (name: string): Promise<[string, string]> => [
  name,
  (await getJson<ResolvedName>("/api/resolve", { name })).address,
];

/** The address of each account, which is given by its address or by a name. */
function useAddresses(accounts: string[]): Loading<string[]> {
  const names = JSON.stringify(accounts.filter(isName));
  const asked = useSettled(names);
  const { data: known, error } = useLoad(
    asked,
    async () => new Map(await Promise.all((JSON.parse(asked) as string[]).map(resolve))),
  );
  if (accounts.some(isName)) {
    if (asked === names && error) return { error };
    if (asked !== names || !known) return {};
  }
  try {
    const data = accounts.map((account) => known?.get(account) ?? parseAddress(account));
    return data.includes(ZeroAddress) ? { error: "The zero address is nobody's." } : { data };
  } catch (problem) {
    return { error: messageOf(problem) };
  }
}

interface AccountFieldProps {
  label: string;
  name: string;
  /** What an empty field stands for. Without it, the field must be filled. */
  whenEmpty?: string;
  /** It takes many accounts, whose addresses the form gets with spaces between them. */
  isList?: boolean;
  onAddress?(address: string | undefined): void;
}

/** Takes an address or a name. The form gets the address that is shown, and cannot be sent before there is one. */
export function AccountField({ label, name, whenEmpty, isList, onAddress }: AccountFieldProps): VNode {
  const [text, setText] = useState("");
  const accounts = isList ? wordsOf(text) : [text.trim()].filter(Boolean);
  const { data: addresses, error } = useAddresses(accounts);
  const value = addresses?.join(" ");
  const control = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const [id, hint] = [useId(), useId()];

  useLayoutEffect(() => {
    const lack = value === "" && whenEmpty === undefined ? "Give an address or a name." : "";
    control.current?.setCustomValidity(
      error ?? (value === undefined ? "Wait for the address to show." : lack),
    );
    onAddress?.(value || undefined);
  }, [value, error]);

  const Control = isList ? "textarea" : "input";
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <Control
        ref={control}
        id={id}
        value={text}
        placeholder={whenEmpty ?? (isList ? "Addresses or names, one on each line" : "An address or a name")}
        aria-describedby={hint}
        autocapitalize="none"
        autocomplete="off"
        spellcheck={false}
        onInput={() => setText(control.current?.value ?? "")}
      />
      <input type="hidden" name={name} value={value ?? ""} />
      <div id={hint} class={error ? "hint problem" : "hint"} aria-live="polite">
        {error ?? (addresses === undefined && "Looking it up…")}
        {addresses?.map((address, index) => {
          const account = accounts[index] ?? "";
          return (
            isName(account) && (
              <p key={index}>
                <bdi>{account}</bdi> resolves to <code>{address}</code>
              </p>
            )
          );
        })}
      </div>
    </div>
  );
}
