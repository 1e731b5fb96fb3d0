import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../errors";
import { useWallet } from "../wallet/wallet";

/** What a form's field holds, by its name. A box that is not ticked is empty. */
export type FieldReader = (name: string) => string;

interface FormProps {
  /** The text of its button. */
  action: string;
  /** Resolves to whether it succeeded. What it throws is shown in the form. */
  onSubmit(field: FieldReader): Promise<boolean>;
  /** Called after success and on cancelling. Without it, the form cannot be cancelled. */
  onClose?(): void;
  /** What it does cannot be undone. */
  isDangerous?: boolean;
  /** Something must show before it may be sent. */
  isWaiting?: boolean;
  children: ComponentChildren;
}

/** A form that sends a transaction. What was typed stays when that fails. */
export function Form({ action, onSubmit, onClose, isDangerous, isWaiting, children }: FormProps): VNode {
  const { connection, dialog } = useWallet();
  const form = useRef<HTMLFormElement>(null);
  const [isBusy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  const wasOpened = onClose !== undefined;

  useLayoutEffect(() => {
    if (wasOpened)
      form.current?.querySelector<HTMLElement>("input:not([readonly]), textarea, [type=button]")?.focus();
  }, [wasOpened]);

  const submit = async (event: SubmitEvent): Promise<void> => {
    event.preventDefault();
    if (!connection) return dialog.current?.showModal();
    if (isBusy || isWaiting) return;
    const data = new FormData(event.target as HTMLFormElement);
    setBusy(true);
    setProblem(undefined);
    try {
      if (await onSubmit((name) => String(data.get(name) ?? ""))) onClose?.();
    } catch (error) {
      setProblem(messageOf(error));
    }
    setBusy(false);
  };

  return (
    <form ref={form} class="stack" onSubmit={submit} onKeyDown={({ key }) => key === "Escape" && onClose?.()}>
      {children}
      {problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
      <div class="buttons">
        <button
          type="submit"
          class={isDangerous ? "primary danger" : "primary"}
          formNoValidate={!connection}
          aria-disabled={isBusy || isWaiting}
        >
          {!connection ? "Connect a wallet" : isBusy ? "Sending…" : action}
        </button>
        {onClose && (
          <button type="button" onClick={onClose}>
            Cancel
          </button>
        )}
      </div>
    </form>
  );
}

interface FieldProps {
  label: string;
  name: string;
  placeholder?: string;
  defaultValue?: string;
  isOptional?: boolean;
  isFixed?: boolean;
  onText?(text: string): void;
}

export function Field({ label, isOptional, isFixed, onText, ...input }: FieldProps): VNode {
  return (
    <label class="field">
      {label}
      <input
        {...input}
        required={!isOptional}
        readOnly={isFixed}
        onInput={({ currentTarget }) => onText?.(currentTarget.value)}
        autocapitalize="none"
        autocomplete="off"
        spellcheck={false}
      />
    </label>
  );
}

export const Filter = ({
  label,
  text,
  onText,
}: {
  label: string;
  text: string;
  onText(text: string): void;
}): VNode => (
  <input
    class="filter"
    type="search"
    aria-label={label}
    placeholder="Filter"
    value={text}
    onInput={({ currentTarget }) => onText(currentTarget.value)}
  />
);

/** The entries of a list that was typed or pasted. */
export const wordsOf = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);

/** A button that gives way to a form, and gets the focus back when that closes. */
export function Opener({
  label,
  children,
}: {
  label: string;
  children: (close: () => void) => VNode;
}): VNode {
  const [state, setState] = useState<"new" | "open" | "closed">("new");
  const button = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    if (state === "closed") button.current?.focus({ preventScroll: true });
  }, [state]);

  if (state === "open") return children(() => setState("closed"));
  return (
    <button ref={button} type="button" class="opener" onClick={() => setState("open")}>
      {label}
    </button>
  );
}
