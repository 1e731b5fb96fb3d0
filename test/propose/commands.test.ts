import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { createClient, readManifest } from "../../src";
import { csv, useChain } from "../bulk/fixture";
import { startAnvil } from "../support/anvil";
import { deployOn } from "../support/deployment";
import { ROOT, runCli, start, tempFolder } from "../support/process";
import { deploySafe, readBatch, type Safe } from "./safe";

describe("--propose", () => {
  let safe: Safe;
  let file: string;
  let manifestText: string;
  const chain = useChain(async () => {
    const anvil = await startAnvil();
    safe = await deploySafe(anvil.wallet(9));
    return deployOn(anvil, { owner: safe.address });
  });
  beforeEach(() => {
    file = join(tempFolder(), "batch.json");
    manifestText = readFileSync(chain.path, "utf8");
  });
  afterEach(() => {
    writeFileSync(chain.path, manifestText);
    rmSync(`${chain.path}.pending`, { force: true });
  });

  const flags = () => ["--from", safe.address, "--propose", file];
  /** Runs a command without any key, and checks that it has sent nothing. */
  async function proposing(...args: string[]) {
    const head = await chain.anvil.provider.getBlockNumber();
    const run = await runCli([...args, ...flags()], { env: chain.env });
    expect(await chain.anvil.provider.getBlockNumber()).to.equal(head);
    return run;
  }

  it("writes a batch, and reports nothing as done", async () => {
    const path = csv("name", "dao.test", "pay.dao.test");
    const { stdout, stderr } = await proposing("apply", path, "--rpc", chain.anvil.url);
    expect(stdout).to.equal(
      `Proposed 3 calls. Nothing was sent. Import ${file} into the Safe's Transaction Builder.\n`,
    );
    expect(stderr).to.include("writes checked").and.not.include("mined");
    expect(readBatch(file).meta).to.include({
      description: `namestead apply ${path}`,
      createdFromSafeAddress: safe.address,
    });
    await safe.execute(readBatch(file));
    expect(await chain.client(1).getOwner("pay.dao.test")).to.equal(safe.address);
  });

  it("deletes without --yes, and gives scripts the files", async () => {
    await chain.client(1).register("ann.test");
    const { stdout } = await proposing("delete", "ann.test", "--json");
    expect(JSON.parse(stdout)).to.deep.equal({ files: [file], calls: readBatch(file).transactions.length });
    await safe.execute(readBatch(file));
    expect(await chain.client(1).getOwner("ann.test")).to.equal(null);
  });

  it("writes nothing for a plan that would fail, or for wrong usage", async () => {
    await chain.client(1).register("ann.test");
    const runs = await Promise.all([
      proposing("set", "ann.test", "text.url=x"),
      proposing("up"),
      proposing("resolve", "ann.test"),
      chain.cli(1, "register", "a.test", "--propose", file),
      chain.cli(1, "register", "a.test", "--from", safe.address, "--propose", chain.path),
    ]);
    const reasons = [/may not change it/, /leave out --propose/, /leave out/, /needs --from/, /not a batch/];
    for (const [index, reason] of reasons.entries()) expect(runs[index]?.stderr).to.match(reason);
    expect(runs.map(({ code }) => code)).to.deep.equal([1, 2, 2, 2, 2]);
    expect(existsSync(file)).to.equal(false);
    expect(readFileSync(chain.path, "utf8")).to.equal(manifestText);
  });

  it("adds a name and makes another managed, once any key has created their registrars", async () => {
    const deploy = ["deploy", "--tld", "lab", "--managed", "test"];
    const refused = await proposing(...deploy);
    expect(refused.stderr).to.match(/Cannot propose to deploy the .*registrar of \.\w+.*--prepare/);
    expect([existsSync(file), existsSync(`${chain.path}.pending`)]).to.deep.equal([false, false]);

    expect((await chain.cli(5, ...deploy, "--prepare")).stdout).to.include("--propose");
    const pending = readFileSync(`${chain.path}.pending`, "utf8");
    const hardhat = join(ROOT, "node_modules/hardhat/internal/cli/cli.js");
    const args = [hardhat, ...deploy, "--network", "private", "--deployment", chain.path, ...flags()];
    const { stdout } = await start(process.execPath, args, { cwd: ROOT, env: chain.env }).finished;
    expect(stdout)
      .to.include("Proposing: assign")
      .and.include("Nothing was sent")
      .and.not.include("is deployed");
    expect(readFileSync(chain.path, "utf8")).to.equal(manifestText);
    expect(readFileSync(`${chain.path}.pending`, "utf8")).to.equal(pending);

    await safe.execute(readBatch(file));
    expect((await proposing(...deploy)).stdout).to.include("nothing to propose");
    expect(existsSync(`${chain.path}.pending`)).to.equal(false);
    const client = createClient(await readManifest(chain.path), chain.anvil.wallet(5));
    await client.register("open.lab", { primary: true });
    await expect(client.register("shut.test")).to.be.rejectedWith(safe.address);

    await proposing("registrar", "allow", "test", chain.address(5));
    await safe.execute(readBatch(file));
    expect((await client.register("shut.test")).owner).to.equal(chain.address(5));
  });
});
