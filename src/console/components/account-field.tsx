import { ZeroAddress } from "ethers";
import type { VNode } from "preact";
import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../errors";
import { parseAddress } from "../../names/address";
import type { ResolvedName } from "../../server/console-api";
import { getJson } from "../data/http";
import { type Loading, useLoad } from "../data/use-load";
import { useSettled } from "../data/use-settled";

const isHex = (text: string): boolean => /^0x[^.]*$/i.test(text);

function checked(text: string): string {
  const address = parseAddress(text);
  if (address === ZeroAddress) throw new Error("The zero address is nobody's.");
  return address;
}

/** The address of an account that is given by its address or by a name. The chain is asked, as the index may lag. */
export async function resolveAccount(text: string): Promise<string> {
  if (isHex(text)) return checked(text);
  return (await getJson<ResolvedName>(`/api/resolve?${new URLSearchParams({ name: text })}`)).address;
}

function useAddress(text: string): Loading<string> {
  const name = useSettled(isHex(text) ? "" : text);
  const resolved = useLoad(name, async () => name && resolveAccount(name));
  if (text === "") return { data: "" };
  if (!isHex(text)) return name !== text ? {} : resolved.error ? { error: resolved.error } : resolved;
  try {
    return { data: checked(text) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

interface AccountFieldProps {
  label: string;
  name: string;
  /** What an empty field stands for. Without it, the field must be filled. */
  whenEmpty?: string;
  onAddress?(address: string | undefined): void;
}

/** Takes an address or a name. The form gets the address that is shown, and cannot be sent before there is one. */
export function AccountField({ label, name, whenEmpty, onAddress }: AccountFieldProps): VNode {
  const [text, setText] = useState("");
  const { data: address, error } = useAddress(text.trim());
  const input = useRef<HTMLInputElement>(null);
  const hint = useId();

  useLayoutEffect(() => {
    input.current?.setCustomValidity(error ?? (address === undefined ? "Wait for its address to show." : ""));
  }, [address, error]);
  useEffect(() => onAddress?.(address || undefined), [address]);

  return (
    <div class="field">
      <label class="field">
        {label}
        <input
          ref={input}
          value={text}
          placeholder={whenEmpty ?? "An address or a name"}
          required={whenEmpty === undefined}
          aria-describedby={hint}
          autocapitalize="none"
          autocomplete="off"
          spellcheck={false}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      </label>
      <input type="hidden" name={name} value={address ?? ""} />
      <p id={hint} class={error ? "hint problem" : "hint"} aria-live="polite">
        {error ?? (address === undefined && "Looking it up…")}
        {address && !isHex(text.trim()) && (
          <>
            Resolves to <code>{address}</code>
          </>
        )}
      </p>
    </div>
  );
}
