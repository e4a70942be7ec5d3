import { tabulated } from "../model/globals/global.ts";
import type { Maximum } from "../model/globals/maximum.ts";
import type { Network } from "../model/network.ts";
import type { CostFunction } from "../model/problem.ts";
import { denseCosts, type DenseTable } from "../model/table.ts";
import { SLICE, type Task } from "../model/task.ts";
import { encodeAutomaton } from "./automata.ts";
import { Encoding } from "./encoding.ts";
import { isNative } from "./scope.ts";
import { encodeCardinality, encodeLinear } from "./sum_functions.ts";
import { encodeClause, encodeDense, encodeSparse } from "./tables.ts";

/** What a transition of an automaton takes in the solver. */
const EDGE_CELLS = 32;

/**
 * States the solutions of a network that `canEncode` has passed. Gives `undefined` if that takes more
 * than `maxCells` in the solver, or one function takes too much.
 */
export function* encode(network: Network, maxCells: number): Task<Encoding | undefined> {
  const { domainSizes, functions, constant, top } = network;
  const encoding = new Encoding(domainSizes, top - constant), { solver, trail } = encoding;
  encoding.objective.least = constant;
  yield* encodeVariables(encoding, functions);
  for (const f of functions) {
    if (solver.size > maxCells || encoding.isPartial) return undefined;
    if (trail.ticks >= SLICE) yield solver.takeTicks();
    if (f.kind !== "global" && (f.scope.length === 1 || encodeClause(encoding, f))) continue;
    const task = encodeFunction(encoding, f, top, maxCells - solver.size);
    for (;;) {
      const step = task.next();
      if (step.value === false || solver.size > maxCells) return undefined;
      if (step.done) break;
      yield step.value;
    }
  }
  return encoding.isPartial ? undefined : encoding;
}

/** Unary tables say which values are live, and go to the objective. */
function* encodeVariables(encoding: Encoding, functions: Network["functions"]): Task<void> {
  const { domainSizes, solver, trail, objective } = encoding;
  const unary: (Float64Array | undefined)[] = domainSizes.map(() => undefined);
  for (const f of functions) {
    if (f.kind === "global" || f.scope.length > 1) continue;
    const own = denseCosts(f, domainSizes), [x] = f.scope;
    unary[x] = unary[x]?.map((cost, a) => cost + own[a]) ?? own;
  }
  for (const [x, size] of domainSizes.entries()) {
    const costs = unary[x], live = [];
    for (let a = 0; a < size; a++) if (!costs || costs[a] < encoding.forbidden) live.push(a);
    if (live.length === 0) solver.addClause([]);
    encoding.addVariable(Int32Array.from(live.length > 0 ? live : [0]));
    if (costs && live.length > 0) encoding.weigh(objective, x, live.map((a) => costs[a]));
    if (trail.ticks >= SLICE) yield solver.takeTicks();
  }
}

/** Gives false if it would take more than `room`. */
function* encodeFunction(
  encoding: Encoding,
  f: CostFunction,
  top: number,
  room: number,
): Task<boolean> {
  if (f.kind !== "global") {
    yield* f.kind === "dense" ? encodeDense(encoding, f) : encodeSparse(encoding, f);
  } else if (!isNative(f, top)) {
    const table = tabulated(f, encoding.domainSizes) as DenseTable;
    yield 16 * table.costs.length * f.scope.length;
    yield* encodeDense(encoding, table);
  } else if (f.family === "linear") yield* encodeLinear(encoding, f);
  else if (f.family === "cardinality") yield* encodeCardinality(encoding, f);
  else if (f.family === "maximum") encodeMaximum(encoding, f);
  else if (f.family === "automaton") return yield* encodeAutomaton(encoding, f, room / EDGE_CELLS);
  return true;
}

function encodeMaximum(encoding: Encoding, { scope, starts, costs }: Maximum): void {
  const pays = encoding.price(costs);
  scope.forEach((x, i) =>
    encoding.values[x].forEach((a, rank) =>
      encoding.solver.addClause(encoding.outside([pays(costs[starts[i] + a])], x, rank, rank))
    )
  );
}
