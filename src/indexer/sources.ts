import { dirname, resolve } from "node:path";
import * as z from "zod/mini";
import { type Manifest, registrarOf } from "../chain/manifest";
import { readManifest } from "../chain/manifest-file";
import { NamesteadError, UsageError } from "../errors";
import { readJsonFile } from "../files";
import { ancestorsOf } from "../names/hash";
import { normalizeName } from "../names/normalize";

/** A deployment, and the name beneath which its word counts. The root deployment's is "". */
export interface Source {
  name: string;
  rpcUrl: string;
  manifest: Manifest;
  manifestPath: string;
}

export interface SourceFiles {
  rpcUrl: string;
  manifestPath: string;
  /** A JSON list of further sources. */
  sourcesPath?: string;
}

const sourcesSchema = z.array(
  z.strictObject({
    name: z.string(),
    rpc: z.string(),
    deployment: z.string(),
    enabled: z.optional(z.boolean()),
  }),
);

/** The root deployment, then each further source that is switched on. */
export async function readSources({
  rpcUrl,
  manifestPath,
  sourcesPath,
}: SourceFiles): Promise<[Source, ...Source[]]> {
  const root = { name: "", rpcUrl, manifestPath, manifest: await readManifest(manifestPath) };
  if (sourcesPath === undefined) return [root];

  const json = await readJsonFile(sourcesPath);
  if (json === undefined) throw new UsageError(`There is no list of sources at ${sourcesPath}.`);
  const parsed = sourcesSchema.safeParse(json);
  if (!parsed.success) {
    const where = parsed.error.issues[0]?.path.join(".") || "its top level";
    throw new UsageError(
      `${sourcesPath} is wrong at ${where}. It is a list of { "name", "rpc", "deployment" }, each with an optional "enabled".`,
    );
  }

  const sources: [Source, ...Source[]] = [root];
  for (const { name, rpc, deployment } of parsed.data.filter(({ enabled }) => enabled !== false)) {
    const path = resolve(dirname(sourcesPath), deployment);
    const source = {
      name: normalizeName(name),
      rpcUrl: expand(rpc),
      manifestPath: path,
      manifest: await readManifest(path),
    };
    assertFits(source, sources);
    sources.push(source);
  }
  return sources;
}

/** `$NAME` takes the URL from the environment, so that the list holds no secret. */
function expand(rpc: string): string {
  const url = rpc.startsWith("$") ? process.env[rpc.slice(1)] : rpc;
  if (url) return url;
  throw new UsageError(`${rpc.slice(1)} is not set, and the list of sources takes an RPC URL from it.`);
}

function assertFits({ name, manifest, manifestPath }: Source, others: Source[]): void {
  if (!registrarOf(manifest, name))
    throw new NamesteadError(
      `${manifestPath} has no registrar for ${name}. Deploy there with --tld ${name}.`,
    );

  const isAtOrBeneath = (a: string, b: string): boolean => b === "" || a === b || ancestorsOf(a).includes(b);
  for (const other of others) {
    if (other.name === name) throw new NamesteadError(`Two sources manage ${name}.`);
    if (other.manifest.chainId !== manifest.chainId) continue;
    if (
      isAtOrBeneath(name, other.name) ||
      isAtOrBeneath(other.name, name) ||
      other.manifest.genesisHash !== manifest.genesisHash
    ) {
      throw new NamesteadError(
        `The source of ${name} needs a chain id of its own: ${manifest.chainId} is that of ${other.name || "the root deployment"}.`,
      );
    }
  }
}
