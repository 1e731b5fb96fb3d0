import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import { hasCode, messageOf, NamesteadError } from "../errors";

export const LOOPBACK = "127.0.0.1";

/** Starts `server` and returns its port. `flag` is how the user picks another. */
export async function listen(server: Server, port: number, host: string, flag: string): Promise<number> {
  try {
    await once(server.listen(port, host), "listening");
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    if (hasCode(cause, "EADDRINUSE")) {
      throw new NamesteadError(
        `Port ${port} is in use. Stop what is listening there, or choose another with ${flag}.`,
      );
    }
    throw new NamesteadError(`Cannot listen on ${host}:${port}: ${messageOf(cause)}.`, { cause });
  }
}

/** Checks that a child process can have `port`. Zero picks a free one. */
export async function claimPort(port: number, flag: string): Promise<number> {
  const server = createServer();
  const free = await listen(server, port, LOOPBACK, flag);
  await once(server.close(), "close");
  return free;
}
