import { NamesteadError } from "../errors";
import { readJsonFile } from "../files";
import { type Manifest, parseManifest } from "./manifest";

/**
 * Reads and checks the manifest that a deployment wrote.
 *
 * @example const manifest = await readManifest("deployments/private.json");
 */
export async function readManifest(path: string): Promise<Manifest> {
  const json = await readJsonFile(path);
  if (json === undefined) {
    throw new NamesteadError(
      `There is no manifest at ${path}. Deploy first, or name the file with --deployment.`,
    );
  }
  return parseManifest(json, path);
}
