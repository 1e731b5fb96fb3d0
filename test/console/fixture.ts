import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { Hono } from "hono";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { openServer } from "../../src/http/server";
import { launchChromium, openPage } from "../support/browser";
import { eventually, runCli, tempFolder } from "../support/process";
import { attachStack, type Stack, startStack } from "../support/stack";

// The files of this folder share one stack and one browser, so each test has names of its own.
export let stack: Stack;
export let page: Page;
/** Script errors, policy violations and requests that left this machine. A test must end with none. */
export let faults: string[];
/** Two sites that serve a picture at every path. The stack allows avatars from the first. */
export let sites: Record<"allowed" | "other", Awaited<ReturnType<typeof startSite>>>;
let browser: Browser;

const PICTURE =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8" width="8" height="8"><path fill="#f4c95d" d="M0 0h8v8H0z"/>' +
  '<circle cx="4" cy="3.2" r="1.5" fill="#26547c"/><circle cx="4" cy="8" r="2.9" fill="#26547c"/></svg>';
export const PICTURE_URL = `data:image/svg+xml;base64,${btoa(PICTURE)}`;

async function startSite() {
  const server = await openServer("127.0.0.1", 0);
  const asked: string[] = [];
  server.serve(
    new Hono().get("*", (c) => {
      asked.push(c.req.path);
      const to = c.req.query("redirect");
      return to ? c.redirect(to) : c.body(PICTURE, 200, { "content-type": "image/svg+xml" });
    }),
  );
  return { ...server, asked };
}

before(async function () {
  // The index is built twice: again when .corp is added.
  this.timeout(360_000);
  sites = { allowed: await startSite(), other: await startSite() };
  const names = join(tempFolder(), "names.csv");
  const trucks = Array.from({ length: 45 }, (_, i) => `truck-${10 + i}.fleet.test`);
  writeFileSync(names, ["name", "fleet.test", ...trucks].join("\n"));
  [stack, browser] = await Promise.all([
    startStack(["--names", names, "--avatar-origins", sites.allowed.url]),
    launchChromium(),
  ]);

  const { code, stderr } = await runCli(["deploy", "--managed", "corp"], { cwd: stack.cwd });
  expect(code, stderr).to.equal(0);
  stack = await attachStack(stack, stack.cwd);
  await eventually(async () =>
    expect(await (await fetch(`${stack.url}/api/config`)).text()).to.include('"corp"'),
  );
  await stack.caughtUp({ anvil: stack, manifest: stack.manifest });
});
after(() => Promise.all([browser?.close(), stack?.stop(), sites.allowed.close(), sites.other.close()]));

/** Gives each test of the suite a fresh `page`. */
export function withPage(options?: BrowserContextOptions) {
  beforeEach(async () => {
    ({ page, faults } = await openPage(browser, stack.url, options));
  });
  afterEach(async () => {
    await page.context().close();
    expect(faults).to.deep.equal([]);
  });
}

export const button = (name: string | RegExp) => page.getByRole("button", { name, exact: true });
export const section = (name: string | RegExp) => page.getByRole("region", { name, exact: true });
export const searchBox = () => page.getByRole("combobox", { name: "Search" });

export const see = (text: string | RegExp, within: Pick<Page, "getByText"> = page) =>
  within.getByText(text).first().waitFor();

export async function connect(choice: RegExp) {
  await button("Connect").click();
  await button(choice).click();
}

/** Opens `path` as a development account, once the index has all that was sent. */
export async function visit(path: string, account?: number) {
  await stack.caughtUp({ anvil: stack, manifest: stack.manifest });
  await page.goto(path);
  if (account !== undefined) await connect(new RegExp(`^Account ${account}`));
}

export async function search(text: string) {
  await searchBox().fill(text);
  await page.keyboard.press("Enter");
}

/** What the button named `name` puts on the clipboard. */
export async function copiedBy(name: string | RegExp) {
  await button(name).first().click();
  await see("Copied", button(name).first());
  await searchBox().fill("");
  await page.keyboard.press("ControlOrMeta+V");
  const text = await searchBox().inputValue();
  await searchBox().fill("");
  return text;
}
