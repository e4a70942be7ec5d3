import { OptionError } from "../model/errors.ts";
import { type Command, emptyCommand } from "./command.ts";
import { type Flag, type FlagGroup, isNumber, Misuse } from "./flag.ts";

const FLAG = /^(--?([^=]*?))(?:(:)|=(.*))?$/s;

/** The flag of a name that is in no group, if there is one. */
type Fallback = (name: string) => Flag | undefined;

/** Whether each flag among the words is in this group. */
export function staysWithin(words: readonly string[], { flags }: FlagGroup): boolean {
  return words.every((word) => {
    const name = FLAG.exec(word)?.[2];
    return name === undefined || flags.some(({ names }) => names.includes(name));
  });
}

/** `parseCommand`, for the flags of some groups. */
export function parseWords(
  words: readonly string[],
  groups: readonly FlagGroup[],
  fallback?: Fallback,
): Command {
  const command = emptyCommand(words), flags = new Map<string, Flag>();
  for (const flag of groups.flatMap((group) => group.flags)) {
    for (const name of flag.names) flags.set(name, flag);
  }
  words.forEach((word, i) => {
    if (isNumber(word)) {
      const hint = /^--?\w+$/.test(words[i - 1] ?? "")
        ? `; a value is written ${words[i - 1]}=${word}`
        : "";
      command.warnings.push(`the stray number ${word} is ignored${hint}`);
    } else if (word.startsWith("-")) applyFlag(command, word, flags, fallback);
    else command.files.push(word);
  });
  return command;
}

function applyFlag(
  command: Command,
  word: string,
  flags: ReadonlyMap<string, Flag>,
  fallback?: Fallback,
): void {
  const [, spelled, name, colon, value] = FLAG.exec(word)!;
  const flag = flags.get(name) ?? fallback?.(name);
  if (!flag) {
    throw new OptionError(
      `unknown flag ${spelled}; did you mean -${nearest(name, [...flags.keys()])}?`,
    );
  }
  if (colon && !flag.off) throw new OptionError(`${spelled} cannot be switched off`);
  try {
    if (colon) flag.off!(command);
    // Quotes reach us when a line of flags is run without a shell.
    else flag.on(command, value?.replace(/^(["'])(.*)\1$/s, "$2"));
  } catch (error) {
    if (!(error instanceof Misuse)) throw error;
    throw new OptionError(
      `${spelled} takes ${error.message}${
        value === undefined ? "" : `, not ${JSON.stringify(value)}`
      }`,
    );
  }
}

function nearest(name: string, known: readonly string[]): string {
  const distances = known.map((other) =>
    editDistance(name, other) - (other.startsWith(name) || name.startsWith(other) ? 0.25 : 0)
  );
  return known[distances.indexOf(Math.min(...distances))];
}

/** Levenshtein's distance, where a change of case and a swap of two neighbours count for less. */
function editDistance(first: string, second: string): number {
  let before: number[] = [], previous = Array.from({ length: second.length + 1 }, (_, j) => j);
  for (let i = 0; i < first.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < second.length; j++) {
      const change = first[i] === second[j]
        ? 0
        : first[i].toLowerCase() === second[j].toLowerCase()
        ? 0.2
        : 1;
      const swap = first[i] === second[j - 1] && first[i - 1] === second[j]
        ? before[j - 1] + 0.8
        : Infinity;
      row.push(Math.min(previous[j] + change, previous[j + 1] + 1, row[j] + 1, swap));
    }
    before = previous;
    previous = row;
  }
  return previous[second.length];
}
