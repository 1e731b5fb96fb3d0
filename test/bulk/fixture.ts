import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { type ApplyOptions, applyNameFile } from "../../src/bulk/apply/apply-file";
import { readNameFile } from "../../src/bulk/read/name-file";
import { NameFileError } from "../../src/bulk/read/problems";
import { connectNode } from "../../src/chain/node";
import { type Deployment, startDeployment } from "../support/deployment";
import { tempFolder } from "../support/process";

export function fileOf(content: string | Buffer, name = "names.csv") {
  const path = join(tempFolder(), name);
  writeFileSync(path, content);
  return path;
}

export const csv = (...lines: string[]) => fileOf(`${lines.join("\n")}\n`);

/** A file's rows and problems, as plain values. */
export async function readBack(path: string) {
  const { rows, problems } = await readNameFile(path);
  return {
    rows: rows.map(({ name, owner, records }) => ({
      name,
      owner: owner?.address,
      ...Object.fromEntries(records.map(({ field, stored }) => [field.key, field.format(stored)])),
    })),
    problems: problems.map(({ line, column, message }) => `${line} ${column}: ${message}`),
  };
}

export const numbered = (amount: number, row: (index: number) => string) =>
  Array.from({ length: amount }, (_, index) => row(index));

/** One deployment for a suite, put back as it was after each test. */
export function useChain(start: () => Promise<Deployment> = () => startDeployment()) {
  const chain = {} as Deployment;
  let snapshot: string;
  before(async () => Object.assign(chain, await start()));
  beforeEach(async () => {
    snapshot = await chain.anvil.provider.send("evm_snapshot", []);
  });
  afterEach(() => chain.anvil.provider.send("evm_revert", [snapshot]));
  after(() => chain.stop());
  return chain;
}

/** The wallet of `account`, on the node or on a proxy for it. */
export const walletAt = async (chain: Deployment, account: number, url = chain.anvil.url) =>
  chain.anvil.wallet(account).connect(await connectNode(url));

export const apply = async (
  chain: Deployment,
  account: number,
  path: string,
  options: ApplyOptions & { url?: string } = {},
) => applyNameFile(path, chain.manifest, await walletAt(chain, account, options.url), options);

/** The problems for which a file is refused, having checked that nothing was sent. */
export async function refusal(chain: Deployment, account: number, path: string) {
  const head = await chain.anvil.provider.getBlockNumber();
  const error = await apply(chain, account, path).catch((thrown) => thrown);
  expect(error).to.be.instanceOf(NameFileError);
  expect(await chain.anvil.provider.getBlockNumber()).to.equal(head);
  return (error as NameFileError).problems.map(
    ({ line, column, message }) => `${line} ${column}: ${message}`,
  );
}
