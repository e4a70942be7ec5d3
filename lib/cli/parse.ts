import type { Command } from "./command.ts";
import { FLAG_GROUPS } from "./flags.ts";
import { suffixFlag } from "./flags/input.ts";
import { parseWords } from "./words.ts";

/** Reads flags and files, in any order. Throws an `OptionError` that names the faulty word. */
export function parseCommand(words: readonly string[]): Command {
  return parseWords(words, FLAG_GROUPS, suffixFlag);
}
