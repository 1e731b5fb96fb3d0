import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { deployNamestead } from "../../../deploy/runner";
import type { Manifest } from "../../../src/chain/manifest";
import { type Geth, genesisAt, startGeth } from "../../../test/support/geth";
import type { Postgres } from "../../../test/support/postgres";
import { Ledger } from "./ledger";

/** A chain that is to hold so many names, with its index and its figures. All but the database is in `folder`. */
export interface Site {
  names: number;
  folder: string;
  geth: Geth;
  postgres: Postgres;
  manifest: Manifest;
  ledger: Ledger;
  /** The settings of a command that works on this site. */
  env: { RPC_URL: string; NAMESTEAD_DEPLOYMENT: string; DATABASE_URL: string };
}

/** Starts the site's geth, on the chain that an earlier run left if there is one. */
export async function openSite(parent: string, names: number, postgres: Postgres): Promise<Site> {
  const folder = join(parent, String(names));
  const chain = join(folder, "geth");
  const isNew = !existsSync(chain);
  mkdirSync(chain, { recursive: true });
  const geth = await startGeth({ folder: chain, genesis: isNew ? await genesisAt("osaka") : undefined });

  const deployment = join(folder, "manifest.json");
  return {
    names,
    folder,
    geth,
    postgres,
    manifest: await deployNamestead(geth.wallet(0), { deployment }),
    ledger: await Ledger.open(join(folder, "figures.json")),
    env: {
      RPC_URL: geth.url,
      NAMESTEAD_DEPLOYMENT: deployment,
      DATABASE_URL: await postgres.createDatabase(`names_${names}`),
    },
  };
}
