import { useState } from "preact/hooks";

let last = 0;

/** An element's id. Preact's own hook can give a form that opens late an id that is in use. */
export const useId = (): string => useState(() => `id-${++last}`)[0];
