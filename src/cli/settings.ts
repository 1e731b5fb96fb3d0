import { assertDeployedOn } from "../chain/identity";
import type { Manifest } from "../chain/manifest";
import { readManifest } from "../chain/manifest-file";
import { connectNode, type NodeProvider } from "../chain/node";
import { NamesteadError } from "../errors";
import { readJsonFile } from "../files";
import type { SigningFlags } from "../keys/flags";
import { DEFAULT_HOME, homePaths } from "../stack/home";
import { inspectLock } from "../stack/lock";

const DEFAULT_MANIFEST = "deployments/private.json";

/** The flags that every command takes. */
export interface GlobalFlags extends SigningFlags {
  rpc?: string;
  deployment?: string;
  home?: string;
  json?: boolean;
}

export interface Target {
  rpcUrl: string;
  manifestPath: string;
  /** Whether the node is the embedded chain of `namestead up`. */
  isEmbedded: boolean;
}

export const homeOf = (flags: GlobalFlags): string =>
  flags.home ?? (process.env.NAMESTEAD_HOME || DEFAULT_HOME);

/** The node and the manifest to use: those named, or else the stack's. Undefined when there is neither. */
export async function findTarget(flags: GlobalFlags, fallbackRpcUrl?: string): Promise<Target | undefined> {
  const paths = homePaths(homeOf(flags));
  // Once `up` has stopped, another node may well have its port.
  const isUp = (await inspectLock(paths.lock)) === "held";
  const stack = (isUp ? await readJsonFile(paths.stack) : undefined) as { rpcUrl?: string } | undefined;
  const rpcUrl = flags.rpc ?? (process.env.RPC_URL || fallbackRpcUrl || stack?.rpcUrl);
  if (rpcUrl === undefined) return undefined;

  const isEmbedded = rpcUrl.replace("//localhost:", "//127.0.0.1:").replace(/\/$/, "") === stack?.rpcUrl;
  const manifestPath =
    flags.deployment ??
    (process.env.NAMESTEAD_DEPLOYMENT || (isEmbedded ? paths.manifest : DEFAULT_MANIFEST));
  return { rpcUrl, manifestPath, isEmbedded };
}

export async function requireTarget(flags: GlobalFlags, fallbackRpcUrl?: string): Promise<Target> {
  const target = await findTarget(flags, fallbackRpcUrl);
  if (target) return target;
  throw new NamesteadError(
    `There is no node to talk to: "namestead up" is not running on ${homeOf(flags)}. Start it, or name your node with --rpc or RPC_URL.`,
  );
}

/** Connects to the deployment, having checked that the node is on its chain. */
export async function openDeployment(
  flags: GlobalFlags,
): Promise<{ target: Target; provider: NodeProvider; manifest: Manifest }> {
  const target = await requireTarget(flags);
  const provider = await connectNode(target.rpcUrl);
  const manifest = await readManifest(target.manifestPath);
  await assertDeployedOn(provider, manifest, target.manifestPath);
  return { target, provider, manifest };
}
