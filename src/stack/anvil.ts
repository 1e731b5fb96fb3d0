import { spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { builtFile } from "../built-file";
import { connectNode, type NodeProvider } from "../chain/node";
import type { Rpc } from "../chain/rpc";
import { NamesteadError } from "../errors";
import { anvilBinary } from "./anvil-binary";
import { LOOPBACK } from "./ports";

export interface RunningAnvil {
  url: string;
  provider: NodeProvider;
  /** Rejects when Anvil ends without having been asked to. */
  failure: Promise<never>;
  isRunning(): boolean;
  stop(): Promise<void>;
}

const stopped = (stderr: string): Error =>
  new NamesteadError(`The embedded chain has stopped. ${stderr.trim()}`);

/** Starts Anvil on the loopback address, for no longer than this process lives. Port 0 picks a free one. */
export async function launchAnvil(
  port: number,
  args: string[],
  explain: (stderr: string) => Error | undefined = () => undefined,
): Promise<RunningAnvil> {
  const tether = builtFile("src/stack/tether.js");
  const command = [tether, anvilBinary(), "--host", LOOPBACK, "--port", String(port), ...args];
  // A group of its own keeps Ctrl-C from ending the chain before its last save.
  const child = spawn(process.execPath, command, { detached: true, windowsHide: true });
  const exited = once(child, "close");

  let stderr = "";
  child.stderr.on("data", (chunk: Buffer) => {
    stderr = (stderr + chunk).slice(-2000);
  });
  let stopping = false;
  const failure = new Promise<never>((_, reject) => {
    void exited.then(() => stopping || reject(explain(stderr) ?? stopped(stderr)));
  });
  failure.catch(() => {});

  const listening = new Promise<string>((resolve) => {
    let stdout = "";
    child.stdout.on("data", function read(chunk: Buffer) {
      stdout += chunk;
      const address = stdout.match(/Listening on (\S+)\s/)?.[1];
      if (!address) return;
      child.stdout.off("data", read).resume();
      resolve(`http://${address}`);
    });
  });
  const url = await Promise.race([listening, failure]);
  const provider = await connectNode(url);
  return {
    url,
    provider,
    failure,
    isRunning: () => child.exitCode === null,
    async stop() {
      stopping = true;
      provider.destroy();
      child.stdin.end();
      await exited;
    },
  };
}

/** The whole chain as JSON, in the format of Anvil's `--state`. */
export async function dumpState(anvil: Pick<Rpc, "send">): Promise<Buffer> {
  const dump = (await anvil.send("anvil_dumpState", [])) as string;
  return promisify(gunzip)(Buffer.from(dump.slice(2), "hex"));
}
