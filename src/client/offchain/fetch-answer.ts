import { isHexString } from "ethers";
import { messageOf, NamesteadError } from "../../errors";
import { type Gateways, isAllowed } from "./allowed-gateways";

const MAX_ANSWER_BYTES = 1_000_000;
const MAX_URLS = 4;
/** For one URL, so that a gateway that hangs leaves time for the next. */
const URL_TIMEOUT_MS = 4_000;

/** No gateway answered a lookup. This says nothing about whether the record exists. */
export class GatewayError extends NamesteadError {
  override name = "GatewayError";

  constructor(
    message: string,
    readonly status = 502,
  ) {
    super(message);
  }
}

/** What a contract asks a client to fetch (EIP-3668). */
export interface GatewayRequest {
  sender: string;
  urls: readonly string[];
  data: string;
}

/** Tries each URL in turn. As the EIP has it, a status from 400 to 499 is final. */
export async function fetchAnswer(
  request: GatewayRequest,
  gateways: Gateways,
  signal: AbortSignal,
): Promise<string> {
  let failure = new GatewayError("The resolver names no gateway.");
  for (const template of request.urls.slice(0, MAX_URLS)) {
    try {
      return await ask(
        template,
        request,
        gateways,
        AbortSignal.any([signal, AbortSignal.timeout(URL_TIMEOUT_MS)]),
      );
    } catch (error) {
      if (!(error instanceof GatewayError)) throw error;
      failure = error;
      if (error.status >= 400 && error.status < 500) break;
    }
  }
  throw failure;
}

async function ask(
  template: string,
  request: GatewayRequest,
  gateways: Gateways,
  signal: AbortSignal,
): Promise<string> {
  const [sender, data] = [request.sender.toLowerCase(), request.data];
  const href = template.replaceAll("{sender}", sender).replaceAll("{data}", data);
  const url = URL.canParse(href) ? new URL(href) : undefined;
  if (!url || !isAllowed("any", url))
    throw new GatewayError("The resolver names a gateway that is no http(s) URL.");
  const failure = (what: string, status?: number): GatewayError =>
    new GatewayError(`The gateway at ${url.origin} ${what}.`, status);
  if (!isAllowed(gateways, url)) throw failure("is not among those allowed");

  const post = {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ sender, data }),
  };
  let status: number;
  let reply: { data?: unknown; message?: unknown };
  try {
    // A redirect could lead anywhere.
    const response = await fetch(url, {
      ...(!template.includes("{data}") && post),
      redirect: "error",
      signal,
    });
    status = response.status;
    reply = parseReply(await readBounded(response));
  } catch (error) {
    const cause = error instanceof Error && error.cause ? error.cause : error;
    throw failure(signal.aborted ? "took too long" : `did not answer (${messageOf(cause)})`);
  }
  if (status >= 300) {
    const said = typeof reply.message === "string" ? `: ${JSON.stringify(reply.message.slice(0, 200))}` : "";
    throw failure(`answered ${status}${said}`, status);
  }
  if (!isHexString(reply.data, true)) throw failure("gave an answer that holds no data");
  return reply.data;
}

async function readBounded({ body }: Response): Promise<string> {
  const reader = body?.getReader();
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    size += chunk.value.length;
    if (size > MAX_ANSWER_BYTES) {
      await reader?.cancel();
      throw new Error(`more than ${MAX_ANSWER_BYTES} bytes came`);
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text;
}

/** Some gateways answer with the bare hex. */
function parseReply(text: string): { data?: unknown; message?: unknown } {
  try {
    return Object(JSON.parse(text));
  } catch {
    return { data: text.trim() };
  }
}
