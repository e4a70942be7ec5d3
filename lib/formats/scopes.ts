import { stridesOf, type Table, tableLike, tupleCount } from "../model/table.ts";
import { SLICE, type Task } from "../model/task.ts";
import type { Scanner } from "./scanner.ts";

/** Checks a domain size that was just read. */
export function checkDomainSize(scanner: Scanner, size: number): number {
  if (size < 1) scanner.fail(`a domain needs at least one value, found ${size}`);
  return scanner.within(size, "values in a domain");
}

/** Reads `count` domain sizes, passing each through `check`. */
export function* readDomainSizes(
  scanner: Scanner,
  count: number,
  check = checkDomainSize,
): Task<number[]> {
  const sizes = [];
  while (sizes.length < count) {
    sizes.push(check(scanner, scanner.integer("a domain size")));
    if (scanner.due()) yield SLICE;
  }
  return sizes;
}

/** Reads `arity` variable indexes. Short scopes are literals, since a pushed array has spare room. */
export function readScope(scanner: Scanner, arity: number, variables: number): number[] {
  const what = "a variable index";
  if (arity === 1) return [scanner.index(what, variables)];
  if (arity === 2) return [scanner.index(what, variables), scanner.index(what, variables)];
  const scope = [];
  while (scope.length < arity) scope.push(scanner.index(what, variables));
  return scope.slice();
}

export function haveSameSizes(
  first: readonly number[],
  second: readonly number[],
  domainSizes: readonly number[],
): boolean {
  return first.length === second.length &&
    first.every((x, i) => domainSizes[x] === domainSizes[second[i]]);
}

function hasRepeats(scope: readonly number[]): boolean {
  if (scope.length > 16) return new Set(scope).size < scope.length;
  for (let i = 1; i < scope.length; i++) {
    for (let j = 0; j < i; j++) if (scope[i] === scope[j]) return true;
  }
  return false;
}

/** Where a scope names a variable twice, keeps the tuples that give it one value. */
export function collapseRepeats(table: Table, domainSizes: readonly number[]): Table {
  if (!hasRepeats(table.scope)) return table;
  const firstPlace = new Map<number, number>();
  table.scope.forEach((x, i) => firstPlace.has(x) || firstPlace.set(x, i));
  const scope = [...firstPlace.keys()], kept: number[] = [], values: number[] = [];
  if (table.kind === "dense") {
    const strides = new Map<number, number>(), reversed = scope.toReversed();
    stridesOf(table.scope, domainSizes).forEach((stride, i) =>
      strides.set(table.scope[i], stride + (strides.get(table.scope[i]) ?? 0))
    );
    for (let cell = 0, cells = tupleCount(scope, domainSizes); cell < cells; cell++) {
      let index = 0, rest = cell;
      for (const x of reversed) {
        index += rest % domainSizes[x] * strides.get(x)!;
        rest = Math.floor(rest / domainSizes[x]);
      }
      kept.push(index);
    }
  } else {
    const arity = table.scope.length;
    for (let t = 0; t < table.costs.length; t++) {
      const tuple = table.tuples.subarray(t * arity, (t + 1) * arity);
      if (table.scope.some((x, i) => tuple[i] !== tuple[firstPlace.get(x)!])) continue;
      kept.push(t);
      for (const i of firstPlace.values()) values.push(tuple[i]);
    }
  }
  const oversized = table.oversized && new Map<number, bigint>();
  [-1, ...kept].forEach((index, k) => {
    if (table.oversized?.has(index)) oversized!.set(k - 1, table.oversized.get(index)!);
  });
  const costs = Float64Array.from(kept, (index) => table.costs[index]);
  const parts = table.kind === "dense" ? table : { ...table, tuples: Int32Array.from(values) };
  return tableLike({ ...parts, costs, oversized }, scope, table.name);
}

/** The domains of `count` variables that have two values each. */
export function* booleanDomains(count: number): Task<number[]> {
  const sizes = [];
  while (sizes.length < count) if (sizes.push(2) % SLICE === 0) yield SLICE;
  return sizes;
}
