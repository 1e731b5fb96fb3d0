import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { parseEther, toQuantity } from "ethers";
import { useEth } from "../client/eth/fixture";
import { deploySafe, readBatch } from "../propose/safe";
import { devKey } from "../support/anvil";
import { runCli, startCli, tempFolder } from "../support/process";

describe("the commands, for .eth", () => {
  const { chain, at, as, seed, skip, passDays } = useEth();

  it("keeps the secret in a private file, and finishes a registration that was killed", async () => {
    const options = { env: { ...chain.env, PRIVATE_KEY: devKey(1) }, cwd: tempFolder() };
    const args = ["register", "alice.eth", "--duration", "2y"];
    const first = startCli(args, options);
    await first.printed(/Waiting 60 seconds/);
    expect((await first.stop("SIGKILL")).stderr).to.match(/^To register alice.eth for 2 years costs 0.005 /);

    const folder = join(options.cwd, ".namestead/commitments");
    expect(readdirSync(folder).map((file) => statSync(join(folder, file)).mode & 0o777)).to.deep.equal([
      0o600,
    ]);
    await skip(60);
    const { stdout, stderr } = await runCli(args, options);
    expect(stdout).to.match(new RegExp(`^Registered alice.eth to ${at(1)} until 2\\d{3}-`));
    expect(stderr).not.to.include("Committing");
    expect(readdirSync(folder)).to.deep.equal([]);
  });

  it("proposes the commitment, and the registration once that is executed", async () => {
    const safe = await deploySafe(chain.anvil.wallet(9));
    await chain.anvil.provider.send("anvil_setBalance", [safe.address, toQuantity(parseEther("1"))]);
    const cwd = tempFolder();
    const run = () =>
      runCli(["register", "dao.eth", "--from", safe.address, "--propose", "batch.json"], {
        env: chain.env,
        cwd,
      });

    expect((await run()).stderr).to.include("The registration of dao.eth cannot be proposed yet");
    await safe.execute(readBatch(join(cwd, "batch.json")));
    expect((await run()).stderr).to.include("The batch must be executed between");
    await skip(60);
    await safe.execute(readBatch(join(cwd, "batch.json")));
    expect(await as(1).getOwner("dao.eth")).to.equal(safe.address);
  });

  it("shows a price, renews within a limit, wraps, burns only when told to, and unwraps", async () => {
    await seed(1, "alice.eth");
    await seed(1, "bobby.eth", { wrapped: true });
    const [price, dear, vague, unasked] = await Promise.all([
      chain.cli(1, "price", "alice.eth", "--json"),
      chain.cli(1, "renew", "alice.eth", "--max-price", "0.001"),
      chain.cli(1, "renew", "alice.eth", "--duration", "2"),
      chain.cli(1, "fuses", "bobby.eth", "--burn", "cannot-unwrap"),
    ]);
    expect(JSON.parse(price.stdout)).to.include({ action: "renew", total: String(parseEther("0.0025")) });
    expect([dear.code, vague.code, unasked.code]).to.deep.equal([1, 2, 2]);

    expect((await chain.cli(2, "renew", "alice.eth")).stdout).to.match(/^Renewed alice.eth until /);
    expect((await chain.cli(1, "unwrap", "bobby.eth")).stdout).to.equal(
      `Unwrapped bobby.eth for ${at(1)}.\n`,
    );
    await chain.cli(1, "wrap", "alice.eth", "--burn", "cannot-unwrap", "--yes");
    await chain.cli(1, "fuses", "alice.eth", "--burn", "cannot-set-ttl,cannot-approve", "--yes");
    const [fuses, shown] = await Promise.all([
      chain.cli(1, "fuses", "alice.eth"),
      chain.cli(1, "resolve", "alice.eth"),
    ]);
    expect(fuses.stdout).to.match(/^cannot-unwrap\ncannot-set-ttl\ncannot-approve\n/);
    expect(shown.stdout).to.match(new RegExp(`owner +${at(1)}\nexpiry .+\nwrapped +yes\n`));
  });

  it("does not show a lapsed name as its last owner's", async () => {
    await seed(1, "alice.eth");
    await passDays(119);
    const [resolved, listed] = await Promise.all([
      chain.cli(1, "resolve", "alice.eth"),
      chain.cli(1, "list", "--under", "eth"),
    ]);
    expect(resolved).to.include({ code: 1, stdout: "" });
    expect(resolved.stderr).to.include("has lapsed. Anyone can register it again.");
    expect(listed.stdout).to.equal("alice.eth  no owner  lapsed\n");
  });
});
