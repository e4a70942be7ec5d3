import { findArc } from "../../engine/edges.ts";
import { outOfHeadroom } from "../../engine/headroom.ts";
import { ARC, INT_CELL, LINK, NODE, VARIABLE } from "../../engine/layout.ts";
import type { Propagator } from "../../engine/propagator.ts";
import type { State } from "../../engine/state.ts";
import { functionCost } from "../../model/globals/global.ts";
import type { Network } from "../../model/network.ts";
import type { CostFunction } from "../../model/problem.ts";
import { Pace, type Task } from "../../model/task.ts";
import type { Subtrees } from "./subtrees.ts";

const { DELTA } = ARC;
const { TICKS } = INT_CELL;
const { WORDS } = LINK;
const { LINKED, TWIN } = NODE;
const { UNARY, VALUES } = VARIABLE;

/** A running sum within this takes one more term and stays exact. */
const EXACT_RANGE = 2 ** 52;

/** A function of the network, and how the engine holds it. */
export interface Term {
  readonly source: CostFunction;
  /** The first cluster in which one of its variables is proper. */
  readonly highest: number;
  /** From the first variable of the scope, or 0 if it is not an edge. */
  readonly arc: number;
  readonly propagator: Propagator | undefined;
  /** For a dense table on one or two variables: its cost is at `stride * first + last`. */
  readonly matrix: Float64Array | undefined;
  readonly first: number;
  readonly last: number;
  readonly stride: number;
}

/**
 * Relates the engine's costs to the network's, one subtree at a time. A function belongs to the last
 * cluster in which one of its variables is proper, and a subproblem has those of its subtree.
 *
 * Soft arc consistency moves costs across separators in both directions. Rather than follow each
 * move, the ledger uses that the network's cost of a subproblem and the engine's differ by one
 * constant once the separator is assigned, and reads that constant off any live assignment.
 */
export class Ledger {
  /** The root of the Russian doll being solved. Functions that reach above it do not count. */
  top = 0;
  /** Scratch, by variable index. */
  readonly assignment: Int32Array;
  /** The terms, cluster by cluster, and where each cluster's start. */
  readonly terms: Term[] = [];
  readonly firstTerm: Int32Array;

  private constructor(
    readonly state: State,
    readonly network: Network,
    readonly subtrees: Subtrees,
  ) {
    this.assignment = new Int32Array(state.variableCount);
    this.firstTerm = new Int32Array(subtrees.end.length + 1);
  }

  /** The state has neither eliminated a variable nor derived an edge. */
  static *of(state: State, network: Network, subtrees: Subtrees): Task<Ledger> {
    const ledger = new Ledger(state, network, subtrees), { clusterOf, clusters } = subtrees.tree;
    const propagators = new Map(state.propagators.map((held) => [held.source, held]));
    const lists = clusters.map((): Term[] => []), pace = new Pace();
    for (const source of network.functions) {
      const { scope } = source, propagator = propagators.get(source);
      let highest = clusters.length, home = 0, arc = 0;
      for (const x of scope) {
        highest = Math.min(highest, clusterOf[x]);
        home = Math.max(home, clusterOf[x]);
      }
      if (!propagator && scope.length === 2) {
        arc = findArc(state.ints, state.variable(scope[0]), state.variable(scope[1]));
      }
      const matrix = source.kind === "dense" && scope.length <= 2 ? source.costs : undefined;
      const first = scope[0], last = scope[scope.length - 1];
      const stride = scope.length === 2 ? network.domainSizes[last] : 0;
      lists[home].push({ source, highest, arc, propagator, matrix, first, last, stride });
      if (pace.due(64 * scope.length)) yield pace.take();
    }
    lists.forEach((list, c) => {
      for (const term of list) ledger.terms.push(term);
      ledger.firstTerm[c + 1] = ledger.terms.length;
    });
    return ledger;
  }

  /** The number of functions in a subtree. */
  weight(c: number): number {
    return this.firstTerm[this.subtrees.end[c]] - this.firstTerm[c];
  }

  /** Copies a live value of each of these variables into `assignment`. */
  read(variables: ArrayLike<number>): void {
    const { state, assignment } = this, { ints } = state;
    for (let i = 0; i < variables.length; i++) {
      assignment[variables[i]] = ints[ints[state.variable(variables[i]) + VALUES]];
    }
  }

  /** The variables of its separator that the functions of a cluster depend on. */
  borderOf(c: number): number[] {
    const { terms, firstTerm } = this, { clusterOf } = this.subtrees.tree;
    const border = new Set<number>();
    for (let t = firstTerm[c]; t < firstTerm[c + 1]; t++) {
      for (const x of terms[t].source.scope) if (clusterOf[x] !== c) border.add(x);
    }
    return [...border];
  }

  /** What the functions of one cluster cost under `assignment`. */
  ownCost(c: number): number {
    const { terms, top } = this, { constant } = this.network;
    const from = this.firstTerm[c], to = this.firstTerm[c + 1];
    let sum = c === 0 ? constant : 0;
    for (let t = from; t < to; t++) {
      if (terms[t].highest >= top) sum += this.costOf(terms[t]);
    }
    this.state.ints[TICKS] += 8 * (to - from);
    return sum;
  }

  /**
   * The cost that has left a subproblem, whose separator is assigned: its optimum is that much above
   * the optimum of what the engine still holds. The state is at a fixpoint, and no cluster of the
   * subtree is being searched.
   */
  movedOut(c: number): number {
    const { state, terms, assignment, subtrees, top } = this, { ints, costs } = state;
    const { constant } = this.network, inner = subtrees.variables(c);
    this.read(subtrees.tree.clusters[c].separator);
    this.read(inner);
    let sum = c === 0 ? constant : 0;
    for (let i = 0; i < inner.length; i++) {
      sum -= costs[ints[state.variable(inner[i]) + UNARY] + assignment[inner[i]]];
      if (sum < -EXACT_RANGE) outOfHeadroom();
    }
    for (let t = this.firstTerm[c], to = t + this.weight(c); t < to; t++) {
      const { source, highest, arc, propagator } = terms[t], { scope } = source;
      if (highest < top) continue;
      if (arc !== 0 && ints[arc + LINKED] !== 0 && ints[ints[arc + TWIN] + LINKED] !== 0) {
        sum += costs[ints[arc + DELTA] + assignment[scope[0]]] +
          costs[ints[ints[arc + TWIN] + DELTA] + assignment[scope[1]]];
      } else if (propagator?.active) {
        let moved = propagator.movedToBound();
        for (let i = 0; i < scope.length; i++) {
          moved += propagator.movedTo(propagator.first + i * WORDS, assignment[scope[i]]);
        }
        sum += moved;
      } else {
        // A unary function, or one that has handed all its costs over.
        sum += this.costOf(terms[t]);
      }
      if (Math.abs(sum) > EXACT_RANGE) outOfHeadroom();
    }
    ints[TICKS] += 8 * (this.weight(c) + inner.length);
    return sum;
  }

  private costOf({ source, matrix, first, last, stride }: Term): number {
    const { assignment } = this;
    return matrix
      ? matrix[stride * assignment[first] + assignment[last]]
      : functionCost(source, this.network.domainSizes, assignment);
  }
}
