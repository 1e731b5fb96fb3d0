// What programs can depend on, read in the same way from a release and from today's code.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { buildClientSchema, getIntrospectionQuery } from "graphql";
import ts from "typescript";
import { devAccount } from "../../src/stack/dev-accounts";
import { start } from "../support/process";
import type { Json } from "../support/proxy";
import { apiAt } from "../support/server";

/** The path and type of everything within a value, such as `.rows[].name: string`. Null says nothing of a type. */
export function shapeOf(value: unknown, path = ""): string[] {
  if (value === null || value === undefined) return [path];
  if (typeof value !== "object") return [path, `${path}: ${typeof value}`];
  const parts = Object.entries(value).flatMap(([key, part]) =>
    shapeOf(part, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
  return [...new Set([path, ...parts])];
}

/** The library's exports, types among them, and the package's entry points. */
export function exportsOf(root: string) {
  const index = join(root, "src/index.ts");
  const neighbours = ts
    .preProcessFile(readFileSync(index, "utf8"))
    .importedFiles.map(({ fileName }) => join(dirname(index), `${fileName}.ts`));
  const program = ts.createProgram([index, ...neighbours], { noResolve: true, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(index)!)!);
  const { bin, exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const values = Object.entries(require(root)).map(([name, it]) => `${name}: ${typeof it}`);
  return [...symbols.map(({ name }) => name), ...values, ...shapeOf({ bin, exports })].sort();
}

export interface CommandSurface {
  /** Each flag, and each of its choices and its default. */
  flags: string[];
  fewestArguments: number;
  mostArguments: number;
}

/** Every command that the help lists, and those beneath it, by the words that run it. */
export async function commandsOf(root: string) {
  const { stdout: help } = await start(process.execPath, [join(root, "dist/src/cli/main.js"), "--help"])
    .finished;
  const globalFlags = [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?/gm)].map(([, flag, value]) =>
    value ? `${flag} VALUE` : flag!,
  );
  const commands: Record<string, CommandSurface> = {
    namestead: { flags: globalFlags, fewestArguments: 0, mostArguments: 0 },
  };

  const add = (command: Command, parent: string) => {
    const words = `${parent} ${command.name()}`;
    const positions = command.registeredArguments;
    commands[words] = {
      flags: command.options.flatMap(({ long, required, defaultValue, argChoices = [] }) => [
        required ? `${long} VALUE` : long!,
        ...argChoices.map((choice) => `${long} ${choice}`),
        ...(defaultValue === undefined ? [] : [`${long} is ${defaultValue} by default`]),
      ]),
      fewestArguments: positions.filter(({ required }) => required).length,
      mostArguments: positions.at(-1)?.variadic ? Number.MAX_SAFE_INTEGER : positions.length,
    };
    for (const child of command.commands) add(child, words);
  };
  for (const [, name] of help.slice(help.indexOf("Commands:")).matchAll(/^ {2}(?!help)([a-z][\w-]*)/gm))
    add(require(join(root, "dist/src/cli/commands", name!)).default, "namestead");
  return commands;
}

/** The status, media type and shape of what each route answers, by its request. */
export async function routesOf(url: string) {
  const routes: Record<string, string[]> = {};
  const ask = async (method: string, path: string, body?: object, token?: string): Promise<Json> => {
    const response = await fetch(url + path, {
      method,
      headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) },
      body: body && JSON.stringify(body),
    });
    const type = response.headers.get("content-type")!.split(";")[0]!;
    const text = await response.text();
    const json = type === "application/json" ? JSON.parse(text) : undefined;
    const metrics = text.match(/^# TYPE namestead_.*/gm) ?? [];
    routes[`${method} ${path}`] = [
      String(response.status),
      type,
      ...shapeOf(json).filter(Boolean),
      ...metrics,
    ];
    return json;
  };

  const user = devAccount(1);
  const pages = ["/", "/search", "/name/alice.test", `/account/${user.address}`, "/mints"];
  const api = ["/api/config", "/api/status", "/api/governance", `/api/access/${user.address}`];
  for (const path of [...pages, ...api, "/health", "/ready", "/metrics", "/.well-known/jwks.json"])
    await ask("GET", path);
  for (const path of ["/graphql", "/subgraph"]) {
    const query = "{_meta{block{number}}}";
    await ask("GET", path);
    await ask("GET", `${path}?query=${query}`);
    await ask("POST", path, { query });
  }
  for (const path of [`/login/${user.address}`, `/login/${user.address}/`]) {
    const { challenge } = await ask("GET", path);
    const { token } = await ask("POST", path, { signature: await user.signMessage(challenge) });
    for (const method of ["GET", "POST"]) await ask(method, "/refresh", undefined, token);
  }
  await ask("GET", "/login/nobody");
  return routes;
}

export const schemaOf = async (url: string) =>
  buildClientSchema(await apiAt(url).query(getIntrospectionQuery({ descriptions: false })));

/** What a server knows of its names and values, and the key that verifies its tokens. */
export async function contentsOf(url: string) {
  const indexed = await apiAt(url).query(`{
    domains(orderBy: id) {
      id name createdAt owner { id } resolvedAddress { id }
      resolver { address contentHash textRecords(orderBy: key) { key value } }
    }
    ansibleEntries(orderBy: id) { id value }
  }`);
  return { ...indexed, jwks: await (await fetch(`${url}/.well-known/jwks.json`)).json() };
}
