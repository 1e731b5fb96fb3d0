// What Blockscout sends, checked. Anything else in a request is passed over, as its own service does.
import * as z from "zod/mini";
import { NamesteadError } from "../errors";

const DEFAULT_PAGE_SIZE = 50;
const MAX_PAGE_SIZE = 100;
/** More than any page of the explorer shows. */
const MAX_ADDRESSES = 10_000;

/** A request that cannot be answered, with its HTTP status. */
export class RequestError extends NamesteadError {
  constructor(
    readonly status: 400 | 404 | 503,
    message: string,
  ) {
    super(message);
  }
}

const flag = z.prefault(z.stringbool("expected true or false"), "false");
export const address = z.pipe(
  z.string("expected an address").check(z.regex(/^0x[0-9a-f]{40}$/i, "expected an address")),
  z.transform((text) => text.toLowerCase()),
);

export const filters = z.object({
  only_active: flag,
  order: z.pipe(
    z.optional(z.enum(["ORDER_UNSPECIFIED", "ASC", "DESC"], "expected ASC or DESC")),
    z.transform((order) => (order === "ASC" ? "asc" : "desc")),
  ),
  protocols: z.optional(z.string()),
});

export const lookup = z.extend(filters, {
  sort: z.optional(z.enum(["", "registration_date", "registrationDate"], "expected registration_date")),
  page_size: z.pipe(
    z.optional(z.string().check(z.regex(/^\d{1,10}$/, "expected a whole number"))),
    z.transform((size) => Math.min(Math.max(Number(size ?? DEFAULT_PAGE_SIZE), 1), MAX_PAGE_SIZE)),
  ),
  /** The date and the id of the last name on the page before. */
  page_token: z.optional(
    z.string().check(z.regex(/^\d{1,15}-0x[0-9a-f]{64}$/, "expected a token from a reply")),
  ),
});

export const domainLookup = z.extend(lookup, { name: z.optional(z.string()) });
export const addressLookup = z.extend(lookup, { address, resolved_to: flag, owned_by: flag });
export const batch = z.object(
  {
    addresses: z
      .array(address, "expected a list")
      .check(z.maxLength(MAX_ADDRESSES, `at most ${MAX_ADDRESSES}`)),
  },
  "expected JSON with addresses",
);

export type Filters = z.output<typeof filters>;
export type Lookup = z.output<typeof lookup>;

export function checked<Schema extends z.ZodMiniType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new RequestError(400, [issue?.path.join("."), issue?.message].filter(Boolean).join(": "));
}
