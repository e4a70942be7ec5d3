import { Random } from "../model/random.ts";
import { tupleCount } from "../model/table.ts";
import { SLICE, type Task } from "../model/task.ts";
import { Annealer } from "./annealing.ts";
import type { BucketLoad } from "./bucket_load.ts";
import { plainPlan } from "./bucket_plan.ts";
import { rankedScopes } from "./elimination_tree.ts";
import { factorAt } from "./factor.ts";
import { FillGraph } from "./fill_graph.ts";
import { freeScopesOf, type Graph, identityOrder, primalGraph, type Structure } from "./graph.ts";
import { eliminateGreedily, type GreedyRule, NO_PREFIX, type Prefix } from "./greedy_order.ts";
import { orderByDegree } from "./quick_order.ts";
import { breadthFirst, sweepFromPeriphery, sweepTimes } from "./sweep.ts";

/** An elimination order and what it costs. */
export interface OrderEstimate {
  /** The first to be eliminated comes first. */
  readonly order: Int32Array;
  /** The tuples that bucket elimination visits. */
  readonly totalCells: number;
}

/** The sizes of the tables that bucket elimination builds along an order. */
export interface OrderMeasure extends OrderEstimate {
  /** The most variables in a message. */
  readonly width: number;
  /** The cells of the largest message. */
  readonly largestTable: number;
  /** What min-sum elimination needs, beside the given tables, to do without conditioning. */
  readonly peakBytes: number;
}

/** About how many tuples bucket elimination visits in the time of one tick of the order search. */
const CELLS_PER_TICK = 6;
/** The share of the predicted time of elimination that is worth spending on a better order. */
const EFFORT = 0.2;

const ANY_CELLS = 2 ** 100;
/** Up to so many variables the search starts with an order by degree, and with no greedy run. */
const MAX_ROUGH = 4096, MAX_ANNEALED = 1024;

/** The largest bucket counts this many times over, for the memory that it needs. */
const LARGEST_WEIGHT = 8;
/** The share of the work that goes to annealing, and that while the best order is a greedy one. */
const ANNEALING_SHARE = 0.9, LESSER_SHARE = 0.5;
/** The least ticks of an annealing, and more for each variable that it moves. */
const LEAST_ANNEALING = 1 << 19, PER_VARIABLE = 2500;
/** What the first greedy run costs, since its code has yet to be compiled. */
const FIRST_TRIAL = 1 << 22;
/** By the end of an annealing, a rotation that doubles its buckets has odds of 2 to minus this. */
const FINAL_COLDNESS = 10;

/** The graph with its easy vertices gone, from which each trial starts. */
interface Start {
  readonly graph: FillGraph;
  readonly copy: FillGraph;
  readonly prefix: Prefix;
}

/**
 * Looks for the order with the smallest tables: by annealing the best so far, from a rough one on,
 * and by greedy runs under varying rules, each abandoned as soon as it is no better. It can be taken
 * up again as more effort becomes worthwhile.
 */
export class OrderSearch {
  /** Absent while every order tried has had more than `maxCells`. */
  best: OrderEstimate | undefined;
  /** The best order for mini-buckets, which prefer a few huge buckets to many large ones. */
  leastSplit: Int32Array | undefined;
  /** The work done so far. */
  ticks = 0;
  /** The best so far, even if it has too many tuples, and its price. */
  #base: Int32Array | undefined;
  #price = Infinity;
  #excess = Infinity;
  #trials = 0;
  /** 1 while no annealing has improved on the rough order, as on a graph of large cliques. */
  #fruitless = 0;
  #annealingTicks = 0;
  #share = ANNEALING_SHARE;
  #annealer: Annealer | undefined;
  #graph: Graph | undefined;
  readonly #starts: (Start | undefined)[] = [];
  readonly #random: Random;
  readonly #uniform: boolean;

  constructor(readonly structure: Structure, seed = 0, readonly maxCells: number = ANY_CELLS) {
    this.#random = new Random(seed);
    const { domainSizes } = structure, some = domainSizes.find((size) => size > 1);
    this.#uniform = domainSizes.every((size) => size === 1 || size === some);
  }

  /**
   * Goes on until `ticks` reaches `maxTicks` or a fair share of what the best order would cost.
   * The first call finds and anneals an order in any case. `cellCost` is the price of a tuple, 1 for
   * min-sum.
   */
  *improve(maxTicks: number, cellCost = 1): Task<OrderEstimate | undefined> {
    for (;;) {
      const worth = this.#worth(cellCost);
      const isFirst = this.#base !== undefined && !this.#annealer;
      const left = isFirst ? worth : Math.min(worth, maxTicks - this.ticks);
      if (this.#graph && left <= (this.#annealer ? this.ticks / 4 : 0)) return this.best;
      const isDue = this.#trials > 0
        ? this.#annealingTicks < this.#share * this.ticks
        : worth < FIRST_TRIAL;
      const anneals = isFirst || (this.#base !== undefined && isDue);
      const price = this.#price;
      const step = !this.#graph
        ? this.#begin(cellCost)
        : anneals
        ? this.#anneal(left, cellCost)
        : this.#trial();
      for (const ticks of step) {
        this.ticks += ticks;
        if (anneals) this.#annealingTicks += ticks;
        yield ticks;
      }
      if (this.#price < 0.9 * price) this.#share = anneals ? ANNEALING_SHARE : LESSER_SHARE;
    }
  }

  /** The ticks that are still worth spending. */
  #worth(cellCost: number): number {
    const cells = this.best?.totalCells ?? Infinity, effort = EFFORT / (1 + this.#fruitless);
    return cells * cellCost * effort / CELLS_PER_TICK - this.ticks;
  }

  #consider({ cells, largest, excess }: BucketLoad, makeOrder: () => Int32Array): void {
    const price = cells + LARGEST_WEIGHT * largest;
    if (price >= this.#price && excess >= this.#excess) return;
    const order = makeOrder();
    if (price < this.#price) {
      [this.#base, this.#price] = [order, price];
      if (cells <= this.maxCells) this.best = { order, totalCells: Math.round(cells) };
    }
    if (excess < this.#excess) [this.leastSplit, this.#excess] = [order, excess];
  }

  /** Annealing makes a good order of a rough one with far more bits, if it can move most of it. */
  *#begin(cellCost: number): Task<void> {
    const { structure } = this, { domainSizes } = structure, count = domainSizes.length;
    const graph = this.#graph = yield* primalGraph(count, freeScopesOf(structure));
    if (count <= MAX_ROUGH) {
      const copy = graph.map((neighbours) => neighbours.slice());
      const found = yield* orderByDegree(copy, domainSizes, this.maxCells ** 1.5);
      yield 256 + 64 * count;
      if (found) this.#consider(found.load, () => found.order);
      if (found ? count <= MAX_ANNEALED : this.maxCells < ANY_CELLS) return;
    }
    while (this.#trials < 2 && this.#worth(cellCost) > 0) yield* this.#trial();
  }

  *#anneal(left: number, cellCost: number): Task<void> {
    const annealer = this.#annealer ??= new Annealer(this.structure, this.#random);
    const isFirst = this.#annealingTicks === 0, before = this.#price;
    const start = isFirst ? 0.7 : 0.5 * 8 ** this.#random.next();
    const share = yield* annealer.take(this.#base!);
    if (share === 0) return;
    const wanted = Math.max(LEAST_ANNEALING + PER_VARIABLE * annealer.count, share * this.ticks);
    const length = Math.min(left, wanted);
    for (let done = 0; done < length && this.#worth(cellCost) > -length / 4;) {
      const coldness = start * (FINAL_COLDNESS / start) ** (done / length);
      const ticks = annealer.shake(coldness, Math.min(SLICE, length / 12 + annealer.count));
      if (coldness > 1.5) this.#consider(annealer.load(), () => annealer.order());
      done += ticks;
      yield ticks;
    }
    if (this.#price < before) this.#fruitless = 0;
    else if (isFirst) this.#fruitless = 1;
  }

  *#trial(): Task<void> {
    const count = this.structure.domainSizes.length;
    const { weighted, rule } = this.#nextRule(this.#graph!), kind = Number(weighted);
    if (!(kind in this.#starts)) this.#starts[kind] = yield* this.#start(this.#graph!, weighted);
    const start = this.#starts[kind];
    yield 256 + 16 * count;
    if (!start) return;
    start.copy.copyFrom(start.graph);
    const limits = { cells: Math.min(this.#price, this.maxCells), ticks: Infinity };
    const found = yield* eliminateGreedily(start.copy, start.prefix, rule, limits);
    if (found.order.length === count) this.#consider(found.load, () => new Int32Array(found.order));
  }

  *#start(primal: Graph, weighted: boolean): Task<Start | undefined> {
    // A graph has a part whose least degree is at least its ratio of edges to vertices.
    const ends = primal.reduce((sum, neighbours) => sum + neighbours.length, 0);
    if (ends > 2 * primal.length * Math.log2(this.maxCells)) return;
    const sizes = new Float64Array(this.structure.domainSizes), bits = sizes.map(Math.log2);
    const weights = weighted ? sizes : sizes.slice().fill(1), graph = new FillGraph(bits, weights);
    yield* graph.load(primal, Infinity);
    const rule = { perFill: 1, perBit: 1e-3, bias: new Float64Array(sizes.length) };
    const limits = { cells: this.maxCells, ticks: Infinity, fill: 0 };
    const prefix = yield* eliminateGreedily(graph, NO_PREFIX, rule, limits);
    return { graph, copy: new FillGraph(bits, weights), prefix };
  }

  #nextRule(graph: Graph): { weighted: boolean; rule: GreedyRule } {
    const random = this.#random, trial = this.#trials++;
    const weighted = !this.#uniform && (trial < 2 || random.next() < 0.7);
    const perFill = trial > 3 && random.next() < 0.15 ? 0 : weighted ? 0.2 : 1;
    const perBit = trial < 2 ? 0.01 : perFill === 0 ? 2 : random.next();
    const noise = trial < 2 ? 0 : 2 * random.next() ** 2, bias = new Float64Array(graph.length);
    for (let x = 0; noise > 0 && x < bias.length; x++) bias[x] = noise * random.next();
    const rule = { perFill, perBit, bias };
    if (trial % 2 === 1) return { weighted, rule };

    // A sweep: vertices wait their turn by distance from one end, unless they are cheap.
    const entries = random.shuffle(identityOrder(graph.length));
    const sweep = (trial === 0 || random.next() < 0.7 ? sweepFromPeriphery : breadthFirst)(
      graph,
      entries,
    );
    const pull = trial === 0 ? 1e6 : 2 ** (7 * random.next() - 2);
    const delay = sweepTimes(graph, sweep).map((time) => pull * (time + 1));
    const freeBits = trial === 0 ? 2 : 3 + random.below(10);
    return { weighted, rule: { ...rule, delay, freeBits } };
  }
}

/** Measures an order. `undefined` says that it is too wide even to be measured. */
export function* measureOrder(
  structure: Structure,
  order: Int32Array,
): Task<OrderMeasure | undefined> {
  const sizes = Array.from(order, (x) => structure.domainSizes[x]);
  const given = rankedScopes(freeScopesOf(structure), order).map((scope) =>
    factorAt(0, scope, sizes)
  );
  const plan = yield* plainPlan(sizes, given, "choices");
  if (!plan) return;
  let width = 0, largestTable = 1;
  for (const { message } of plan.buckets) {
    width = Math.max(width, message.scope.length);
    largestTable = Math.max(largestTable, tupleCount(message.scope, sizes));
  }
  return { order, totalCells: plan.totalCells, width, largestTable, peakBytes: 8 * plan.end };
}
