import { restoreEliminated } from "../engine/eliminate.ts";
import { ARC, INT_CELL, LINK, NODE, VARIABLE } from "../engine/layout.ts";
import type { Propagator } from "../engine/propagator.ts";
import type { State } from "../engine/state.ts";
import type { CostFunction } from "../model/problem.ts";
import { type DenseTable, type SparseTable, sparseTable, type Table } from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import { allocator, cap, denseTable, isZero, renamedScope } from "./cells.ts";
import type { Reduction } from "./reduction.ts";

const { ARCS, CAPACITY, INDEX, SIZE, UNARY, VALUES } = VARIABLE;

/** A value is looked for by a scan in a domain no longer than this. */
const SHORT = 16;

/** The cells of the binary tables that `extract` would write, which shares none. */
export function extractedCells(state: State): number {
  const { ints } = state;
  let cells = 0;
  for (let i = 0; i < state.freeCount; i++) {
    const x = ints[state.free + i];
    for (let arc = ints[x + ARCS + NODE.NEXT]; arc !== x + ARCS; arc = ints[arc + NODE.NEXT]) {
      cells += ints[x + SIZE] * ints[ints[arc + ARC.TO] + SIZE] / 2;
    }
  }
  return cells;
}

/**
 * The network that a state stands for, over its free variables and their live values, with the cost
 * moves in its tables. The state is at a fixpoint, and has only ever been `exportable`. Values keep
 * their order, unless `sortValues` asks for increasing unary cost. The variables of a global function
 * all stay, with all their values, and unary costs forbid those that were removed.
 */
export function* extract(state: State, sortValues = false): Task<Reduction> {
  const { ints, costs } = state, pace = new Pace(), gap = state.upperBound - state.lowerBound;
  const renamed = new Int32Array(state.variableCount).fill(-1),
    fixed = new Int32Array(state.variableCount);
  const kept: number[] = [], domains: number[][] = [], functions: CostFunction[] = [];
  const held = new Uint8Array(state.variableCount), readAs: number[][] = [];
  const residues = new Residues(state, renamed, readAs);
  for (const { active, source } of state.propagators) {
    if (active && source.kind === "global") { for (const x of source.scope) held[x] = 1; }
  }
  for (let index = 0; index < state.variableCount; index++) {
    const x = state.variable(index), values = ints[x + VALUES], unary = ints[x + UNARY];
    fixed[index] = ints[values];
    if (!state.isFree(x)) readAs[index] = [fixed[index]];
    if (!state.isFree(x) && !held[index]) continue;
    const domain: number[] = [];
    for (let a = 0; a < ints[x + CAPACITY]; a++) {
      if (held[index] || costs[unary + a] !== Infinity) domain.push(a);
    }
    // A removed value has no residue of its own, so tables read a live one in its place.
    readAs[index] ??= held[index]
      ? domain.map((a) => costs[unary + a] === Infinity ? fixed[index] : a)
      : domain;
    if (sortValues && !held[index]) domain.sort((a, b) => costs[unary + a] - costs[unary + b]);
    renamed[index] = domains.push(domain) - 1;
    kept.push(index);
    const own = residues.unary(x, domain);
    if (!isZero(own)) functions.push(denseTable([renamed[index]], own));
    if (pace.due(64 + domain.length)) yield pace.take();
  }

  for (let i = 0; i < kept.length; i++) {
    const head = state.variable(kept[i]) + ARCS;
    if (!state.isFree(state.variable(kept[i]))) continue;
    for (let arc = ints[head + NODE.NEXT]; arc !== head; arc = ints[arc + NODE.NEXT]) {
      const j = renamed[ints[ints[arc + ARC.TO] + INDEX]];
      if (j < i) continue;
      const own = cap(residues.edge(arc, readAs[kept[i]], readAs[kept[j]]), gap);
      if (!isZero(own)) functions.push(denseTable([i, j], own));
      if (pace.due(64 + own.length)) yield pace.take();
    }
  }
  for (const propagator of state.propagators) {
    if (!propagator.active) continue;
    const { source } = propagator, { scope } = source;
    if (source.kind === "global") {
      functions.push({ ...source, scope: renamedScope(scope, renamed) });
      continue;
    }
    const table = residues.table(propagator, source);
    cap(table.costs, gap);
    if (!isZero(table.costs) || (table.kind === "sparse" && table.defaultCost > 0)) {
      functions.push(table);
    }
    if (pace.due(128 + scope.length * propagator.source.costs.length)) yield pace.take();
  }

  const domainSizes = domains.map((domain) => domain.length);
  return {
    network: { domainSizes, functions, constant: state.lowerBound, top: state.upperBound },
    kept: Int32Array.from(kept),
    values: domains,
    restore: wayBack(fixed, kept, domains, ints.slice(0, ints[INT_CELL.INTS_TOP])),
  };
}

/** Stands apart from `extract` so that it does not keep the state alive. */
function wayBack(
  fixed: Int32Array,
  kept: readonly number[],
  domains: readonly number[][],
  records: Int32Array,
): Reduction["restore"] {
  return (values) => {
    const assignment = fixed.slice();
    kept.forEach((index, i) => assignment[index] = domains[i][values[i]]);
    restoreEliminated(records, assignment);
    return assignment;
  };
}

/** Writes out what is left of the functions of a state. */
class Residues {
  private readonly newCosts = allocator(Float64Array);
  private readonly newTuples = allocator(Int32Array);
  private readonly places: Map<number, number>[] = [];
  private cells = new Int32Array(0);

  /** By index in the state, `readAs` has the value to read for each new value of a variable. */
  constructor(
    private readonly state: State,
    private readonly renamed: Int32Array,
    private readonly readAs: readonly (readonly number[])[],
  ) {}

  unary(x: number, domain: readonly number[]): Float64Array {
    const { ints, costs } = this.state, own = this.newCosts(domain.length);
    for (let i = 0; i < own.length; i++) own[i] = costs[ints[x + UNARY] + domain[i]];
    return own;
  }

  edge(arc: number, rows: readonly number[], columns: readonly number[]): Float64Array {
    const { ints, costs } = this.state, width = ints[ints[arc + ARC.TO] + CAPACITY];
    const rowDelta = ints[arc + ARC.DELTA], delta = ints[ints[arc + NODE.TWIN] + ARC.DELTA];
    const own = this.newCosts(rows.length * columns.length);
    for (let i = 0, cell = 0; i < rows.length; i++) {
      const row = ints[arc + ARC.TABLE] + rows[i] * width, moved = costs[rowDelta + rows[i]];
      for (let j = 0; j < columns.length; j++) {
        own[cell++] = costs[row + columns[j]] - moved - costs[delta + columns[j]];
      }
    }
    return own;
  }

  table(propagator: Propagator, source: Table): Table {
    const { state } = this, free = source.scope.filter((x) => state.isFree(state.variable(x)));
    const scope = renamedScope(free, this.renamed);
    return source.kind === "dense"
      ? denseTable(scope, this.dense(propagator, source))
      : this.sparse(propagator, source, scope);
  }

  private dense(propagator: Propagator, { scope, costs }: DenseTable): Float64Array {
    const { ints } = this.state;
    let total = 1;
    for (let i = 0; i < scope.length; i++) total *= this.readAs[scope[i]].length;
    if (total > this.cells.length) this.cells = new Int32Array(total);
    // Each prefix of a tuple has its first cell in `cells`, and what was moved out of it in `own`.
    const own = this.newCosts(total), { cells } = this;
    cells[0] = 0;
    for (let i = 0, count = 1; i < scope.length; i++) {
      const link = propagator.first + i * LINK.WORDS, values = this.readAs[scope[i]];
      const capacity = ints[ints[link + LINK.OWNER] + CAPACITY];
      const moved = values.map((a) => propagator.movedTo(link, a));
      lengthenPrefixes(cells, own, count, capacity, values, moved);
      count *= values.length;
    }
    for (let cell = 0; cell < total; cell++) own[cell] = costs[cells[cell]] - own[cell];
    return own;
  }

  private sparse(propagator: Propagator, source: SparseTable, scope: number[]): SparseTable {
    const arity = source.scope.length, tuples: number[] = [], costs: number[] = [];
    for (let t = 0; t < source.costs.length; t++) {
      let cost = source.costs[t], i = 0;
      for (; i < arity; i++) {
        const x = source.scope[i], a = source.tuples[t * arity + i], place = this.placeOf(x, a);
        if (place < 0) break;
        cost -= propagator.movedTo(propagator.first + i * LINK.WORDS, a);
        if (this.readAs[x].length > 1) tuples.push(place);
      }
      if (i === arity) costs.push(cost);
      else tuples.length = costs.length * scope.length;
    }
    const ownTuples = this.newTuples(tuples.length), ownCosts = this.newCosts(costs.length);
    ownTuples.set(tuples);
    ownCosts.set(costs);
    return sparseTable(scope, source.defaultCost, ownTuples, ownCosts);
  }

  /** The new number of a value, or -1 if it is gone. */
  private placeOf(x: number, a: number): number {
    const values = this.readAs[x];
    // This also finds a value that stands in for removed ones, since that is in a whole domain.
    if (values[a] === a) return a;
    if (values.length <= SHORT) return values.indexOf(a);
    return (this.places[x] ??= new Map(values.map((a, place) => [a, place]))).get(a) ?? -1;
  }
}

function lengthenPrefixes(
  cells: Int32Array,
  amounts: Float64Array,
  count: number,
  capacity: number,
  values: readonly number[],
  moved: readonly number[],
): void {
  for (let p = count - 1, to = count * values.length; p >= 0; p--) {
    const start = cells[p] * capacity, amount = amounts[p];
    for (let k = values.length - 1; k >= 0; k--) {
      cells[--to] = start + values[k];
      amounts[to] = amount + moved[k];
    }
  }
}
