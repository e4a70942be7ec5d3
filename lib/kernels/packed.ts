import { kernelLoader } from "./load.ts";
import { base64 } from "./packed.wasm.ts";

/**
 * A network of 32-bit costs under cost moves, from the AssemblyScript in packed/. Pointers are byte
 * addresses, and a truth value comes back as 0 or 1.
 */
export interface PackedKernels {
  /** Starts an empty network of `count` variables, in four regions that the caller has sized. */
  reset(
    count: number,
    largestDomain: number,
    mostLinks: number,
    scratch: number,
    frame: number,
    tables: number,
    stack: number,
  ): void;
  /** Adds the next variable, given the most neighbours that it can have on each side, and its larger tables. */
  addVariable(size: number, earlier: number, later: number, links: number): void;
  /**
   * `scope` has two words for each variable, by increasing index: that, and its stride in `costs`.
   * Those are doubles, and are overwritten. From `gap` on they are forbidden, and the others are
   * multiplied by `scale` and rounded down. Only with `weighs` does it count for `select`. Gives a handle for `linkDelta`.
   */
  addTable(
    arity: number,
    scope: number,
    costs: number,
    cells: number,
    scale: number,
    gap: number,
    weighs: boolean,
  ): number;
  /** Only assignments that cost less are wanted. It is at most 2^21. */
  setUpper(upper: number): void;
  lower(): number;
  /** One pass of cost moves. After a failure the state is good for nothing but `pop`. */
  sweep(): number;
  /** Sweeps while that pays, or to a failure. */
  tighten(): number;
  /** Right after a sweep: assigns every variable greedily, or fails. */
  round(): number;
  /** Keeps a variable's values from `low` to `high`, or all its others. It may fail. */
  restrict(x: number, low: number, high: number, keepsInside: boolean): number;
  push(): void;
  pop(): void;
  /** Right after `tighten`: the variable to branch on, or -1 if each has one value left. */
  select(): number;
  /** The most promising value, as of the last sweep or restriction. */
  cheapest(x: number): number;
  sizeOf(x: number): number;
  /** The live values stand in increasing order. */
  valueAt(x: number, position: number): number;
  /** Right after `tighten`: the row of costs moved to `x` from its edge to `y`. Both must be free. */
  arcDelta(x: number, y: number): number;
  /** Likewise, from a table that has three or more free variables. */
  linkDelta(table: number, x: number): number;
  /** The work since the last call, in steps of about a nanosecond. */
  takeTicks(): number;
}

export const loadPackedKernels: (memory: WebAssembly.Memory) => PackedKernels = kernelLoader(
  base64,
);
