import { spawn } from "node:child_process";
import { once } from "node:events";
import { Wallet } from "ethers";
import { anvilBinary } from "../../src/stack/anvil-binary";
import { devAccount } from "../../src/stack/dev-accounts";
import { TestProvider } from "./provider";

export const devKey = (index: number) => devAccount(index).privateKey;

export type Anvil = Awaited<ReturnType<typeof startAnvil>>;

/** A real node on a free loopback port, with ten funded accounts. */
export async function startAnvil(...args: string[]) {
  const port = args.includes("--port") ? [] : ["--port", "0"];
  const child = spawn(anvilBinary(), [...port, ...args], { stdio: ["ignore", "pipe", "inherit"] });
  const kill = () => child.kill("SIGKILL");
  process.once("exit", kill);
  const exited = once(child, "exit").then(() => process.off("exit", kill));

  const url = await new Promise<string>((resolve, reject) => {
    let output = "";
    const read = (chunk: Buffer) => {
      output += chunk;
      const address = output.match(/Listening on (\S+)\s/)?.[1];
      if (!address) return;
      child.stdout.off("data", read).resume();
      resolve(`http://${address}`);
    };
    child.stdout.on("data", read);
    exited.then(() => reject(new Error(`Anvil did not start: ${output}`)));
  });

  const provider = new TestProvider(url);
  return {
    url,
    provider,
    wallet: (index: number) => new Wallet(devKey(index), provider),
    async stop() {
      provider.destroy();
      kill();
      await exited;
    },
  };
}
