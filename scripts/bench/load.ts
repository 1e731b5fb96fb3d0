import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { secondsFor } from "./timing";

const CONNECTIONS = 16;

export const agent = new Agent({ keepAlive: true });

/** `fetch` would take as much of the machine as the server does. */
export function call(url: string, body?: object): Promise<Record<string, string>> {
  return new Promise((resolve, reject) => {
    const headers = { origin: "http://localhost:3000", "content-type": "application/json" };
    request(url, { agent, headers, method: body ? "POST" : "GET" }, (response) =>
      text(response).then((reply) => {
        if (response.statusCode === 200) resolve(JSON.parse(reply));
        else reject(new Error(`The server answered ${response.statusCode}: ${reply}`));
      }, reject),
    )
      .on("error", reject)
      .end(body && JSON.stringify(body));
  });
}

/** The seconds it takes to run `task` on each item, `connections` at a time. */
export function timeEach<T>(
  items: readonly T[],
  task: (item: T) => Promise<unknown>,
  connections = CONNECTIONS,
): Promise<number> {
  const queue = items.values();
  const work = async (): Promise<void> => {
    for (const item of queue) await task(item);
  };
  return secondsFor(() => Promise.all(Array.from({ length: connections }, work)));
}
