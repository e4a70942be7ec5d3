import { LimitError } from "../model/errors.ts";
import { costRange, type GlobalFunction, lowered, tabulated } from "../model/globals/global.ts";
import { MAX_TOP, type Network } from "../model/network.ts";
import type { CostFunction, Problem } from "../model/problem.ts";
import {
  denseCosts,
  denseTable,
  indexOfTuple,
  orderedTable,
  type Table,
  tupleCount,
} from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import { allocator } from "./cells.ts";

/** A network whose cost c stands for the problem's cost `offset + unit * c / granularity`. */
export interface Normalized {
  readonly network: Network;
  readonly offset: bigint;
  readonly unit: bigint;
  /** Every solution costs a multiple of this, which leaves room for fractions of a unit to move. */
  readonly granularity: number;
}

/** Below this, the difference of two costs is exact in a double. */
const SMALL = 2 ** 51;
/** Smaller tables are converted for each function, which is faster than looking for a twin. */
const MIN_SHARED = 32;

/** A global function becomes a table if it has this few tuples, or this few pairs of values. */
const MAX_TABULATED = 16, MAX_TABULATED_PAIRS = 1 << 14;

/** Cost moves round a knapsack's bound down, which hurts less in finer steps. */
const REFINEMENT = 16, MAX_REFINED = 2 ** 36;

/** A cost in either form. `Infinity` is the only number among big costs. */
type Cost = number | bigint;

/** A table's costs, all small or all big. `fallback` is its default cost, if any tuple has that. */
interface Entry {
  readonly table: Table;
  readonly costs: Float64Array | Cost[];
  readonly fallback: Cost | undefined;
  readonly least: Cost;
  /** The largest finite cost, if all are small. */
  readonly most: number;
  /** The largest cost, less `least`, that a solution may have here. */
  range: Cost;
  converted: Float64Array | undefined;
}

/**
 * Brings a problem within exact range: moves each table's least cost to the offset, forbids the
 * costs that reach the bound, divides by the common factor, and lowers the forbidden cost to just
 * above the largest total. What still does not fit is refused, never rounded. With `refines`,
 * the granularity may be raised for the sake of linear constraints.
 */
export function* normalize(problem: Problem, granularity = 1, refines = false): Task<Normalized> {
  const { domainSizes } = problem, pace = new Pace(), shared = new Map<Float64Array, Entry>();
  const given: Table[] = [], globals: GlobalFunction[] = [], offset = new Sum(problem.offset);
  for (const f of problem.functions) {
    if (f.kind !== "global") given.push(f);
    else if (isSmall(f, domainSizes)) {
      const { length } = given[given.push(tabulated(f, domainSizes)) - 1].costs;
      if (pace.due(64 * length)) yield pace.take();
    } else {
      const { rest, least } = lowered(f);
      globals.push(rest);
      offset.add(BigInt(least));
    }
  }
  const tables = mergeLargeUnaries(given, domainSizes), entries: Entry[] = [];
  const infeasible = { domainSizes, functions: [], constant: Infinity, top: 1 };
  for (const table of tables) {
    const shareable = table.costs.length >= MIN_SHARED;
    let entry = shareable ? shared.get(table.costs) : undefined;
    if (!entry || entry.fallback !== fallbackOf(table, domainSizes)) {
      entry = describe(table, domainSizes);
      if (shareable) shared.set(table.costs, entry);
    }
    if (entry.least === Infinity) return { network: infeasible, offset: 0n, unit: 1n, granularity };
    entries.push(entry);
    offset.add(entry.least);
    if (pace.due(32 + (entry.table === table ? table.costs.length : 0))) yield pace.take();
  }

  const room = problem.bound === undefined ? Infinity : problem.bound - offset.total;
  if (room <= 0) return { network: infeasible, offset: offset.total, unit: 1n, granularity };
  let divisor: Cost = 0;
  const largest = new Sum(0n);
  for (let i = 0; i < tables.length; i++) {
    if (entries[i].table === tables[i]) divisor = survey(entries[i], room, divisor);
    largest.add(entries[i].range);
    if (pace.due(8 + (entries[i].table === tables[i] ? entries[i].costs.length : 0))) {
      yield pace.take();
    }
  }
  for (const [i, f] of globals.entries()) {
    const costs = f.costs.map((cost) => cost >= room ? Infinity : cost);
    for (const cost of costs) {
      if (cost !== Infinity && divisor !== 1) divisor = greatestCommonDivisor(divisor, cost);
    }
    largest.add(BigInt(costRange(globals[i] = { ...f, costs }, domainSizes)[1]));
    if (pace.due(256 + 8 * (costs.length + f.scope.length))) yield pace.take();
  }
  const unit = BigInt(divisor) || 1n;
  const highest = (room <= largest.total ? BigInt(room) - 1n : largest.total) / unit;
  if (refines && highest * BigInt(granularity) < MAX_REFINED && globals.some(hasFractionalMoves)) {
    granularity *= REFINEMENT;
  }
  const top = Number(highest) * granularity + 1;
  if (top > MAX_TOP) {
    throw new LimitError(
      `the costs span ${highest} steps, past the limit of 2^50 for exact arithmetic; ` +
        "give a tighter -ub or a lower -precision",
    );
  }

  const functions: CostFunction[] = [], allocate = allocator(Float64Array);
  for (let i = 0; i < tables.length; i++) {
    const table = tables[i], entry = entries[i];
    if (pace.due(16 + (entry.converted ? 0 : entry.costs.length))) yield pace.take();
    if (table.scope.length === 0) continue;
    const costs = entry.converted ??= convert(entry, unit, granularity, allocate);
    functions.push(withCosts(entry, table, costs, unit, granularity));
  }
  for (const f of globals) {
    functions.push({ ...f, costs: f.costs.map((cost) => cost / Number(unit) * granularity) });
  }
  const network = { domainSizes, functions, constant: 0, top };
  return { network, offset: offset.total, unit, granularity };
}

function isSmall({ scope, family }: GlobalFunction, sizes: readonly number[]): boolean {
  const cells = tupleCount(scope, sizes);
  if (family === "arithmetic" || scope.length < 3) return cells <= MAX_TABULATED_PAIRS;
  return scope.length === 3 && cells <= MAX_TABULATED;
}

function hasFractionalMoves(f: GlobalFunction): boolean {
  return f.family === "bounded" ||
    (f.family === "linear" && f.weights.some((w) => Math.abs(w) > 1));
}

/** An exact sum that uses a bigint only now and then. */
class Sum {
  #small = 0;

  constructor(private large: bigint) {}

  add(cost: Cost): void {
    if (typeof cost === "number" && Math.abs(this.#small) < SMALL) this.#small += cost;
    else this.large += BigInt(cost);
  }

  get total(): bigint {
    return this.large + BigInt(this.#small);
  }
}

function exactCost(table: Table, index: number, cost: number): Cost {
  return cost === Infinity ? cost : table.oversized?.get(index) ?? BigInt(cost);
}

/** The default cost, unless every tuple is listed. */
function fallbackOf(table: Table, sizes: readonly number[]): Cost | undefined {
  if (table.kind === "dense" || table.costs.length === tupleCount(table.scope, sizes)) {
    return undefined;
  }
  return table.oversized?.get(-1) ?? table.defaultCost;
}

function describe(table: Table, sizes: readonly number[]): Entry {
  const { costs } = table, fallback = fallbackOf(table, sizes);
  let least = Number(fallback ?? Infinity), most = least === Infinity ? -Infinity : least;
  for (let i = 0; i < costs.length; i++) {
    if (costs[i] < least) least = costs[i];
    if (costs[i] > most && costs[i] !== Infinity) most = costs[i];
  }
  if (least > -SMALL && most < SMALL) {
    return { table, costs, fallback, least, most, range: 0, converted: undefined };
  }
  const exact = Array.from(costs, (cost, i) => exactCost(table, i, cost));
  const exactFallback = fallback === undefined ? undefined : exactCost(table, -1, Number(fallback));
  const exactLeast = exact.reduce((a, b) => b < a ? b : a, exactFallback ?? Infinity);
  return {
    table,
    costs: exact,
    fallback: exactFallback,
    least: exactLeast,
    most,
    range: 0n,
    converted: undefined,
  };
}

/** Sets the entry's range, and folds its allowed costs into the common divisor. */
function survey(entry: Entry, room: Cost, divisor: Cost): Cost {
  const { costs, least } = entry;
  if (typeof least === "number" && typeof divisor === "number") {
    // The usual case, where nothing is big.
    const limit = Number(room), small = costs as Float64Array;
    if (divisor === 1 && entry.most - least < limit) {
      entry.range = entry.most - least;
      return 1;
    }
    let range = 0, common = divisor;
    for (let i = -1; i < small.length; i++) {
      const cost = (i < 0 ? (entry.fallback as number | undefined) ?? least : small[i]) - least;
      if (cost >= limit) continue;
      if (cost > range) range = cost;
      if (common !== 1 && Math.floor(cost / common) * common !== cost) {
        common = greatestCommonDivisor(common, cost) as number;
      }
    }
    entry.range = range;
    return common;
  }
  for (let i = -1; i < costs.length; i++) {
    const cost = shifted(entry, i < 0 ? entry.fallback ?? least : costs[i]);
    if (cost >= room) continue;
    if (cost > entry.range) entry.range = cost;
    if (divisor !== 1) divisor = greatestCommonDivisor(divisor, cost);
  }
  return divisor;
}

function shifted({ least }: Entry, cost: Cost): Cost {
  if (cost === Infinity) return cost;
  return typeof least === "number" ? (cost as number) - least : (cost as bigint) - least;
}

/** A number whenever it is small. */
function greatestCommonDivisor(first: Cost, second: Cost): Cost {
  if (typeof first === "number" && typeof second === "number") {
    return second === 0 ? first : greatestCommonDivisor(second, first % second);
  }
  let a = BigInt(first), b = BigInt(second);
  while (b !== 0n) [a, b] = [b, a % b];
  return a < SMALL ? Number(a) : a;
}

function convertOne(entry: Entry, original: Cost, unit: bigint, granularity: number): number {
  const cost = shifted(entry, original);
  if (cost > entry.range) return Infinity;
  return (typeof cost === "number" ? cost / Number(unit) : Number(cost / unit)) * granularity;
}

function convert(
  entry: Entry,
  unit: bigint,
  granularity: number,
  allocate: (length: number) => Float64Array,
): Float64Array {
  const { costs } = entry;
  if (Array.isArray(costs)) {
    return Float64Array.from(costs, (cost) => convertOne(entry, cost, unit, granularity));
  }
  const least = entry.least as number, range = entry.range as number, divisor = Number(unit);
  if (least === 0 && divisor === granularity && entry.most <= range) return costs;
  const converted = allocate(costs.length);
  for (let i = 0; i < costs.length; i++) {
    const cost = costs[i] - least;
    converted[i] = cost > range ? Infinity : cost / divisor * granularity;
  }
  return converted;
}

/** The table with its converted costs: the same object, if that changes nothing. */
function withCosts(
  entry: Entry,
  table: Table,
  costs: Float64Array,
  unit: bigint,
  granularity: number,
): Table {
  const isSame = costs === table.costs && table.name === undefined && !table.oversized;
  if (table.kind === "dense") return isSame ? table : denseTable(table.scope, costs);
  const defaultCost = convertOne(entry, entry.fallback ?? Infinity, unit, granularity);
  return isSame && defaultCost === table.defaultCost
    ? table
    : orderedTable(table.scope, defaultCost, table.tuples, costs);
}

/** Adds up the unary tables of each variable that has a huge cost, which may prove unavoidable. */
function mergeLargeUnaries(
  functions: readonly Table[],
  domainSizes: readonly number[],
): readonly Table[] {
  const isLarge = (cost: number): boolean => Math.abs(cost) >= MAX_TOP && cost !== Infinity;
  const sums = new Map<number, Cost[]>();
  for (const table of functions) {
    if (table.scope.length !== 1 || !denseCosts(table, domainSizes).some(isLarge)) continue;
    sums.set(table.scope[0], new Array(domainSizes[table.scope[0]]).fill(0n));
  }
  if (sums.size === 0) return functions;
  const assignment = domainSizes.map(() => 0), rest: Table[] = [];
  for (const table of functions) {
    const [x] = table.scope, sum = table.scope.length === 1 ? sums.get(x) : undefined;
    if (!sum) rest.push(table);
    else {
      denseCosts(table, domainSizes).forEach((cost, a) => {
        assignment[x] = a;
        const term = exactCost(table, indexOfTuple(table, domainSizes, assignment), cost);
        sum[a] = term === Infinity || sum[a] === Infinity
          ? Infinity
          : BigInt(sum[a]) + BigInt(term);
      });
    }
  }
  for (const [x, sum] of sums) {
    const oversized = new Map(
      sum.flatMap((cost, a) => typeof cost === "bigint" ? [[a, cost] as const] : []),
    );
    rest.push({ kind: "dense", scope: [x], costs: Float64Array.from(sum, Number), oversized });
  }
  return rest;
}
