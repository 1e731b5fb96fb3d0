import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../errors";
import { useWallet } from "../wallet/wallet";

interface FormProps {
  /** The text of its button. */
  action: string;
  /** Resolves to whether it succeeded. What it throws is shown in the form. */
  onSubmit(field: (name: string) => string): Promise<boolean>;
  /** Called after success and on cancelling. Without it, the form cannot be cancelled. */
  onClose?(): void;
  children: ComponentChildren;
}

/** A form that sends a transaction. What was typed stays when that fails. */
export function Form({ action, onSubmit, onClose, children }: FormProps): VNode {
  const { connection, dialog } = useWallet();
  const form = useRef<HTMLFormElement>(null);
  const [isBusy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  const wasOpened = onClose !== undefined;

  useLayoutEffect(() => {
    if (wasOpened) form.current?.querySelector<HTMLElement>("input:not([readonly]), textarea")?.focus();
  }, [wasOpened]);

  const submit = async (event: SubmitEvent): Promise<void> => {
    event.preventDefault();
    if (!connection) return dialog.current?.showModal();
    if (isBusy) return;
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
        <button type="submit" class="primary" formNoValidate={!connection} aria-disabled={isBusy}>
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
}

export function Field({ label, isOptional, isFixed, ...input }: FieldProps): VNode {
  return (
    <label class="field">
      {label}
      <input
        {...input}
        required={!isOptional}
        readOnly={isFixed}
        autocapitalize="none"
        autocomplete="off"
        spellcheck={false}
      />
    </label>
  );
}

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
