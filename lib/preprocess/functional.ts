// Where a binary table allows one value of y for each value of x, y can be written in terms of x.
import type { Network } from "../model/network.ts";
import type { CostFunction } from "../model/problem.ts";
import {
  type DenseTable,
  type SparseTable,
  sparseTable,
  stridesOf,
  type Table,
  tableLike,
  tupleCount,
} from "../model/table.ts";
import { Pace, type Task } from "../model/task.ts";
import { cellMap, denseTable, multiples, renamedScope } from "./cells.ts";
import { type Reduction, sameVariables } from "./reduction.ts";

/** A substitution may not grow a table past this many cells or tuples. */
const MAX_CELLS = 1 << 16;

interface Dependency {
  readonly x: number;
  readonly y: number;
  /** The value of y for each value of x. Where none is allowed any will do: the table still forbids it. */
  readonly image: number[];
}

/** Eliminates the variables that another determines; with `bijective`, only if the converse holds too. */
export function* eliminateFunctional(
  network: Network,
  bijective: boolean,
  pinned?: Uint8Array,
): Task<Reduction> {
  const { domainSizes: sizes } = network, pace = new Pace(), functions = [...network.functions];
  const pending: number[] = [], dependencies: Dependency[] = [];
  functions.forEach((table, i) =>
    table.scope.length === 2 && table.costs.includes(Infinity) && pending.push(i)
  );
  if (pending.length === 0) return sameVariables(network);
  const incident = sizes.map((): number[] => []);
  functions.forEach((table, i) => table.scope.forEach((x) => incident[x].push(i)));

  for (const index of pending) {
    const table = functions[index];
    if (table.kind !== "dense" || table.scope.length !== 2) continue;
    if (pace.due(table.costs.length)) yield pace.take();
    const both = [dependency(table, 0, sizes), dependency(table, 1, sizes)].filter((one) =>
      one !== undefined
    );
    if (both.length < (bijective ? 2 : 1)) continue;
    // Renaming the variable of fewer functions keeps a long chain of equalities from being quadratic.
    const found = both.sort((p, q) => incident[p.y].length - incident[q.y].length)
      .find((one) =>
        !pinned?.[one.y] && incident[one.y].every((i) => fits(functions[i], one, sizes))
      );
    if (!found) continue;
    for (const i of incident[found.y]) {
      const old = functions[i] as Table;
      if (!old.scope.includes(found.x)) incident[found.x].push(i);
      functions[i] = old.kind === "dense"
        ? substituteDense(old, found, sizes)
        : substituteSparse(old, found);
      if (old.scope.length > 1 && functions[i].scope.length === 2) pending.push(i);
      if (pace.due(128 + 4 * old.costs.length)) yield pace.take();
    }
    incident[found.y] = [];
    dependencies.push(found);
  }

  if (dependencies.length === 0) return sameVariables(network);
  const gone = new Set(dependencies.map(({ y }) => y)), renamed = new Int32Array(sizes.length);
  const kept = Int32Array.from(sizes.keys()).filter((x) => !gone.has(x));
  kept.forEach((x, i) => renamed[x] = i);
  return {
    network: {
      ...network,
      domainSizes: Array.from(kept, (x) => sizes[x]),
      functions: functions.map((f) => {
        const scope = renamedScope(f.scope, renamed);
        return f.kind === "global" ? { ...f, scope } : tableLike(f, scope);
      }),
    },
    kept,
    restore: wayBack(sizes.length, kept, dependencies.reverse()),
  };
}

function wayBack(
  count: number,
  kept: Int32Array,
  dependencies: Dependency[],
): Reduction["restore"] {
  return (values) => {
    const assignment = new Int32Array(count);
    kept.forEach((x, i) => assignment[x] = values[i]);
    for (const { x, y, image } of dependencies) assignment[y] = image[assignment[x]];
    return assignment;
  };
}

/** How the variable at `from` determines the other one of a binary table, if it does. */
function dependency(
  { scope, costs }: DenseTable,
  from: 0 | 1,
  sizes: readonly number[],
): Dependency | undefined {
  const x = scope[from],
    y = scope[1 - from],
    strides = stridesOf(scope, sizes),
    image: number[] = [];
  for (let a = 0; a < sizes[x]; a++) {
    let allowed = -1;
    for (let b = 0; b < sizes[y]; b++) {
      if (costs[a * strides[from] + b * strides[1 - from]] === Infinity) continue;
      if (allowed >= 0) return undefined;
      allowed = b;
    }
    image.push(Math.max(allowed, 0));
  }
  return { x, y, image };
}

function fits(table: CostFunction, { x, y }: Dependency, sizes: readonly number[]): boolean {
  if (table.kind === "global") return false;
  if (sizes[x] <= sizes[y] || table.scope.includes(x)) return true;
  // A clause would lose its own propagator.
  if (table.kind === "sparse" && table.defaultCost !== Infinity) return false;
  return (table.kind === "dense" ? tupleCount(table.scope, sizes) / sizes[y] : table.costs.length) *
      sizes[x] <= MAX_CELLS;
}

function substitutedScope(scope: readonly number[], { x, y }: Dependency): number[] {
  return scope.includes(x) ? scope.filter((z) => z !== y) : scope.with(scope.indexOf(y), x);
}

function substituteDense(
  table: DenseTable,
  dependency: Dependency,
  sizes: readonly number[],
): DenseTable {
  const { x, y, image } = dependency, strides = stridesOf(table.scope, sizes);
  const strideOf = (z: number): number => strides[table.scope.indexOf(z)] ?? 0;
  const scope = substitutedScope(table.scope, dependency);
  const map = cellMap(
    scope.map((z) =>
      z === x
        ? image.map((b, a) => a * strideOf(x) + b * strideOf(y))
        : multiples(sizes[z], strideOf(z))
    ),
  );
  const costs = new Float64Array(map.length);
  for (let cell = 0; cell < map.length; cell++) costs[cell] = table.costs[map[cell]];
  return denseTable(scope, costs);
}

function substituteSparse(table: SparseTable, dependency: Dependency): SparseTable {
  const arity = table.scope.length,
    xAt = table.scope.indexOf(dependency.x),
    yAt = table.scope.indexOf(dependency.y);
  const tuples: number[] = [], costs: number[] = [];
  table.costs.forEach((cost, t) => {
    const tuple = Array.from(table.tuples.subarray(t * arity, (t + 1) * arity));
    dependency.image.forEach((b, a) => {
      if (b !== tuple[yAt] || (xAt >= 0 && a !== tuple[xAt])) return;
      tuples.push(...(xAt >= 0 ? tuple.toSpliced(yAt, 1) : tuple.with(yAt, a)));
      costs.push(cost);
    });
  });
  const scope = substitutedScope(table.scope, dependency);
  return sparseTable(scope, table.defaultCost, Int32Array.from(tuples), Float64Array.from(costs));
}
