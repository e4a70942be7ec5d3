// Which relaxation serves which function.
import { COST_CELL } from "../engine/layout.ts";
import type { State } from "../engine/state.ts";
import { largestFinite } from "../model/globals/family.ts";
import type { GlobalFunction } from "../model/globals/global.ts";
import type { Linear } from "../model/globals/linear.ts";
import type { Network } from "../model/network.ts";
import type { FlowScratch } from "./flow.ts";
import { GlobalPropagator } from "./global_propagator.ts";
import type { Knapsack, KnapsackScratch } from "./knapsack.ts";
import type { LayeredGraph } from "./layered_graph.ts";
import { Query, type Relaxation } from "./relaxation.ts";

export type Family = GlobalFunction["family"];

/** The modules that serve each family. A problem seldom has more than one or two. */
const MODULES = {
  linear: () =>
    [
      import("./knapsack.ts"),
      import("./sum_bounds.ts"),
      import("./exclusions.ts"),
      import("./layered_graph.ts"),
      import("../model/globals/sum_automaton.ts"),
    ] as const,
  cardinality: () => [import("./flow.ts"), import("./moves.ts")] as const,
  automaton: () => [import("./layered_graph.ts")] as const,
  grammar: () => [import("./chart.ts")] as const,
  maximum: () => [import("./thresholds.ts")] as const,
  tree: () => [import("./arborescence.ts")] as const,
  arithmetic: () => [import("./intervals.ts")] as const,
  bounded: () =>
    [import("./knapsack.ts"), import("./second_objective.ts"), import("./support.ts")] as const,
};

type Module = Awaited<ReturnType<typeof MODULES[Family]>[number]>;
type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends
  (all: infer All) => void ? All : never;

/** The exports of the modules that are loaded so far. */
const code = {} as Intersection<Module>;

/** Loads what `GlobalLoader` needs for these families, by default all. */
export async function importFamilies(families = Object.keys(MODULES) as Family[]): Promise<void> {
  Object.assign(code, ...await Promise.all(families.flatMap<unknown>((name) => MODULES[name]())));
}

/** What the options of a solve say about propagators. */
export interface GlobalSettings {
  readonly knapsackProgramming?: number;
  readonly secondObjectiveWeight?: number;
}

/** The most transitions in the graph of a sum: by default, and when dynamic programming is asked for. */
const SMALL_GRAPH = 1 << 13, LARGE_GRAPH = 1 << 19;

/** Gives the global functions of a network their propagators, which share their scratch. */
export class GlobalLoader {
  private readonly sizes: readonly number[];
  private readonly query: Query;
  /** These two exist if a function needs them. */
  private readonly knapsack!: KnapsackScratch;
  private readonly flow!: FlowScratch;
  /** The variables that are in a function with a finite positive cost. */
  private readonly costly = new Set<number>();
  private readonly bounds = new Map<number, number>();

  constructor(
    private readonly state: State,
    network: Network,
    private readonly settings: GlobalSettings = {},
  ) {
    const sizes = this.sizes = network.domainSizes;
    let positions = 0, cells = 0, symbols = 0, symbolCells = 0;
    const soft = new Map<Float64Array, boolean>(), families = new Set<Family>();
    for (const f of network.functions) {
      if (!soft.has(f.costs)) soft.set(f.costs, largestFinite(f.costs) > 0);
      if (soft.get(f.costs)) f.scope.forEach((x) => this.costly.add(x));
      if (f.kind !== "global") continue;
      families.add(f.family);
      positions = Math.max(positions, f.scope.length);
      cells = Math.max(cells, f.scope.reduce((sum, x) => sum + sizes[x], 0));
      if (f.family !== "cardinality") continue;
      symbols = Math.max(symbols, f.low.length);
      symbolCells = Math.max(symbolCells, f.symbols.length);
    }
    this.query = new Query(positions, cells);
    if (families.has("linear") || families.has("bounded")) {
      this.knapsack = new code.KnapsackScratch(2 * positions, cells + positions);
    }
    if (families.has("cardinality")) this.flow = new code.FlowScratch(symbols, symbolCells);
  }

  add(f: GlobalFunction): void {
    const isPlain = f.family === "linear" && (this.settings.knapsackProgramming ?? -2) <= -2;
    if (isPlain && code.needsOnlyBounds(f, (x) => this.costly.has(x))) {
      new code.SumBounds(this.state, f);
    } else new GlobalPropagator(this.state, f, this.sizes, this.relax(f), this.query);
  }

  private relax(f: GlobalFunction): Relaxation {
    switch (f.family) {
      case "linear":
        return this.relaxSum(f);
      case "cardinality": {
        const plain = code.withoutMoves(f);
        return plain ? new code.Flow(this.state, plain, this.flow) : new code.Moves(this.state, f);
      }
      case "automaton":
        return new code.LayeredGraph(f, this.sizes);
      case "grammar":
        return new code.Chart(f);
      case "maximum":
        return new code.Thresholds(f);
      case "tree":
        return new code.Arborescence(f.scope.length);
      case "arithmetic":
        return new code.Intervals(this.state, f, this.bounds);
      case "bounded": {
        const objective = new code.SecondObjective(f, this.knapsack),
          weight = this.settings.secondObjectiveWeight;
        if (weight) code.guideBySecondObjective(this.state, f.scope, objective, weight);
        return objective;
      }
    }
  }

  private relaxSum(f: Linear): Relaxation {
    if (f.exclusions) return new code.ExclusiveKnapsack(f, this.knapsack);
    const { weights: sizes, low, high, costs: [cost], metric } = f;
    const knapsack = new code.Knapsack({ sizes, low, high, cost, metric }, this.knapsack);
    const { knapsackProgramming: period = -2 } = this.settings;
    // The linear relaxation says little about a cost that is not convex.
    const isConvex = metric !== "excluded" && (metric !== "flat" || cost === Infinity);
    const automaton = period > -2
      ? code.sumAutomaton(f, LARGE_GRAPH)
      : !isConvex && code.sumAutomaton(f, SMALL_GRAPH);
    if (!automaton) return knapsack;
    const graph = new code.LayeredGraph(automaton, this.sizes);
    return period === 0 || !isConvex ? graph : new Alternation(this.state, knapsack, graph, period);
  }
}

/** Dynamic programming at the root and then once in `period` nodes, and the knapsack at the others. */
class Alternation implements Relaxation {
  private isExact = false;
  private due = 0;

  constructor(
    private readonly state: State,
    private readonly knapsack: Knapsack,
    private readonly graph: LayeredGraph,
    private readonly period: number,
  ) {}

  solve(query: Query): number {
    // The epoch counts a node on the way down and on the way back.
    const { depth, costs } = this.state, nodes = costs[COST_CELL.EPOCH] / 2;
    this.isExact = depth === 0 || (this.period > 0 && nodes >= this.due);
    if (this.isExact) this.due = nodes + this.period;
    return (this.isExact ? this.graph : this.knapsack).solve(query);
  }

  spread(query: Query, bound: number): void {
    if (this.isExact) this.graph.spread(query, bound);
  }
}
