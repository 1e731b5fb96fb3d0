import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import { messageOf } from "../../errors";
import { parseAddress } from "../../names/address";
import { Refusal } from "../refusal";
import { InvalidTokenError } from "../verify-token";

/** The address in the path, checksummed. */
export function readAddress({ req }: Context): string {
  try {
    return parseAddress(req.param("address") ?? "");
  } catch (error) {
    throw new Refusal("malformed_request", messageOf(error));
  }
}

/** The signature in the body, in lower-case hex with 0x. A contract account's may have any length. */
export async function readSignature(context: Context, maxBodyBytes: number): Promise<string> {
  const signature = await readBody(context, maxBodyBytes)
    .then(signatureIn)
    .catch((error: unknown) => {
      if (error instanceof Refusal) throw error;
    });
  if (typeof signature !== "string" || signature === "")
    throw new Refusal("malformed_request", 'The body must be JSON such as {"signature": "0x…"}.');

  const digits = signature.toLowerCase().replace(/^0x/, "");
  if (digits.length % 2 === 0 && /^[0-9a-f]*$/.test(digits)) return `0x${digits}`;
  throw new Refusal("malformed_request", "The signature must be whole bytes in hex.");
}

/** Reads from Node's own stream where there is one. Hono's `bodyLimit` opens a web stream, which is slow. */
async function readBody({ env, req }: Context, maxBytes: number): Promise<string> {
  const incoming = (env as Partial<HttpBindings> | undefined)?.incoming;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of incoming?.iterator({ destroyOnReturn: false }) ?? req.raw.body ?? []) {
    size += chunk.length;
    if (size > maxBytes) throw new Refusal("body_too_large", `The body may have ${maxBytes} bytes at most.`);
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

/** eth-auth also takes a form. The content type is no guide: `curl -d` calls JSON a form. */
const signatureIn = (body: string): unknown =>
  body.trimStart().startsWith("{")
    ? (JSON.parse(body) as { signature?: unknown }).signature
    : new URLSearchParams(body).get("signature");

export function readBearerToken({ req }: Context): string {
  const token = req.header("authorization")?.match(/^Bearer +(\S+)$/i)?.[1];
  if (token) return token;
  throw new InvalidTokenError('Send the token in the header "Authorization: Bearer TOKEN".');
}
