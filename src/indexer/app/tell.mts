import type { AppMessage } from "../app-settings.js";

/** Sends a message to the server, if that is still there. */
export const tell = (message: AppMessage): void =>
  void process.send?.(message, undefined, undefined, () => {});
