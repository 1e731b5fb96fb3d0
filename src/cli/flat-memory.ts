import { setFlagsFromString } from "node:v8";
import { FetchRequest } from "ethers";
import { boundedTransport } from "../chain/log-transport";

/** For a command that streams every name. These settings are the whole process's, so the library leaves them alone. */
export function keepMemoryFlat(): void {
  FetchRequest.registerGetUrl(boundedTransport);
  // With gigabytes to spare, V8 lets garbage grow to three times the live heap before it collects.
  setFlagsFromString("--heap-growing-percent=30");
}
