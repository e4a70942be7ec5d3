// @ts-nocheck: tests have no types
// A flag that no test types could be accepted and ignored without anyone noticing.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { FLAG_GROUPS } from "../../lib/cli/flags.ts";
import { ROOT } from "../support/cli.ts";

/** These show that a flag is read, not that it does anything. */
const PARSING_ONLY = /(parse|coverage)_test\.ts$/;

/** The words of a test's strings, less its titles. */
function typedWords(source) {
  const code = source.replace(/Deno\.test\(\s*(["`]).*?\1|^\s*(\/\/|\/?\*).*/gm, "");
  return Array.from(code.matchAll(/(["'`])((?:\\.|(?!\1).)*)\1/g), (match) => match[2].split(" "))
    .flat();
}

Deno.test("every flag is typed by a test that runs it", () => {
  const typed = new Set(
    readdirSync(`${ROOT}tests`, { recursive: true })
      .filter((path) => path.endsWith("_test.ts") && !PARSING_ONLY.test(path))
      .map((path) => Deno.readTextFileSync(`${ROOT}tests/${path}`))
      .filter((source) => /\b(parseCommand|softarc|start)\(/.test(source))
      .flatMap(typedWords)
      .map((word) => /^--?([a-z][\w-]*)(?:[=:]|$)/i.exec(word)?.[1]),
  );
  const untested = FLAG_GROUPS.flatMap(({ flags }) => flags)
    .filter(({ names }) => !names.some((name) => typed.has(name)))
    .map(({ names }) => `-${names[0]}`);
  assert.deepEqual(untested, []);
});
