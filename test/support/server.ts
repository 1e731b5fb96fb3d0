import { expect } from "chai";
import type { Deployment } from "./deployment";
import { eventually, type RunOptions, startCli, tempFolder } from "./process";
import type { Json } from "./proxy";

export type Api = ReturnType<typeof apiAt>;
export type Server = Awaited<ReturnType<typeof startServer>>;

export function apiAt(url: string) {
  const post = async (query: string, variables?: object) => {
    const init = {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ query, variables }),
    };
    return (await (await fetch(`${url}/graphql`, init)).json()) as {
      data?: Json;
      errors?: Array<{ message: string }>;
    };
  };
  const query = async (text: string, variables?: object) => {
    const { data, errors } = await post(text, variables);
    if (errors) throw new Error(errors[0]!.message);
    return data;
  };
  return {
    url,
    post,
    query,
    /** Waits until the index is ready and has every block of these chains. */
    caughtUp: (
      ...chains: Array<{ anvil: Pick<Deployment["anvil"], "provider">; manifest: Deployment["manifest"] }>
    ) =>
      eventually(async () => {
        const response = await fetch(`${url}/ready`);
        expect(response.status).to.equal(200);
        const [root, ...others] = chains;
        const { _meta } = await query("{ _meta { block { number } } }");
        expect(_meta.block.number).to.equal(await root!.anvil.provider.getBlockNumber());

        const status = (await response.json()) as {
          chains: Array<{ chainId: number; indexedBlock: number }>;
        };
        for (const { anvil, manifest } of others) {
          const { indexedBlock } = status.chains.find(({ chainId }) => chainId === manifest.chainId)!;
          expect(indexedBlock).to.equal(await anvil.provider.getBlockNumber());
        }
      }, 120_000),
  };
}

/** Runs `namestead serve` on a free port. */
export async function startServer(
  { env }: Pick<Deployment, "env">,
  args: string[] = [],
  options: RunOptions = {},
) {
  const cwd = options.cwd ?? tempFolder();
  const process = startCli(["serve", "--port", "0", ...args], { cwd, env: { ...env, ...options.env } });
  const [, url] = await process.printed(/Console +(\S+)/);
  return { ...process, ...apiAt(url!), cwd };
}
