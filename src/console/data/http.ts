/** The server lacks something for now, such as its index. */
export class UnavailableError extends Error {}

async function request<T>(path: string, init?: RequestInit): Promise<T> {
  const response = await fetch(path, { ...init, signal: AbortSignal.timeout(20_000) }).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  const body = await response.json().catch(() => ({}));
  const reason = body.errors?.[0]?.message ?? body.error;
  if (response.status === 503) throw new UnavailableError(reason ?? "The server is not available yet.");
  if (!response.ok || reason)
    throw new Error(reason ?? `The server answered with status ${response.status}.`);
  return body;
}

export const getJson = <T>(path: string, query?: Record<string, string>, headers?: HeadersInit): Promise<T> =>
  request(query ? `${path}?${new URLSearchParams(query)}` : path, { headers });

export const postJson = <T>(path: string, body: object): Promise<T> =>
  request(path, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });

/** Users' text goes in `variables`, never in `query`. */
export async function graphql<T>(query: string, variables: object = {}): Promise<T> {
  return (await postJson<{ data: T }>("/graphql", { query, variables })).data;
}
