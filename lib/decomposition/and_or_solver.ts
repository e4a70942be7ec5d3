import type { Network } from "../model/network.ts";
import { SLICE, type Task } from "../model/task.ts";
import { AndOrSearch } from "./and_or_search.ts";
import { minimizeByElimination } from "./bucket_elimination.ts";
import type { EliminationLimits } from "./bucket_run.ts";
import { ContextCache } from "./context_cache.ts";
import { OrderSearch } from "./order_search.ts";
import { Relaxation, type Relaxed, type RoundOptions, roundsOf } from "./relaxation.ts";
import { isTable } from "./tables.ts";

/** How the solver shares bounds with its caller. Costs include the network's constant. */
export interface AndOrListener {
  /** Only solutions that cost less are wanted. It is read after every pause, and may only drop. */
  upperBound(): number;
  /** Each is cheaper than the upper bound and than the one before. */
  onSolution(values: Int32Array, cost: number): void;
  /** No solution costs less. Each is higher than the one before. */
  onLowerBound(bound: number): void;
}

/** Elimination takes over at this many tuples for each tick of a round. */
const CELLS_PER_TICK = 32;
/**
 * It takes over this much sooner where mini-buckets are weak: if a bucket has this share of all the
 * bits, or many functions have more than two variables.
 */
const WEAK_FACTOR = 2, DENSE_SHARE = 0.5;
/** Within this factor of that, a better order may well close the gap, and is sought for longer. */
const NEAR = 16;
/** An optimum is seldom more than this share of the forbidden cost. */
const USUAL_SHARE = 0.2;
/** The share of the work of a search that goes to looking for good solutions. */
const DIVING_SHARE = 0.2;
/** A long search dives again after at least this many ticks. */
const DIVING_PERIOD = 1 << 27;

/**
 * Exact optimisation in rounds of growing effort. Each round looks for a better elimination order,
 * and eliminates outright if that has become affordable. Otherwise it builds larger mini-buckets
 * and spends about as long again on AND/OR search with them.
 */
export class AndOrSolver {
  /** Values tried by the search. */
  nodes = 0;
  /** The size of the latest mini-buckets, in tuples; `Infinity` for plain bucket elimination. */
  miniBucketCells = 0;
  #lower = -Infinity;
  #cost: number;
  readonly #orders: OrderSearch;

  constructor(
    readonly network: Network,
    readonly listener: AndOrListener,
    readonly options: RoundOptions,
  ) {
    this.#cost = network.top;
    this.#orders = options.orders ?? new OrderSearch(network, options.seed);
  }

  /**
   * "proved" says that nothing is cheaper than the upper bound and the solutions reported.
   * "unsuitable" is for a function that is not a table, a width beyond hope, or too little memory.
   */
  *solve(): Task<"proved" | "unsuitable"> {
    const { network, options } = this, { memoryBytes } = options;
    if (!network.functions.every(isTable)) return "unsuitable";
    const cache = new ContextCache(memoryBytes / 4);
    const bits = network.domainSizes.reduce((sum, size) => sum + Math.log2(size), 0);
    const larger = network.functions.filter(({ scope }) => scope.length > 2).length;
    const isPairwise = 4 * larger < network.functions.length;
    let relaxation: Relaxation | undefined;
    for (const ticks of roundsOf(options)) {
      let best = yield* this.#orders.improve(ticks);
      if (!best) return "unsuitable";
      const isDense = Math.log2(best.totalCells) > DENSE_SHARE * bits;
      const affordable = CELLS_PER_TICK * ticks * (isDense || !isPairwise ? WEAK_FACTOR : 1);
      if (best.totalCells <= NEAR * affordable) best = (yield* this.#orders.improve(4 * ticks))!;
      if (best.totalCells <= affordable) {
        const limits = {
          memoryBytes: memoryBytes / (relaxation ? 2 : 1),
          maxCells: 4 * affordable,
        };
        if (yield* this.#eliminate(best.order, limits)) break;
      }
      relaxation ??= new Relaxation(network, 0, options);
      const relaxed = yield* relaxation.build(this.#orders.leastSplit!, ticks);
      if (!relaxed) return "unsuitable";
      this.miniBucketCells = Math.floor(relaxation.cells);
      this.#raise(relaxed.bound);
      cache.clear();
      yield* this.#search(
        new AndOrSearch(relaxed.tree, cache),
        relaxed,
        relaxed.capped ? 16 * ticks : ticks,
      );
      if (!this.#isOpen()) break;
    }
    return "proved";
  }

  #upper(): number {
    return Math.min(this.#cost, this.listener.upperBound());
  }

  #isOpen(): boolean {
    return this.#lower < this.#upper();
  }

  #raise(bound: number): void {
    bound = Math.min(bound, this.#upper());
    if (bound > this.#lower) this.listener.onLowerBound(this.#lower = bound);
  }

  #offer(values: Int32Array, cost: number): void {
    if (cost < this.#upper()) this.listener.onSolution(values, this.#cost = cost);
  }

  *#eliminate(order: Int32Array, limits: EliminationLimits): Task<boolean> {
    const top = this.#upper(),
      guess = Math.min(top, Math.max(this.#lower, USUAL_SHARE * this.network.top));
    const result = yield* minimizeByElimination({ ...this.network, top }, order, limits, guess);
    if (result === "too wide") return false;
    this.miniBucketCells = Infinity;
    if (result !== "no solution") this.#offer(result.values, result.cost);
    this.#raise(Infinity);
    return true;
  }

  /**
   * Asks for the optimum under thresholds that rise so that each takes about twice the work of the
   * last. That proves lower bounds on the way, and needs no good upper bound to be fast.
   */
  *#search(search: AndOrSearch, relaxed: Relaxed, maxTicks: number): Task<void> {
    const { bound, tree } = relaxed;
    let step = Math.max(1, (this.#lower - bound) / 8), lastWork = 0, nextDive = 0;
    while (this.#isOpen() && search.ticks < maxTicks) {
      if (search.ticks >= nextDive) {
        const effort = DIVING_SHARE * Math.min(maxTicks, search.ticks + DIVING_PERIOD);
        yield* this.#dive(search, relaxed, this.#upper() - bound, effort);
        nextDive = 4 * search.ticks + DIVING_PERIOD;
        if (!this.#isOpen()) return;
      }
      const before = search.ticks;
      search.ask(tree.root, Math.min(this.#upper(), this.#lower + Math.ceil(step)) - bound);
      if (!(yield* this.#answer(search, maxTicks))) return;
      const { result } = search, work = search.ticks - before;
      if (search.solved) {
        yield* this.#dive(search, relaxed, result + 1, Infinity);
        return this.#raise(bound + result);
      }
      step = Math.max(step, bound + result - this.#lower);
      step *= work < 2 * lastWork || work < 1 << 16 ? 1.6 : work > 4 * lastWork ? 0.6 : 1;
      lastWork = work;
      this.#raise(bound + result);
    }
  }

  /** Says whether the question was answered before `maxTicks`, and before the bounds met. */
  *#answer(search: AndOrSearch, maxTicks: number): Task<boolean> {
    for (;;) {
      const { ticks, nodes } = search, done = search.resume(Math.min(maxTicks, ticks + SLICE));
      this.nodes += search.nodes - nodes;
      yield search.ticks - ticks;
      if (done) return true;
      if (search.ticks >= maxTicks || !this.#isOpen()) return false;
    }
  }

  /**
   * Fixes the variables from the root down, each to the value that looks best after its share of
   * `effort`. With no limit on effort, that finds the optimum if its residual is below `budget`.
   */
  *#dive(
    search: AndOrSearch,
    { tree, bound }: Relaxed,
    budget: number,
    effort: number,
  ): Task<void> {
    const { values, residuals, firstValue, searched, root } = tree;
    const share = effort / (tree.children.length + 1);
    let spent = 0, stride = 1, allowance = search.ticks;
    for (let x = root; x >= 0; x--) {
      let floor = tree.evaluate(x, 0), choice = tree.cheapest(x);
      if (searched[x] === 1) {
        allowance += share;
        for (
          let step = effort < Infinity ? stride / 2 : budget;
          search.ticks < allowance;
          step *= 1.5
        ) {
          search.ask(x, Math.min(budget - spent, floor + Math.ceil(step)));
          if (!(yield* this.#answer(search, allowance + 4 * share))) break;
          ({ choice, result: floor } = search);
          if (search.solved || spent + floor >= budget) break;
          stride = step;
        }
        tree.evaluate(x, 0);
      }
      if (spent + floor >= budget) return;
      spent += residuals[firstValue[x] + (values[x] = choice)];
    }
    if (spent < budget) this.#offer(tree.layout.byVariable(values), bound + spent);
  }
}
