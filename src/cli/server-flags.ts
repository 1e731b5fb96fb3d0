import { type Command, Option } from "commander";
import { parseAvatarOrigins } from "../server/avatar-origins";
import { LOOPBACK } from "../stack/ports";
import { portNumber } from "./command";

export interface ListeningFlags {
  port: number;
  host: string;
}

export const withListeningFlags = (command: Command): Command =>
  command
    .option("--port <port>", "the server's port", portNumber, 42069)
    .option("--host <host>", "the address that the server listens on", LOOPBACK);

export const avatarOriginsFlag = (): Option =>
  new Option(
    "--avatar-origins <origins>",
    "the sites from which the console may show avatars (default: none)",
  ).argParser(parseAvatarOrigins);
