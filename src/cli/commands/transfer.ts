import { ZeroAddress } from "ethers";
import { parseName } from "../../names/normalize";
import { defineCommand } from "../command";
import { keepSubnamesFlag, removeSubnamesFlag, reviewLeftovers } from "../leftovers";
import { openSession } from "../session";

export default defineCommand("transfer", "transfer alice.test bob.test")
  .argument("<name>")
  .argument("<to>", "an address or a name")
  .addOption(removeSubnamesFlag("its subnames first"))
  .addOption(keepSubnamesFlag())
  .action(async (input: string, to: string, _, command) => {
    const { client, me, done } = await openSession(command, "write");
    const [name, owner] = [parseName(input), await client.toAddress(to)];
    const [status, signer] = await Promise.all([client.getStatus(name), me()]);
    const holder = status.state === "active" && !status.fuses.includes("cannot-transfer") && status.owner;
    const isToken = status.wrapped || status.expiry !== null;
    // Nothing is deleted for a transfer that is about to be refused.
    const goesThrough =
      ![ZeroAddress, client.manifest.contracts.NameWrapper?.address].includes(owner) &&
      holder &&
      (holder === signer || (!isToken && (await client.isOperator(holder, signer, "registry"))));
    const heading = `These names beneath ${name} stay with their owners:`;
    const subnames = goesThrough
      ? await reviewLeftovers(client, command.optsWithGlobals(), { name, owner }, heading)
      : null;
    done(
      await client.transfer(name, owner),
      { name, owner, subnames },
      `${name} is now owned by ${owner}. Its records are unchanged.`,
    );
  });
