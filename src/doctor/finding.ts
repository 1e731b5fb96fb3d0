export interface Finding {
  /** A warning is a choice that works but may not be meant. */
  status: "ok" | "warning" | "problem";
  message: string;
  /** How to mend it. */
  fix?: string;
}

export const ok = (message: string): Finding => ({ status: "ok", message });
export const warning = (message: string, fix: string): Finding => ({ status: "warning", message, fix });
export const problem = (message: string, fix: string): Finding => ({ status: "problem", message, fix });

export const RUN_DEPLOY = 'Run "namestead deploy" with the key of the root\'s owner.';
export const RUN_UPGRADE =
  'Run "namestead deploy --upgrade" with the key of the root\'s owner, and give your apps the new manifest.';
