import type { Task } from "../model/task.ts";
import type { Decisions } from "./decision.ts";
import type { Goal } from "./goal.ts";

/** The part of the tree that one call of `explore` covers. By default, all of it. */
export interface Dive {
  /** The decisions that lead to its top. They are replayed with one propagation. */
  readonly prefix?: Decisions;
  /** It gives up after this many backtracks. */
  readonly backtracks?: number;
  /**
   * Told of each subtree left unexplored on giving up, the deepest first: its decisions are
   * `cells[0]` to `cells[length - 1]` after the prefix, and its own branch starts at `from`.
   */
  readonly onOpen?: (cells: readonly number[], from: number, length: number, bound: number) => void;
}

/** A depth-first search from whose dives a best-first search is made, on one thread or on many. */
export interface Diver {
  readonly goal: Goal;
  /** Between dives: no solution costs less. */
  readonly rootBound: number;
  /** Gives true if the whole subtree has been searched. */
  explore(dive?: Dive): Task<boolean>;
  /** Makes the dive under way give up at its next backtrack. */
  cutShort(): void;
}
