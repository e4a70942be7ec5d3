import { stridesOf, tupleCount } from "../model/table.ts";
import type { Scope } from "./graph.ts";

/**
 * A dense table in a workspace. Variables are numbered by their place in the elimination order,
 * and places and distances are counted in cells.
 */
export interface Factor {
  /** Increasing, without the variables that have one value. */
  readonly scope: Scope;
  readonly strides: readonly number[];
  readonly start: number;
}

/** A factor whose last variable changes fastest. Kernels write only these. */
export function factorAt(start: number, scope: Scope, sizes: readonly number[]): Factor {
  return { scope, strides: stridesOf(scope, sizes), start };
}

/** The room for a table that a kernel writes, since it may go a few cells past the end. */
export function roomFor(scope: Scope, sizes: readonly number[]): number {
  return 8 * Math.ceil(tupleCount(scope, sizes) / 8) + 8;
}

/** Where a factor has its cost for an assignment. */
export function cellOf({ scope, strides, start }: Factor, values: Int32Array): number {
  for (let i = 0; i < scope.length; i++) start += strides[i] * values[scope[i]];
  return start;
}

/** The members of one increasing list that are in another, or those that are not. */
export function select(scope: Scope, other: Scope, inOther: boolean): number[] {
  const selected: number[] = [];
  for (let i = 0, j = 0; i < scope.length; i++) {
    while (j < other.length && other[j] < scope[i]) j++;
    if ((j < other.length && other[j] === scope[i]) === inOther) selected.push(scope[i]);
  }
  return selected;
}
