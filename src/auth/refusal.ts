import { NamesteadError } from "../errors";

const STATUS_OF = {
  malformed_request: 400,
  invalid_token: 401,
  origin_not_allowed: 403,
  wrong_signature: 403,
  no_challenge: 404,
  method_not_allowed: 405,
  body_too_large: 413,
  too_many_requests: 429,
  internal_error: 500,
  unavailable: 503,
} as const;

export type Reason = keyof typeof STATUS_OF;

/** Why a request fails. The message goes to the client, so it holds no secret. */
export class Refusal extends NamesteadError {
  override name = "Refusal";
  readonly status: (typeof STATUS_OF)[Reason];

  constructor(
    readonly reason: Reason,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
    this.status = STATUS_OF[reason];
  }
}
