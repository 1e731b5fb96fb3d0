import { Option } from "commander";
import type { Link } from "../../client/links";
import { parseName } from "../../names/normalize";
import { defineCommand } from "../command";
import { table } from "../output";
import { openSession } from "../session";

interface Flags {
  gateway?: string[];
  signer?: string[];
  remove?: boolean;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const show = ({ gateways, signers }: Link): string =>
  table([...gateways.map((url) => ["gateway", url]), ...signers.map((signer) => ["signer", signer])], "  ");

export default defineCommand(
  "link",
  "link shop.test --gateway https://names.example.com/gateway --signer signer.test",
  "link shop.test --remove",
)
  .argument("<name>")
  .option(
    "--gateway <url>",
    "where clients ask; repeat it for several, in place of the earlier ones",
    collect,
  )
  .option(
    "--signer <account>",
    "whose answers count; repeat it for several, in place of the earlier ones",
    collect,
  )
  .addOption(new Option("--remove", "undo the link").conflicts(["gateway", "signer"]))
  .action(async (input: string, { gateway, signer, remove }: Flags, command) => {
    const name = parseName(input);
    const { client, done, print, notFound } = await openSession(
      command,
      gateway || signer || remove ? "write" : "read",
    );

    if (remove) return done(await client.unlink(name), { name }, `${name} is no longer linked.`);
    if (gateway || signer) {
      const { gateways, signers, ...receipt } = await client.link(name, {
        gateways: gateway,
        signers: signer,
      });
      const link = { gateways, signers };
      return done(
        receipt,
        { name, ...link },
        `The names beneath ${name} now resolve through:\n${show(link)}`,
      );
    }
    const link = await client.getLink(name);
    if (link) print({ name, ...link }, show(link));
    else notFound({ name, gateways: [], signers: [] }, `${name} is not linked.`);
  });
