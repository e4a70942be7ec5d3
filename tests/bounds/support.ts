// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Assignment } from "../../lib/bounds/assignment.ts";
import { isLive } from "../../lib/engine/unary.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { INTEGER_SCALE } from "../../lib/model/problem.ts";
import { Random } from "../../lib/model/random.ts";
import { tupleCount } from "../../lib/model/table.ts";
import { finish } from "../../lib/model/task.ts";
import { establishRoot } from "../../lib/preprocess/root.ts";
import { tidy } from "../../lib/preprocess/simplify.ts";
import { solve } from "../../lib/solve/solve.ts";
import { asProblem, assignments } from "../support/brute_force.ts";
import { asNetwork } from "../support/random_problem.ts";

/** Any subset of the options of the stronger bounds. */
export const boundOptions = fc.record({
  vacDepth: fc.constantFrom(0, 1, 3, 1000, 1000, -5),
  vacValues: fc.boolean(),
  vacThreshold: fc.constantFrom(0, 2, 50),
  vacRootThreshold: fc.constantFrom(0, 2, "50"),
  vacAutoThreshold: fc.boolean(),
  vacIntegrality: fc.boolean(),
  raspsBacktracks: fc.constantFrom(0, 1, 1000),
  raspsDiscrepancies: fc.nat(2),
  raspsAngle: fc.constantFrom(0, 10, 90),
  raspsResetsWeights: fc.boolean(),
  singletonConsistency: fc.boolean(),
  diffusionIterations: fc.constantFrom(0, 0, 5),
  trwsAccuracy: fc.constantFrom(-1, 0, 0.001),
  trwsOrder: fc.boolean(),
  trwsIterations: fc.constantFrom(0, 1, 20),
  trwsPatience: fc.constantFrom(0, 2),
  trwsSolutionPeriod: fc.nat(2),
  triangleMemory: fc.constantFrom(0, 0.002, 0.05),
  hiddenValues: fc.constantFrom(0, 0, 10, 100, -100),
  pairwiseMemory: fc.constantFrom(0, 0, 0, 0.02, -0.02),
  minimalPairs: fc.boolean(),
}, { requiredKeys: [] });

/** A problem with a dense table on each scope. `costOf` gets a tuple and the table's number. */
export function tabulated(domainSizes, scopes, costOf) {
  const functions = scopes.map((scope, i) => {
    const costs = new Float64Array(tupleCount(scope, domainSizes));
    let cell = 0;
    for (const tuple of assignments(scope.map((x) => domainSizes[x]))) {
      costs[cell++] = costOf(tuple, i);
    }
    return { kind: "dense", scope, costs };
  });
  return { name: "example", domainSizes, functions, offset: 0n, scale: INTEGER_SCALE };
}

/** Random tables on many overlapping scopes, where EDAC leaves much to do. */
export function frustrated(variables) {
  return fc.record({
    seed: fc.nat(),
    maxCost: fc.constantFrom(3, 100, 1e6, 1e12),
    ternary: fc.constantFrom(0, 0.3),
    hardness: fc.constantFrom(0, 0.1),
  }).map(({ seed, maxCost, ternary, hardness }) => {
    const random = new Random(seed), all = [...Array(variables).keys()];
    const scopes = Array.from(
      { length: 3 * variables },
      () => random.shuffle([...all]).slice(0, random.next() < ternary ? 3 : 2),
    );
    const cost = () => random.next() < hardness ? Infinity : random.below(maxCost);
    return tabulated(all.map(() => 2 + random.below(3)), scopes, cost);
  });
}

/** The scopes of a square grid: one for each variable, then one for each pair of neighbours. */
export function grid(side) {
  const cells = [...Array(side * side).keys()];
  return [
    ...cells.map((x) => [x]),
    ...cells.filter((x) => (x + 1) % side !== 0).map((x) => [x, x + 1]),
    ...cells.slice(0, -side).map((x) => [x, x + side]),
  ];
}

/** A grid whose tables are submodular, once the values of each variable are put in a secret order. */
export function permutedSubmodular(seed, side, size) {
  const random = new Random(seed), scopes = grid(side), sizes = Array(side * side).fill(size);
  const places = sizes.map(() => random.shuffle([...Array(size).keys()]));
  const weights = scopes.map(() => 1 + random.below(30));
  return tabulated(sizes, scopes, (tuple, i) => {
    const [a, b] = tuple.map((value, k) => places[scopes[i][k]][value]);
    return b === undefined ? random.below(100) : weights[i] * Math.abs(a - b);
  });
}

export const TECHNIQUES = {
  consistency: 4,
  ranked: true,
  deadEnd: "none",
  eliminationDegree: -1,
  derivesEdges: true,
  simd: true,
  exportable: false,
};

export function networkOf(problem) {
  return finish(tidy(asNetwork(problem)));
}

/** An engine that loses no solution, at its fixpoint. */
export function rootOf(network, techniques = {}) {
  return finish(establishRoot(network, { techniques: { ...TECHNIQUES, ...techniques } }));
}

/** The cost of an assignment in a network: `Infinity` unless it is a solution. */
export function costIn(network, values) {
  return Number(evaluate(asProblem(network), values) ?? Infinity);
}

/** Checks that each solution of the network has its cost in the state, which may have failed. */
export function assertEquivalent(state, consistent, network) {
  const assignment = new Assignment(state);
  for (const values of assignments(network.domainSizes)) {
    assignment.values.set(values);
    const isLeft = consistent && values.every((a, x) => isLive(state, state.variable(x), a));
    const cost = isLeft ? assignment.cost() : Infinity;
    assert.equal(cost < network.top ? cost : Infinity, costIn(network, values));
  }
}

/** The event that ends preprocessing, with its dual bound as a number, and the run's result. */
export async function rootReport(problem, options) {
  let report;
  const notes = [];
  const onEvent = (event) => {
    if (event.type === "preprocessed") report = event;
    if (event.type === "note") notes.push(event.text);
  };
  const plain = { eliminationDegree: -1, deadEnd: 0, functional: 0 };
  const result = await solve(problem, { ...plain, ...options, onEvent });
  return { ...report, bound: report?.bounds.dual.value, notes, result };
}

/** The same problem in finer units, so that fractions of a cost can move. */
export function scaled(problem, factor) {
  const functions = problem.functions.map((f) => ({ ...f, costs: f.costs.map((c) => c * factor) }));
  return { ...problem, functions };
}

/** Checks that two networks on the same variables give every assignment the same cost. */
export function assertSameCosts(network, source) {
  for (const values of assignments(source.domainSizes)) {
    assert.equal(costIn(network, values), costIn(source, values));
  }
}
