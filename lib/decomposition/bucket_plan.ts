import { tupleCount } from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import { Arena } from "./arena.ts";
import { choicesFor, roomForChoices } from "./choices.ts";
import { heaviestVariable, savingCutset } from "./cutset.ts";
import { preorder, separatorsOf, union } from "./elimination_tree.ts";
import { type Factor, factorAt, roomFor, select } from "./factor.ts";
import { emptyLists, type Scope } from "./graph.ts";
import { MAX_JOB } from "./workspace.ts";

/** What is kept of each bucket for the way back, which may overwrite the messages. */
export type Keep = "nothing" | "choices" | "messages";

/** The elimination of one variable. */
export interface Bucket {
  readonly variable: number;
  /** The given factors and the messages that it adds up, by index in `BucketPlan.factors`. */
  readonly inputs: readonly number[];
  readonly message: Factor;
  /** Where its choices start, counted from `BucketPlan.spare`. */
  readonly choices: number;
  /** It depends on a variable of the cutset, and so is done again for each of their tuples. */
  readonly repeated: boolean;
}

/** Everything about a bucket elimination that can be known without looking at a cost. */
export interface BucketPlan {
  /** The variables that are enumerated rather than eliminated. */
  readonly cutset: Scope;
  /** The given factors, then the message of each bucket in turn. */
  readonly factors: readonly Factor[];
  /** In the order in which they run: those that are not repeated come first. */
  readonly buckets: readonly Bucket[];
  /** The factors that no bucket takes, whose sum is the result. */
  readonly roots: readonly number[];
  readonly keep: Keep;
  /** The first cell after the messages: the choices start here, or room for the way down. */
  readonly spare: number;
  /** The first cell after all the tables. */
  readonly end: number;
  /** The tuples visited, over all the repeats. */
  readonly totalCells: number;
}

/** A message this large is folded into the next with the same scope, so that few are alive at once. */
const CHAINED_CELLS = 1 << 12;

/**
 * Plans the elimination of the variables in turn, with tables from the cell `start` to `limit`.
 * It conditions where that saves time, and then on the variable that most of their cells depend on
 * while they do not fit.
 * Gives up where it would visit more than `maxCells` tuples.
 */
export function* planBuckets(
  sizes: readonly number[],
  given: readonly Factor[],
  keep: Keep,
  room: { readonly start: number; readonly limit: number },
  maxCells = Infinity,
): Task<BucketPlan | undefined> {
  let conditioned = yield* condition(sizes, given, []);
  if (!conditioned || room.start > room.limit) return;
  const saving = yield* savingCutset(sizes, conditioned.separators, keep === "messages", maxCells);
  if (saving.length > 0) conditioned = yield* condition(sizes, given, saving);
  while (conditioned) {
    const plan = yield* schedule(conditioned, keep, room.start);
    if (!(plan.totalCells <= Math.min(maxCells, Number.MAX_SAFE_INTEGER))) return;
    const cells = conditioned.separators.map((separator) => tupleCount(separator, sizes));
    if (plan.end <= room.limit && cells.every((count, x) => count * sizes[x] <= MAX_JOB)) {
      return plan;
    }
    const heaviest = heaviestVariable(conditioned.separators, cells);
    if (heaviest < 0) return;
    conditioned = yield* condition(sizes, given, union(plan.cutset, [heaviest]));
  }
}

/** The plan that conditions on nothing, whatever its size. */
export function* plainPlan(
  sizes: readonly number[],
  given: readonly Factor[],
  keep: Keep,
): Task<BucketPlan | undefined> {
  const conditioned = yield* condition(sizes, given, []);
  return conditioned && (yield* schedule(conditioned, keep, 0));
}

function* condition(
  sizes: readonly number[],
  given: readonly Factor[],
  cutset: Scope,
): Task<Conditioned | undefined> {
  const scopes = given.map(({ scope }) => cutset.length ? select(scope, cutset, false) : scope);
  const separators = yield* separatorsOf(sizes.length, scopes);
  return separators.length < sizes.length
    ? undefined
    : { sizes, given, scopes, separators, cutset };
}

interface Conditioned {
  readonly sizes: readonly number[];
  readonly given: readonly Factor[];
  /** Those of `given`, less the cutset. */
  readonly scopes: readonly Scope[];
  readonly separators: readonly Scope[];
  readonly cutset: Scope;
}

function* schedule(problem: Conditioned, keep: Keep, start: number): Task<BucketPlan> {
  const { sizes, given, scopes, separators, cutset } = problem, pace = new Pace();
  const inputs = emptyLists(sizes.length), roots: number[] = [];
  const repeated = new Uint8Array(sizes.length);
  scopes.forEach((scope, f) => {
    if (scope.length === 0) return void roots.push(f);
    inputs[scope[0]].push(f);
    if (scope.length < given[f].scope.length) repeated[scope[0]] = 1;
  });
  separators.forEach((separator, x) =>
    separator.length > 0 && (repeated[separator[0]] |= repeated[x])
  );

  const factors = given.slice(), buckets: Bucket[] = [], arena = new Arena(start);
  const repeats = tupleCount(cutset, sizes);
  let totalCells = repeats - 1, firstRepeated = Infinity, spareCells = 0;
  const turns = childrenFirst(problem);
  for (const x of turns.filter((x) => !repeated[x]).concat(turns.filter((x) => repeated[x]))) {
    if (repeated[x]) firstRepeated = Math.min(firstRepeated, factors.length);
    const separator = separators[x], cells = tupleCount(separator, sizes), own = inputs[x];
    const waiting = separator.length > 0 ? inputs[separator[0]] : roots, last = waiting.at(-1) ?? 0;
    const chained = cells >= CHAINED_CELLS && keep !== "messages" && last >= given.length &&
      select(factors[last].scope, separator, true).length === separator.length &&
      factors[last].scope.length === separator.length;
    if (chained) own.push(waiting.pop()!);
    const message = factorAt(arena.take(roomFor(separator, sizes)), separator, sizes);
    const choices = spareCells;
    if (keep === "choices") {
      spareCells += roomForChoices(choicesFor(separator, sizes[x], sizes, own.length));
    }
    if (keep === "messages") {
      const room = (sum: number, f: number): number =>
        f < given.length ? sum : sum + roomFor(factors[f].scope, sizes);
      spareCells = Math.max(spareCells, own.reduce(room, roomFor([x], sizes)));
    }
    // A repeated bucket needs again the messages that are computed only once.
    const firstFreed = keep === "messages" ? Infinity : repeated[x] ? firstRepeated : given.length;
    for (const f of own) {
      if (f >= firstFreed) arena.release(factors[f].start, roomFor(factors[f].scope, sizes));
    }
    waiting.push(factors.push(message) - 1);
    buckets.push({ variable: x, inputs: own, message, choices, repeated: repeated[x] === 1 });
    totalCells += cells * sizes[x] * (repeated[x] || keep === "messages" ? repeats : 1);
    if (pace.due(256)) yield pace.take();
  }
  const spare = arena.end;
  return { cutset, factors, buckets, roots, keep, spare, end: spare + spareCells, totalCells };
}

/** The variables to eliminate, a subtree at a time and the costliest first, which saves memory. */
function childrenFirst({ sizes, separators, cutset }: Conditioned): number[] {
  const children = emptyLists(sizes.length), roots: number[] = [];
  const weights = separators.map((separator) => tupleCount(separator, sizes));
  separators.forEach((separator, x) => {
    if (children[x].length > 1) children[x].sort((a, b) => weights[a] - weights[b]);
    if (separator.length > 0) {
      children[separator[0]].push(x);
      weights[separator[0]] += weights[x];
    } else if (sizes[x] > 1 && !cutset.includes(x)) roots.push(x);
  });
  return preorder(children, roots).reverse();
}
