import { exportNames } from "../../src/bulk/export/names";
import { createContext } from "../../src/client/context";
import { withScratch } from "../../src/scratch/scratch";
import type { Deployment } from "./deployment";

/** What `export` finds, as arrays. */
export const exported = ({ manifest, anvil }: Deployment, words?: string[]) =>
  withScratch(async (scratch) => {
    const found = await exportNames(createContext(manifest, anvil.provider), scratch, words);
    const { entries, unknownLabels, leftOut } = found;
    return { ...found, entries: [...entries], unknownLabels: [...unknownLabels], leftOut: [...leftOut] };
  });
