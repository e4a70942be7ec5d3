import type { GlobalLoader, GlobalSettings } from "../globals/load.ts";
import { InternalError } from "../model/errors.ts";
import type { Network } from "../model/network.ts";
import { denseCosts, type Table } from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import { ClausePropagator } from "./clause_propagator.ts";
import { DensePropagator, DenseScratch } from "./dense_propagator.ts";
import { createEdge } from "./edges.ts";
import { globalLoader } from "./globals.ts";
import { ARC, BLOCK, COST_CELL, INT_CELL, NOBODY, NODE, VARIABLE } from "./layout.ts";
import { type Form, planMemory } from "./plan.ts";
import { clearQueues, initializeQueues } from "./queues.ts";
import { SparsePropagator } from "./sparse_propagator.ts";
import { State, type Techniques } from "./state.ts";
import { settle } from "./unary.ts";

export interface BuildOptions {
  readonly techniques: Techniques;
  /** 1 for each variable that may be neither eliminated nor pruned by dominance. */
  readonly pinned?: Uint8Array;
  /** The most bytes that the arenas may take. */
  readonly memoryLimit?: number;
  readonly globals?: GlobalSettings;
}

/**
 * Loads a network into a new state, with no ranks yet and nothing queued. Gives `undefined` if its
 * unary costs already rule out every solution. Its scopes must have been through `mergeScopes`.
 */
export function* buildState(network: Network, options: BuildOptions): Task<State | undefined> {
  const { domainSizes: sizes, functions } = network, pace = new Pace();
  const plan = yield* planMemory(network, options.memoryLimit), { forms, holders } = plan;
  // Unary costs that sink into tables are lost to global functions, which make more of them. So
  // those run first, and a state in which they cannot move costs extends none.
  const { techniques } = options, defers = techniques.exportable && forms.includes("global");
  const state = new State(
    plan,
    defers ? { ...techniques, consistency: Math.min(techniques.consistency, 1) } : techniques,
  );
  const { ints, costs } = state;
  costs[COST_CELL.LOWER] = network.constant;
  state.upperBound = network.top;
  costs[COST_CELL.NEVER] = Infinity;
  ints[INT_CELL.FREE_COUNT] = sizes.length;
  initializeQueues(ints);
  addVariable(state, NOBODY, 1);
  for (let index = 0; index < sizes.length; index++) {
    const x = ints[state.free + index] = state.variable(index);
    addVariable(state, x, sizes[index]);
    ints[x + VARIABLE.INDEX] = ints[x + VARIABLE.FREE_AT] = ints[x + VARIABLE.RANK] = index;
    ints[state.byRank + index] = x;
    ints[x + VARIABLE.PINNED] = options.pinned?.[index] ?? 0;
    if (pace.due(64 + sizes[index])) yield pace.take();
  }

  const largest = (form: Form): number =>
    functions.reduce((most, f, i) => forms[i] === form ? Math.max(most, f.costs.length) : most, 0);
  const scratch = new DenseScratch(largest("dense")), totals = new Float64Array(largest("sparse"));
  const tableAt = new Int32Array(functions.length);
  let globals: GlobalLoader | undefined;
  for (let i = 0; i < functions.length; i++) {
    const table = functions[i], { scope } = table;
    if (table.kind === "global") {
      (globals ??= globalLoader(state, network, options.globals)).add(table);
      pace.due(256 * scope.length);
    } else if (forms[i] === "unary") {
      const unary = ints[state.variable(scope[0]) + VARIABLE.UNARY], own = denseCosts(table, sizes);
      for (let a = 0; a < own.length; a++) costs[unary + a] += own[a];
    } else if (forms[i] === "edge") {
      const [x, y] = scope, at = tableAt[holders[i]] ||= loadTable(state, table, sizes);
      createEdge(state, state.variable(x), state.variable(y), at, at + sizes[x] * sizes[y], 0);
    } else if (table.kind === "dense") new DensePropagator(state, table, scratch);
    else if (forms[i] === "sparse") new SparsePropagator(state, table, totals);
    else new ClausePropagator(state, table);
    if (pace.due(128 + table.costs.length)) yield pace.take();
  }

  if (network.constant >= network.top) return undefined;
  for (let index = 0; index < sizes.length; index++) {
    checkDistinctNeighbours(state, state.variable(index));
    if (!settle(state, state.variable(index), false)) return undefined;
    if (pace.due(32 + sizes[index])) yield pace.take();
  }
  for (const propagator of globals && techniques.consistency > 0 ? state.propagators : []) {
    if (propagator.source.kind === "global" && !propagator.propagate()) return undefined;
    if (pace.due(state.takeTicks())) yield pace.take();
  }
  clearQueues(state);
  return state;
}

function addVariable(state: State, x: number, size: number): void {
  const { ints } = state, values = ints[x + VARIABLE.VALUES] = state.allocateInts(size);
  ints[x + VARIABLE.SIZE] = ints[x + VARIABLE.CAPACITY] = size;
  ints[x + VARIABLE.CEILING] = COST_CELL.UPPER;
  for (let a = 0; a < size; a++) ints[values + a] = a;
  state.allocateCosts(BLOCK.STAMP - BLOCK.LARGEST);
  ints[x + VARIABLE.UNARY] = state.allocateBlock(size);
  const arcs = x + VARIABLE.ARCS, links = x + VARIABLE.LINKS;
  ints[arcs + NODE.NEXT] = ints[arcs + NODE.PREVIOUS] = arcs;
  ints[links + NODE.NEXT] = ints[links + NODE.PREVIOUS] = links;
}

/** Copies a binary table into the arena, followed by its transpose. */
function loadTable(state: State, source: Table, sizes: readonly number[]): number {
  const { costs } = state, height = sizes[source.scope[0]], width = sizes[source.scope[1]];
  const table = state.allocateCosts(2 * height * width), transposed = table + height * width;
  if (source.kind === "sparse") {
    costs.fill(source.defaultCost, table, transposed + height * width);
    for (let t = 0; t < source.costs.length; t++) {
      const a = source.tuples[2 * t], b = source.tuples[2 * t + 1];
      costs[table + a * width + b] = costs[transposed + b * height + a] = source.costs[t];
    }
    return table;
  }
  const own = source.costs;
  for (let a = 0, cell = 0; a < height; a++) {
    for (let b = 0; b < width; b++, cell++) {
      costs[table + cell] = costs[transposed + b * height + a] = own[cell];
    }
  }
  return table;
}

/** Elimination and existential supports would go wrong on two edges between the same variables. */
function checkDistinctNeighbours(state: State, x: number): void {
  const { ints } = state, head = x + VARIABLE.ARCS, claim = ++state.claim;
  for (let arc = ints[head + NODE.NEXT]; arc !== head; arc = ints[arc + NODE.NEXT]) {
    const cell = ints[arc + ARC.TO] + VARIABLE.CLAIM;
    if (ints[cell] === claim) throw new InternalError("two binary tables have the same scope");
    ints[cell] = claim;
  }
}
