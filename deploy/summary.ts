import { listContracts } from "../src/chain/manifest";
import type { DeployResult } from "./runner";

/** The addresses, and what to do next. */
export function summarise({ manifest, transactions, isUnfinished }: DeployResult, path: string): string {
  if (isUnfinished) {
    return `The contracts are prepared, and listed in ${path}.pending. The rest needs the root's owner: run this command with --from ADDRESS --propose FILE in place of --prepare.`;
  }
  const contracts = listContracts(manifest);
  const width = Math.max(...contracts.map(({ title }) => title.length));
  const [tld = "eth"] = Object.keys(manifest.registrars);
  return [
    transactions === 0
      ? `Namestead is up to date on chain ${manifest.chainId}. No transaction was sent.`
      : `\nNamestead is deployed on chain ${manifest.chainId}, and resolves names.`,
    "",
    ...contracts.map(({ title, address }) => `  ${title.padEnd(width)}  ${address}`),
    "",
    `The manifest is ${path}. It holds no secret: keep it, and share it with your apps.`,
    "",
    "Next, with RPC_URL set, and a key or --from to sign with:",
    ...(manifest.oldRegistry ? [`  npx namestead migrate --dry-run --deployment ${path}`] : []),
    ...(manifest.managed ?? []).map(
      (name) => `  npx namestead registrar allow ${name} ACCOUNT --deployment ${path}`,
    ),
    `  npx namestead register alice.${tld} --deployment ${path}`,
    `  npx namestead serve --deployment ${path}`,
    "In an app, ethersProvider, viemChain and ensjsChain take the manifest: see docs/integrating.md.",
  ].join("\n");
}
