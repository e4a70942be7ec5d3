// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import { linear } from "../../lib/model/globals/linear.ts";
import { Random } from "../../lib/model/random.ts";
import { randomWcsp, read, TYPES } from "../globals/support.ts";
import { randomProblem, shapes } from "./random_problem.ts";

/** Small random problems glued along a random tree, which is given as `clusters`. */
export function treeLikeProblem(shape, clusterCount, maxAssignments = Infinity) {
  const random = new Random(shape.seed), domainSizes = [], functions = [], clusters = [];
  let assignments = 1;
  for (let c = 0; c < clusterCount; c++) {
    const parent = c === 0 || random.next() < 0.05 ? -1 : Math.max(0, c - 1 - random.below(3));
    const shared = random.shuffle([...clusters[parent]?.variables ?? []]).slice(
      0,
      1 + random.below(3),
    );
    const variables = [...shared];
    for (let fresh = 1 + random.below(3); fresh > 0; fresh--) {
      const size = 2 + random.below(Math.min(shape.maxDomain, random.next() < 0.1 ? 13 : 3) - 1);
      if ((assignments *= size) <= maxAssignments) variables.push(domainSizes.push(size) - 1);
    }
    clusters.push({ parent, variables });
    if (variables.length === 0) continue;
    const sizes = variables.map((x) => domainSizes[x]);
    for (const f of tablesOn(sizes, shape, random)) {
      functions.push({ ...f, scope: f.scope.map((i) => variables[i]) });
    }
  }
  const bound = shape.bounded
    ? BigInt(1 + random.below(shape.maxCost * functions.length / 2))
    : undefined;
  return {
    problem: { ...randomProblem({ ...shape, density: 0 }), domainSizes, functions, bound },
    clusters,
  };
}

function* tablesOn(sizes, { maxArity, maxCost, hardness, density, globals }, random) {
  const cost = () =>
    random.next() < hardness / 2 ? Infinity : random.next() < 0.3 ? 0 : 1 + random.below(maxCost);
  for (let count = Math.ceil(Math.min(density, 3) * sizes.length); count > 0; count--) {
    const scope = random.shuffle([...sizes.keys()]).slice(
      0,
      1 + random.below(Math.min(maxArity, 4)),
    );
    if (globals && random.next() < 0.25) {
      const all = random.shuffle([...sizes.keys()]), hard = random.next() < 0.3;
      yield linear(all, sizes, () => random.below(4), {
        low: random.below(hard ? all.length : 2 * all.length),
        high: random.next() < 0.5 ? Infinity : 2 * all.length,
        cost: hard ? Infinity : 1 + random.below(maxCost),
        metric: ["flat", "linear", "quadratic"][random.below(3)],
      });
    } else if (random.next() < 0.3) {
      const tuples = Int32Array.from(scope, (i) => random.below(sizes[i]));
      yield { kind: "sparse", scope, tuples, costs: Float64Array.of(cost()), defaultCost: 0 };
    } else {
      const length = scope.reduce((cells, i) => cells * sizes[i], 1);
      yield { kind: "dense", scope, costs: Float64Array.from({ length }, cost) };
    }
  }
}

/** The shapes of `randomProblem`, a third of them with global functions. */
export const treeShapes = fc.tuple(shapes, fc.constantFrom(false, false, true))
  .map(([shape, globals]) => ({
    ...shape,
    globals,
    maxCost: Math.min(shape.maxCost, globals ? 1e9 : 1e12),
  }));

/** Tree-like problems that brute force can enumerate. */
export const smallTrees = treeShapes.map((shape) =>
  treeLikeProblem(shape, 2 + shape.variables, 4000)
);

/** Any subset of the options that shape a decomposition. */
export const treeOptions = fc.record({
  orderHeuristic: fc.integer({ min: 0, max: 8 }),
  rootHeuristic: fc.integer({ min: 0, max: 3 }),
  minimizeHeight: fc.boolean(),
  maxProper: fc.constantFrom(0, 1, 2),
  minProper: fc.constantFrom(0, 0, 2),
  maxSeparator: fc.constantFrom(-1, -1, 2, 3),
  mergeRatio: fc.constantFrom(0, 0, 1),
  spanningTree: fc.boolean(),
}, { requiredKeys: [] });

/** Nothing, a random order, or the given clusters under a random root. */
export function givenDecomposition({ problem, clusters }, seed) {
  const random = new Random(seed);
  if (seed % 3 === 0) return {};
  if (seed % 3 === 1) return { variableOrder: random.shuffle([...problem.domainSizes.keys()]) };
  return { clusters, rootCluster: random.below(clusters.length + 1) - 1 };
}

/** Promises of problems with global functions of any type, on runs of variables. */
export const bandedGlobals = fc.record({
  seed: fc.nat(),
  types: fc.array(fc.constantFrom(...TYPES), { minLength: 1, maxLength: 3 }),
  maxCost: fc.constantFrom(1, 5, 100),
  tight: fc.boolean(),
}).map((shape) => read(randomWcsp({ ...shape, banded: true }), "wcsp"));
