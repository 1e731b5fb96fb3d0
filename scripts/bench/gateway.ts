// The gateway's answers over HTTP, each read from a chain, against bare signing. And its memory under load.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { id, SigningKey, ZeroAddress } from "ethers";
import { LinkResolver__factory, PublicResolver__factory } from "../../src";
import { applyNameFile } from "../../src/bulk/apply/apply-file";
import { dnsEncode, namehash } from "../../src/names/hash";
import { startDeployment } from "../../test/support/deployment";
import { tempFolder } from "../../test/support/process";
import { call, timeEach } from "./load";
import { type MeasuredServer, withServer } from "./measured-server";
import { atLeast, atMost, figure, report } from "./report";
import { median } from "./timing";

const NAMES = 1000;
/** Connections. With few, each mostly waits for the source's node, and the gateway has time to spare. */
const [SATURATING, FEW] = [64, 16];
const ROUNDS = 5;
const FLOOD_ROUNDS = 15;

const key = new SigningKey(id("benchmark"));
const names = Array.from({ length: NAMES }, (_, index) => `user-${index}.shop.test`);
const [records, links] = [PublicResolver__factory.createInterface(), LinkResolver__factory.createInterface()];
const requests = names.map((name) =>
  links.encodeFunctionData("resolve", [
    dnsEncode(name),
    records.encodeFunctionData("addr(bytes32)", [namehash(name)]),
  ]),
);

async function measure({ url, memory }: MeasuredServer): Promise<void> {
  const answerAll = (connections = SATURATING): Promise<number> =>
    timeEach(requests, (data) => call(`${url}/gateway`, { sender: ZeroAddress, data }), connections);
  const digests = names.map((name) => id(name));
  const round = async (): Promise<{ answers: number; few: number; bare: number }> => ({
    answers: NAMES / (await answerAll()),
    few: NAMES / (await answerAll(FEW)),
    bare: NAMES / (await timeEach(digests, async (digest) => key.sign(digest).serialized)),
  });

  // The first round warms both processes up.
  await round();
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await round());
  const ratios = rounds.map(({ answers, bare }) => answers / bare);

  const before = await memory();
  for (let done = 0; done < FLOOD_ROUNDS; done++) await answerAll();
  const after = await memory();

  report("The gateway, with its source on Anvil", [
    {
      what: `Answers a second, on ${SATURATING} connections`,
      measured: figure(Math.round(median(rounds.map(({ answers }) => answers)))),
    },
    {
      what: "Bare signatures a second",
      measured: figure(Math.round(median(rounds.map(({ bare }) => bare)))),
    },
    atLeast(`Answers over the bare rate, median of ${ROUNDS} rounds`, median(ratios), 0.5),
    { what: "The same, in the worst round", measured: figure(Math.min(...ratios)) },
    {
      what: `The median on ${FEW} connections`,
      measured: figure(median(rounds.map(({ few, bare }) => few / bare))),
    },
    atMost(
      `Live heap after ${figure(FLOOD_ROUNDS * NAMES)} more answers, over that before`,
      after.heapUsed / before.heapUsed,
      1.1,
    ),
  ]);
}

async function main(): Promise<void> {
  const [root, shop] = [
    await startDeployment(),
    await startDeployment({ tlds: ["shop.test"] }, "--chain-id", "31338"),
  ];
  try {
    const [file, sources] = [join(tempFolder(), "names.csv"), join(tempFolder(), "sources.json")];
    writeFileSync(file, ["name,address", ...names.map((name) => `${name},${shop.address(1)}`)].join("\n"));
    await applyNameFile(file, shop.manifest, shop.anvil.wallet(1));
    writeFileSync(
      sources,
      JSON.stringify([{ name: "shop.test", rpc: shop.anvil.url, deployment: shop.path }]),
    );

    await withServer(
      join(__dirname, "gateway-server.ts"),
      [key.privateKey, root.anvil.url, root.path, sources],
      measure,
    );
  } finally {
    await Promise.all([root.stop(), shop.stop()]);
  }
}

void main();
