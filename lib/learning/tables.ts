// Tables as clauses.
import { type DenseTable, type SparseTable, stridesOf, type Table } from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import type { Encoding } from "./encoding.ts";
import { encodePair } from "./pairs.ts";

/** Boxes stop growing once a table has taken this many visits for each of its cells. */
const MAX_VISITS = 64;

/** A dear tuple is a clause. If there is a default cost, each cheaper tuple gets a Boolean. */
export function* encodeSparse(encoding: Encoding, table: SparseTable): Task<void> {
  const { solver, trail } = encoding, { scope, tuples, costs, defaultCost } = table;
  const pays = encoding.price([defaultCost, ...costs]),
    usual = pays(defaultCost),
    pace = new Pace();
  const supports = defaultCost > 0
    ? scope.map((x) => Array.from(encoding.values[x], (): number[] => []))
    : [];
  for (let t = 0; t < costs.length; t++) {
    if (pace.due(64 * scope.length)) yield pace.take();
    const ranks = scope.map((x, i) => encoding.rankOf(x, tuples[t * scope.length + i]));
    if (costs[t] === defaultCost || ranks.includes(-1)) continue;
    if (costs[t] < defaultCost && costs[t] >= encoding.forbidden) continue;
    const holds = scope.map((x, i) => encoding.equals(x, ranks[i]));
    if (costs[t] > defaultCost) {
      solver.addClause([pays(costs[t]), ...holds.map((literal) => encoding.not(literal))]);
      continue;
    }
    const chosen = trail.addBoolean();
    for (const literal of [pays(costs[t]), ...holds]) {
      solver.addClause([encoding.not(chosen), literal]);
    }
    ranks.forEach((rank, i) => supports[i][rank].push(chosen));
  }
  supports.forEach((lists, i) =>
    lists.forEach((list, rank) =>
      solver.addClause(encoding.outside([usual, ...list], scope[i], rank, rank))
    )
  );
}

/** Most tables of a large formula are one clause. Gives false, and adds nothing, for any other. */
export function encodeClause(encoding: Encoding, table: Table): boolean {
  const { scope, costs } = table, isDense = table.kind === "dense";
  if (!isDense && table.defaultCost > 0) return false;
  let cell = -1;
  for (let i = 0; i < costs.length; i++) {
    if (costs[i] === 0) continue;
    if (cell >= 0) return false;
    cell = i;
  }
  if (cell < 0) return true;
  const cost = costs[cell], clause = [];
  for (let i = scope.length - 1, rest = cell; i >= 0; i--) {
    const x = scope[i], size = encoding.domainSizes[x];
    const rank = encoding.rankOf(x, isDense ? rest % size : table.tuples[cell * scope.length + i]);
    if (rank < 0) return true;
    clause.push(encoding.not(encoding.equals(x, rank)));
    rest = Math.floor(rest / size);
  }
  clause.push(encoding.penalty(cost));
  encoding.solver.addClause(clause);
  encoding.trail.ticks += 64 + costs.length;
  return true;
}

export function* encodeDense(encoding: Encoding, table: DenseTable): Task<void> {
  const { scope } = table, { forbidden } = encoding, costs = liveCosts(encoding, table);
  const levels = new Set<number>();
  for (const cost of costs) if (cost > 0 && cost < forbidden) levels.add(cost);
  const isPair = scope.length === 2 && costs.length > 4 && levels.size === 0;
  if (isPair) return encodePair(encoding, scope[0], scope[1], costs);
  const boxes = new Boxes(encoding, scope, costs, encoding.price(levels));
  while (!boxes.coverSome()) yield encoding.solver.takeTicks();
}

/** The costs by ranks, no higher than the forbidden one. */
function liveCosts(encoding: Encoding, { scope, costs }: DenseTable): number[] {
  const strides = stridesOf(scope, encoding.domainSizes), { forbidden } = encoding;
  const live: number[] = [];
  const copy = (i: number, cell: number): void => {
    const values = encoding.values[scope[i]];
    for (let k = 0; k < values.length; k++) {
      if (i + 1 < scope.length) copy(i + 1, cell + values[k] * strides[i]);
      else live.push(Math.min(costs[cell + values[k]], forbidden));
    }
  };
  copy(0, 0);
  encoding.trail.ticks += 64 + 3 * live.length;
  return live;
}

/** Covers the positive cells with boxes in which no cell is cheaper, each of which is a clause. */
class Boxes {
  private readonly sizes: number[];
  private readonly strides: number[];
  private readonly covered: boolean[];
  private readonly low: number[];
  private readonly high: number[];
  private cell = 0;
  private cost = 0;
  private visits = 0;

  constructor(
    private readonly encoding: Encoding,
    private readonly scope: readonly number[],
    private readonly costs: readonly number[],
    private readonly pays: (cost: number) => number,
  ) {
    this.sizes = scope.map((x) => encoding.values[x].length);
    this.strides = stridesOf(scope.map((_, i) => i), this.sizes);
    this.covered = costs.map((cost) => cost === 0);
    this.low = this.sizes.slice();
    this.high = this.sizes.slice();
  }

  /** Gives true when the table is covered, and false when it is time to pause. */
  coverSome(): boolean {
    const { encoding, costs, low, high, sizes } = this;
    for (const end = this.visits + (1 << 16); this.cell < costs.length; this.cell++) {
      if (this.covered[this.cell]) continue;
      if (this.visits > end) return false;
      const before = this.visits;
      this.cost = costs[this.cell];
      for (let i = 0; i < sizes.length; i++) {
        low[i] = high[i] = Math.floor(this.cell / this.strides[i]) % sizes[i];
      }
      if (this.visits < MAX_VISITS * costs.length) this.grow();
      this.visit(0, 0, true);
      const clause = [this.pays(this.cost)];
      this.scope.forEach((x, i) => encoding.outside(clause, x, low[i], high[i]));
      encoding.solver.addClause(clause);
      encoding.trail.ticks += 2 * (this.visits - before);
    }
    return true;
  }

  private grow(): void {
    const { low, high, sizes } = this;
    for (let i = sizes.length - 1; i >= 0; i--) {
      let from = low[i], to = from;
      while (from > 0 && this.admits(i, from - 1)) from--;
      while (to + 1 < sizes[i] && this.admits(i, to + 1)) to++;
      low[i] = from;
      high[i] = to;
    }
  }

  private admits(i: number, rank: number): boolean {
    this.low[i] = this.high[i] = rank;
    return this.visit(0, 0, false);
  }

  /** Whether no cell of the box is cheaper than `cost`. It may mark those that cost as much. */
  private visit(i: number, cell: number, marks: boolean): boolean {
    if (i === this.sizes.length) {
      this.visits++;
      if (marks && this.costs[cell] === this.cost) this.covered[cell] = true;
      return this.costs[cell] >= this.cost;
    }
    for (let k = this.low[i]; k <= this.high[i]; k++) {
      if (!this.visit(i + 1, cell + k * this.strides[i], marks)) return false;
    }
    return true;
  }
}
