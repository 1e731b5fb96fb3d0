#!/usr/bin/env node
import { join } from "node:path";
import { CodeCache } from "./code-cache";

/** A long command saves early, since V8 forgets code that has not run for a while. */
const SAVE_AFTER_MS = 2000;

const cache = new CodeCache(join(__dirname, "../../cache"));
const { program, run } = cache.load(join(__dirname, "program.js")) as typeof import("./program");
program
  .hook("preAction", () => void setTimeout(() => cache.save(), SAVE_AFTER_MS).unref())
  .hook("postAction", () => cache.save());

// A reader such as `head` may close the pipe early.
process.stdout.on("error", () => {});

// Open connections must not keep a finished command alive, and piped output must not be cut short.
void run().then((code) => process.stdout.write("", () => process.stderr.write("", () => process.exit(code))));
