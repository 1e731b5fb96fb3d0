import { type Command, Option } from "commander";
import { formatEther } from "ethers";
import type { NamesteadClient } from "../../client/client";
import type { Decision } from "../../client/mints";
import { describeFaucet, type FaucetLimits } from "../../client/questions";
import type { VoteOptions } from "../../client/rounds";
import { amountIn } from "../amount-argument";
import { defineCommand, defineSubcommand, wholeNumber } from "../command";
import { table } from "../output";
import { openSession } from "../session";

const roundOption = (): Option =>
  new Option("--round <number>", 'the round that your vote is for, as "mint votes" shows it').argParser(
    wholeNumber(0),
  );

async function decide(
  command: Command,
  act: (mints: NamesteadClient["mints"]) => Promise<Decision>,
): Promise<void> {
  const { client, done } = await openSession(command, "write");
  const { decided, ...receipt } = await act(client.mints);
  done(
    receipt,
    { decided },
    decided ? "Done." : 'Your vote counts, and has no majority yet. See "namestead mint votes".',
  );
}

const commands = [
  defineSubcommand("list", "list the mints", "mint list").action(async (_, command) => {
    const { client, print } = await openSession(command, "read");
    const { owner, mints } = await client.mints.list();
    print(
      { owner, mints },
      table(mints.map((account) => (account === owner ? [account, "owner"] : [account]))),
    );
  }),

  defineSubcommand("add", "appoint a mint, or vote to", "mint add bob.test")
    .argument("<account>")
    .addOption(roundOption())
    .action((account: string, options: VoteOptions, command) =>
      decide(command, (mints) => mints.appoint(account, options)),
    ),

  defineSubcommand("remove", "revoke a mint, or vote to", "mint remove bob.test")
    .argument("<account>")
    .addOption(roundOption())
    .action((account: string, options: VoteOptions, command) =>
      decide(command, (mints) => mints.revoke(account, options)),
    ),

  defineSubcommand("votes", "list the open votes", "mint votes").action(async (_, command) => {
    const { client, print } = await openSession(command, "read");
    const votes = await client.mints.openVotes();
    const rows = votes.map(({ id, round, passedIn, voters, needed, description }) => [
      id.slice(0, 14),
      `round ${round}`,
      `${voters.length} of ${needed}`,
      passedIn === null ? description : `${description}, once more: it passed in block ${passedIn}`,
    ]);
    print(votes, table(rows) || "No vote is open.");
  }),

  defineSubcommand("vote", "vote for an open question", "mint vote 0x5c1d2e3f4a5b --round 0")
    .argument("<id>", "the start of its id")
    .addOption(roundOption())
    .action((id: string, options: VoteOptions, command) =>
      decide(command, (mints) => mints.vote(id, options)),
    ),

  defineSubcommand("withdraw", "withdraw your vote", "mint withdraw 0x5c1d2e3f4a5b")
    .argument("<id>", "the start of the question's id")
    .action(async (id: string, _, command) => {
      const { client, done } = await openSession(command, "write");
      done(await client.mints.withdrawVote(id), {}, "Your vote is withdrawn.");
    }),

  defineSubcommand("sweep", "vote to send away a share of ANSIBLE's funds", "mint sweep treasury.test 50")
    .argument("<to>")
    .argument("<percent>", "from 1 to 100", wholeNumber(1, 100))
    .option("--token <address>", "an ERC-20 token (default: the native coin)")
    .addOption(roundOption())
    .action((to: string, percent: number, { token, round }: VoteOptions & { token?: string }, command) =>
      decide(command, (mints) => mints.voteSweep(to, percent, token, { round })),
    ),

  defineSubcommand("owner", "hand ANSIBLE to another owner", "mint owner bob.test")
    .argument("<account>", "the zero address leaves the mints alone in charge, for good")
    .action(async (account: string, _, command) => {
      const { client, done } = await openSession(command, "write");
      const owner = await client.toAddress(account);
      done(await client.mints.changeOwner(owner), { owner }, `The owner is now ${owner}.`);
    }),

  defineSubcommand("fund", "add native funds to the faucet", "mint fund 0.5")
    .argument("<amount>", "in the chain's coin", amountIn("ether"))
    .action(async (amount: bigint, _, command) => {
      const { client, done } = await openSession(command, "write");
      done(await client.mints.fundFaucet(amount), { amount }, `Added ${formatEther(amount)} to the faucet.`);
    }),

  defineSubcommand(
    "faucet",
    "show the faucet, or change its limits, or vote to",
    "mint faucet --sender-cap 0.05",
  )
    .option(
      "--max-gas-price <gwei>",
      "the highest price that is paid back; 0 turns the faucet off",
      amountIn("gwei"),
    )
    .option("--sender-cap <amount>", "the most for one sender in a period", amountIn("ether"))
    .option("--total-cap <amount>", "the most for all senders in a period", amountIn("ether"))
    .option("--period <seconds>", "the period's length", (text) => BigInt(wholeNumber(1, 2 ** 32 - 1)(text)))
    .addOption(roundOption())
    .action(async ({ round, ...changes }: Partial<FaucetLimits> & VoteOptions, command) => {
      if (Object.keys(changes).length > 0)
        return decide(command, async (mints) =>
          mints.setFaucet({ ...(await mints.getFaucet()), ...changes }, { round }),
        );
      const { client, print } = await openSession(command, "read");
      const faucet = await client.mints.getFaucet();
      print(
        faucet,
        table([
          ["balance", formatEther(faucet.balance)],
          ["refunds", describeFaucet(faucet)],
        ]),
      );
    }),
];

const mint = defineCommand("mint", "mint add bob.test", "mint votes");
for (const command of commands) mint.addCommand(command);

export default mint;
