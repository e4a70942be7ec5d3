import { functionCost, globalCost, type GlobalFunction } from "../model/globals/global.ts";
import { denseCosts, isMatrix, stridesOf, type Table } from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import { type Arc, Copies, DenseTerm, ListedTuples } from "./move_tables.ts";
import { type Terrain, ticksToEvaluate } from "./terrain.ts";

/**
 * An assignment that changes one variable at a time, and knows what each change would cost.
 * A forbidden tuple costs `penalty`, so a walk can cross it. With many penalties the sums may round:
 * `cost` guides a walk, and `Terrain.costOf` has the last word.
 */
export class Landscape {
  readonly values: Int32Array;
  /** The scores of variable `x` run from `slots[x]` to `slots[x + 1]`. They leave out globals. */
  readonly slots: Int32Array;
  readonly scores: Float64Array;
  readonly penalty: number;
  readonly arcs: Arc[][];
  /** For each variable, its global functions by index in `globals`. */
  readonly globalsOf: number[][];
  readonly globals: GlobalFunction[] = [];
  cost = 0;
  /** The work done since `takeTicks`. */
  ticks = 0;
  /** The best assignment that `remember` has seen since `reset` or `forget`. */
  readonly best: Int32Array;
  bestCost = Infinity;

  private readonly unary: Float64Array;
  private readonly terms: DenseTerm[] = [];
  private readonly termsOf: DenseTerm[][];
  private readonly listed: ListedTuples;
  private readonly globalCosts: number[] = [];
  /** The variables that may differ from `best`. */
  private readonly changed: Int32Array;
  private changedCount = 0;
  private readonly isChanged: Uint8Array;

  /** It must be `reset` before use. */
  static *of(terrain: Terrain): Task<Landscape> {
    const landscape = new Landscape(terrain), pace = new Pace(), copies = new Copies();
    for (const f of terrain.network.functions) {
      if (f.kind === "global") landscape.addGlobal(f);
      else landscape.addTable(f, copies);
      if (pace.due(64 + 4 * f.costs.length)) yield pace.take();
    }
    return landscape;
  }

  private constructor(readonly terrain: Terrain) {
    const { count, network: { domainSizes, top } } = terrain;
    this.slots = new Int32Array(count + 1);
    domainSizes.forEach((size, x) => this.slots[x + 1] = this.slots[x] + size);
    this.scores = new Float64Array(this.slots[count]);
    this.unary = new Float64Array(this.slots[count]);
    this.values = new Int32Array(count);
    this.best = new Int32Array(count);
    this.changed = new Int32Array(count);
    this.isChanged = new Uint8Array(count);
    this.penalty = top;
    this.arcs = domainSizes.map(() => []);
    this.termsOf = domainSizes.map(() => []);
    this.globalsOf = domainSizes.map(() => []);
    this.listed = new ListedTuples(this.slots);
  }

  private addGlobal(f: GlobalFunction): void {
    for (const x of f.scope) this.globalsOf[x].push(this.globals.length);
    this.globals.push(f);
  }

  private addTable(table: Table, copies: Copies): void {
    const { scope } = table, { penalty } = this, sizes = this.terrain.network.domainSizes;
    if (scope.length === 1) {
      denseCosts(table, sizes).forEach((cost, a) => {
        this.unary[this.slots[scope[0]] + a] += Math.min(cost, penalty);
      });
    } else if (isMatrix(table, sizes)) {
      const [x, y] = scope, rows = copies.softened(denseCosts(table, sizes), penalty);
      this.arcs[x].push({ to: y, rows });
      this.arcs[y].push({ to: x, rows: copies.transposed(rows, sizes[x]) });
    } else if (table.kind === "sparse") this.listed.add(table, penalty);
    else {
      const costs = copies.softened(table.costs, penalty);
      const term = new DenseTerm(scope, stridesOf(scope, sizes), costs);
      this.terms.push(term);
      for (const x of scope) this.termsOf[x].push(term);
    }
  }

  takeTicks(): number {
    const { ticks } = this;
    this.ticks = 0;
    return ticks;
  }

  /** Starts afresh from an assignment, which becomes the best. */
  reset(start: Int32Array): void {
    const { values, slots, scores, unary } = this;
    values.set(start);
    scores.set(unary);
    let cost = this.terrain.network.constant + this.listed.reset(values, scores);
    for (let x = 0; x < values.length; x++) {
      cost += unary[slots[x] + values[x]];
      for (const { to, rows } of this.arcs[x]) {
        const first = slots[to], width = slots[to + 1] - first, row = values[x] * width;
        for (let b = 0; b < width; b++) scores[first + b] += rows[row + b];
        if (x < to) cost += rows[row + values[to]];
        this.ticks += 4 + width;
      }
    }
    for (const term of this.terms) cost += term.reset(values, slots, scores);
    for (let g = 0; g < this.globals.length; g++) cost += this.globalCosts[g] = this.evaluate(g);
    this.ticks += scores.length + 32 * this.terms.length + 2 * this.listed.size;
    this.cost = cost;
    this.best.set(values);
    this.forget();
  }

  /** Takes the current assignment for the best. */
  forget(): void {
    this.bestCost = Infinity;
    this.remember();
  }

  /** Keeps the current assignment if it is the best so far, and says whether it is. */
  remember(): boolean {
    if (this.cost >= this.bestCost) return false;
    const { changed, isChanged, best, values } = this;
    for (let i = 0; i < this.changedCount; i++) {
      best[changed[i]] = values[changed[i]];
      isChanged[changed[i]] = 0;
    }
    this.changedCount = 0;
    this.bestCost = this.cost;
    return true;
  }

  /** The change in cost if `x` took the value `b`; or, if that passes `limit`, anything that does. */
  delta(x: number, b: number, limit: number): number {
    const { values, scores } = this, first = this.slots[x], a = values[x];
    const change = scores[first + b] - scores[first + a], own = this.globalsOf[x];
    if (own.length === 0) return change;
    values[x] = b;
    const total = this.withGlobals(change, own, limit);
    values[x] = a;
    return total;
  }

  /** Likewise if `x` and `y` traded their values, which both must have. */
  swapDelta(x: number, y: number, limit: number): number {
    const { values, scores, slots } = this, a = values[x], b = values[y], arcs = this.arcs[x];
    let change = scores[slots[x] + b] - scores[slots[x] + a] + scores[slots[y] + a] -
      scores[slots[y] + b];
    // The scores take the other variable to stay, which is wrong for the tables on both.
    const width = slots[y + 1] - slots[y], { functionsOf, network } = this.terrain;
    for (let i = 0; i < arcs.length; i++) {
      if (arcs[i].to !== y) continue;
      const { rows } = arcs[i];
      change += rows[b * width + a] + rows[a * width + b] - rows[b * width + b] -
        rows[a * width + a];
    }
    this.ticks += 16 + arcs.length;
    if (this.termsOf[x].length > 0 || this.listed.size > 0) {
      for (const index of functionsOf[x]) {
        const f = network.functions[index];
        if (f.kind === "global" || !f.scope.includes(y) || isMatrix(f, network.domainSizes)) {
          continue;
        }
        change += this.tableCost(f, x, b, y, a) - this.tableCost(f, x, b, y, b) -
          this.tableCost(f, x, a, y, a) + this.tableCost(f, x, a, y, b);
      }
      this.ticks += 16 * functionsOf[x].length;
    }
    if (this.globals.length === 0) return change;
    const own = this.globalsOf[x];
    const both = this.globals.length === own.length
      ? own
      : own.concat(this.globalsOf[y].filter((g) => !own.includes(g)));
    values[x] = b;
    values[y] = a;
    const total = this.withGlobals(change, both, limit);
    values[x] = a;
    values[y] = b;
    return total;
  }

  move(x: number, b: number): void {
    const { values, slots, scores } = this, a = values[x];
    if (a === b) return;
    this.cost += scores[slots[x] + b] - scores[slots[x] + a];
    const arcs = this.arcs[x], terms = this.termsOf[x], own = this.globalsOf[x];
    let ticks = 16;
    for (let i = 0; i < arcs.length; i++) {
      const { to, rows } = arcs[i], first = slots[to], width = slots[to + 1] - first;
      const left = a * width, taken = b * width;
      for (let c = 0; c < width; c++) scores[first + c] += rows[taken + c] - rows[left + c];
      ticks += 4 + width;
    }
    for (let i = 0; i < terms.length; i++) ticks += terms[i].move(x, b - a, values, slots, scores);
    if (this.listed.size > 0) {
      ticks += this.listed.toggle(slots[x] + a, 1, scores);
      ticks += this.listed.toggle(slots[x] + b, -1, scores);
    }
    values[x] = b;
    for (let i = 0; i < own.length; i++) {
      const before = this.globalCosts[own[i]];
      this.cost += (this.globalCosts[own[i]] = this.evaluate(own[i])) - before;
    }
    if (this.isChanged[x] === 0) {
      this.isChanged[x] = 1;
      this.changed[this.changedCount++] = x;
    }
    this.ticks += ticks;
  }

  /** No cost is negative, so most moves are known to pass the limit before any global is evaluated. */
  private withGlobals(change: number, globals: readonly number[], limit: number): number {
    for (let i = 0; i < globals.length; i++) change -= this.globalCosts[globals[i]];
    for (let i = 0; i < globals.length && change <= limit; i++) change += this.evaluate(globals[i]);
    this.ticks += 4 * globals.length;
    return change;
  }

  private evaluate(g: number): number {
    const f = this.globals[g];
    this.ticks += ticksToEvaluate(f);
    return Math.min(globalCost(f, this.values), this.penalty);
  }

  private tableCost(table: Table, x: number, a: number, y: number, b: number): number {
    this.values[x] = a;
    this.values[y] = b;
    this.ticks += 16 * table.scope.length;
    return Math.min(
      functionCost(table, this.terrain.network.domainSizes, this.values),
      this.penalty,
    );
  }
}
