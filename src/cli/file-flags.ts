import type { Flags } from "../flags";

/** The flags of every command that reads names from a file. */
export const FILE_FLAGS = {
  encoding: { value: "name", description: "the file's encoding if it is not Unicode, such as windows-1250" },
  sheet: { value: "name", description: "the sheet to read, if the file is a workbook with several" },
} as const satisfies Flags;
