// For each family of global cost functions, a seeded wcsp file whose globals have arity 30 or more.
// Unary costs, and a few tables or a second global, keep the root from solving it.
import { Random } from "../../lib/model/random.ts";

const TOP = 1_000_000;

function times<Item>(length: number, item: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => item(index));
}

/** A list as wcsp writes it: its length, then its items. */
function list(items: readonly (number | readonly number[])[]): string {
  return [items.length, ...items.flat()].join(" ");
}

/** Variables with random unary costs from 0 to 99, and the functions added to them. */
class Draft {
  readonly random = new Random(1);
  readonly all: number[];
  readonly #functions: string[] = [];

  constructor(readonly count: number, readonly values: number) {
    this.all = times(count, (x) => x);
    for (const x of this.all) this.#table([x], 100);
  }

  /** Tables with costs below `most` on so many random pairs. */
  pairs(count: number, most: number): this {
    for (let k = 0; k < count; k++) this.#table(this.some(2), most);
    return this;
  }

  some(arity: number): number[] {
    return this.random.shuffle(this.all.slice()).slice(0, arity);
  }

  global(scope: readonly number[], ...words: (string | number)[]): this {
    this.#functions.push(`${list(scope)} -1 ${words.join(" ")}`);
    return this;
  }

  /** Adds `count` globals, each on `arity` variables in a random order. */
  globals(count: number, arity: number, words: () => (string | number)[]): this {
    for (let k = 0; k < count; k++) this.global(this.some(arity), ...words());
    return this;
  }

  get text(): string {
    const header = `bench ${this.count} ${this.values} ${this.#functions.length} ${TOP}`;
    return [header, this.all.map(() => this.values).join(" "), ...this.#functions, ""].join("\n");
  }

  #table(scope: number[], most: number): void {
    const { values, random } = this;
    const tuples = times(values ** scope.length, (cell) => {
      const tuple = scope.length === 1 ? [cell] : [Math.floor(cell / values), cell % values];
      return `${tuple.join(" ")} ${random.below(most)}`;
    });
    this.#functions.push([`${list(scope)} 0 ${tuples.length}`, ...tuples].join("\n"));
  }
}

function counts(type: string, metric: string): Draft {
  const bounds = list(times(5, (a) => [a, 5, 7]));
  return new Draft(40, 5).globals(3, 30, () => [type, metric, 60, bounds]);
}

/** Each state of the automaton reads three of the four values. */
function regular(type: string): Draft {
  const draft = new Draft(40, 4), { random } = draft, states = times(6, (q) => q);
  return draft.globals(2, 30, () => {
    const moves = states.flatMap((q) =>
      random.shuffle([0, 1, 2, 3]).slice(1).map((a) => [q, a, random.below(states.length)])
    );
    if (type !== "wregular") {
      return [type, "var", 60, states.length, "1 0", list(states), list(moves)];
    }
    const weighted = moves.map((move) => [...move, random.below(30)]);
    return [type, states.length, "1 0 0", list(states.map((q) => [q, 0])), list(weighted)];
  });
}

/** Balanced brackets of two kinds. Symbol 0 is the start, 1 to 4 the brackets, 5 and 6 their tails. */
function brackets(): Draft {
  const terminals = times(4, (a) => [0, a + 1, a]);
  const rules = [[0, 0, 0], [0, 1, 2], [0, 3, 4], [0, 1, 5], [5, 0, 2], [0, 3, 6], [6, 0, 4]];
  const draft = new Draft(30, 4).pairs(10, 40);
  const all = list([...terminals, ...rules.map((rule) => [1, ...rule])]);
  return draft.global(draft.all, "sgrammardp var 200 7 4 0", all);
}

/** Each knapsack asks for 70% of its weights. */
function knapsacks(): Draft {
  const draft = new Draft(50, 2);
  return draft.globals(4, 40, () => {
    const weights = times(40, () => 1 + draft.random.below(100));
    return ["knapsack", Math.floor(0.7 * weights.reduce((a, b) => a + b)), ...weights];
  });
}

function maximum(): Draft {
  const draft = new Draft(40, 5).pairs(20, 40);
  for (let k = 0; k < 3; k++) {
    const scope = draft.some(30);
    const tuples = scope.flatMap((x) => times(5, (a) => [x, a, draft.random.below(1000)]));
    draft.global(scope, "smaxdp 0", list(tuples));
  }
  return draft;
}

function onAll(draft: Draft, ...words: (string | number)[]): Draft {
  return draft.global(draft.all, ...words);
}

function same(): Draft {
  const draft = new Draft(40, 8).pairs(10, 40);
  return onAll(draft, "ssame 60 20 20", ...draft.all);
}

/** The cheapest assignment that is also good for a second objective. */
function secondObjective(): Draft {
  const draft = new Draft(30, 3).pairs(10, 40), second = new Draft(30, 3);
  // The same seed would give the same costs, so the second objective sees the variables in reverse.
  return draft.global(draft.all.toReversed(), "wcsp 0 1000 0 0\n", second.text.trimEnd());
}

const DRAFTS: Record<string, () => Draft> = {
  salldiff: () => onAll(new Draft(30, 30).pairs(6, 20), "salldiff var 200"),
  sgcc: () => counts("sgcc", "var"),
  wgcc: () => counts("wgcc", "lin"),
  ssame: same,
  sregular: () => regular("sregular"),
  sregulardp: () => regular("sregulardp"),
  wregular: () => regular("wregular"),
  sgrammardp: brackets,
  samongdp: () =>
    new Draft(40, 5).pairs(20, 40).globals(4, 30, () => ["samongdp var 60 18 20 2 0 1"]),
  wsum: () => new Draft(40, 4).pairs(10, 40).globals(2, 30, () => ["wsum lin 20 == 60"]),
  knapsack: knapsacks,
  smaxdp: maximum,
  smstdp: () => onAll(new Draft(30, 30).pairs(6, 20), "smstdp"),
  wcsp: secondObjective,
};

/** The text of each problem, under the keyword of its globals. */
export function globalProblems(): [keyword: string, text: string][] {
  return Object.entries(DRAFTS).map(([keyword, draft]) => [keyword, draft().text]);
}
