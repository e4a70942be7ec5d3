// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import { INTEGER_SCALE } from "../../lib/model/problem.ts";
import { Random } from "../../lib/model/random.ts";
import { sparseTable, tupleCount } from "../../lib/model/table.ts";

const SCALE = Number(Deno.env.get("SOFTARC_TEST_SCALE") ?? 1);

/** fast-check settings: a fixed seed and `count` runs, or many fresh ones under `test:long`. */
export function runs(count) {
  return SCALE === 1 ? { numRuns: count, seed: 20261221 } : { numRuns: count * SCALE };
}

/** The shapes of problem that brute force can still enumerate. */
export const shapes = fc.record({
  seed: fc.nat(),
  variables: fc.integer({ min: 1, max: 11 }),
  maxDomain: fc.constantFrom(2, 2, 3, 3, 4, 5, 13, 20),
  maxArity: fc.constantFrom(2, 2, 3, 3, 4, 6),
  density: fc.constantFrom(1, 2, 3, 5),
  maxCost: fc.constantFrom(1, 3, 10, 1000, 1e12),
  hardness: fc.constantFrom(0, 0, 0.03, 0.15),
  clauseShare: fc.constantFrom(0, 0, 0, 0.6),
  bounded: fc.boolean(),
});

/** Random problems with non-negative costs. */
export const problems = shapes.map(randomProblem);

/** Mixes dense, sparse, shared, clausal, functional and separable tables. */
export function randomProblem(shape) {
  const { variables, maxDomain, maxArity, density, maxCost, hardness } = shape;
  const random = new Random(shape.seed);
  const domainSizes = [];
  for (let room = shape.maxAssignments ?? 8000; domainSizes.length < variables && room >= 2;) {
    const size = random.next() < 0.05 ? 1 : 2 + random.below(Math.min(maxDomain, room) - 1);
    domainSizes.push(size);
    room = Math.floor(room / size);
  }
  const softCost = () => random.next() < 0.3 ? 0 : 1 + random.below(maxCost);
  const cost = () => random.next() < hardness ? Infinity : softCost();
  const dense = (scope, costOf) => ({
    kind: "dense",
    scope,
    costs: Float64Array.from({ length: tupleCount(scope, domainSizes) }, (_, i) => costOf(i)),
  });
  const sparse = (scope, defaultCost, count) => {
    const tuples = Array.from(
      { length: count },
      () => scope.map((x) => random.below(domainSizes[x])),
    );
    return sparseTable(
      scope,
      defaultCost,
      Int32Array.from(tuples.flat()),
      Float64Array.from(tuples, cost),
    );
  };

  const functions = [];
  for (let count = Math.ceil(density * domainSizes.length); count > 0; count--) {
    const arity = random.next() < 0.25 ? 1 : 2 + random.below(maxArity - 1);
    const scope = random.shuffle([...domainSizes.keys()]).slice(0, arity);
    const last = domainSizes[scope.at(-1)], form = random.next();
    const twin = functions.findLast((f) =>
      f.scope.map((x) => domainSizes[x]).join() === scope.map((x) => domainSizes[x]).join()
    );
    if (shape.clauseShare && random.next() < shape.clauseShare) functions.push(sparse(scope, 0, 1));
    else if (form < 0.1 && twin) functions.push({ ...twin, scope });
    else if (form < 0.25) functions.push(sparse(scope, 0, 1));
    else if (form < 0.4) functions.push(sparse(scope, softCost(), random.below(12)));
    else if (form < 0.43 && hardness > 0) functions.push(sparse(scope, Infinity, 40));
    else if (form < 0.5 && hardness > 0 && scope.length === 2) {
      const image = Array.from({ length: domainSizes[scope[0]] }, () => random.below(last));
      functions.push(
        dense(scope, (i) => image[Math.floor(i / last)] === i % last ? softCost() : Infinity),
      );
    } else if (form < 0.6 && scope.length >= 3) {
      const head = dense(scope.slice(0, -1), cost).costs, tail = dense(scope.slice(1), cost).costs;
      functions.push(dense(scope, (i) => head[Math.floor(i / last)] + tail[i % tail.length]));
    } else functions.push(dense(scope, cost));
  }
  const bound = shape.bounded
    ? BigInt(1 + random.below(maxCost * functions.length / 2))
    : undefined;
  return { name: "random", domainSizes, functions, offset: 0n, bound, scale: INTEGER_SCALE };
}

/** The same functions as a `Network`, with no normalisation beyond the forbidden cost. */
export function asNetwork(problem) {
  const top = Number(problem.bound ?? 2 ** 49), cap = (cost) => cost < top ? cost : Infinity;
  const functions = problem.functions.map((f) => ({
    ...f,
    costs: f.costs.map(cap),
    ...(f.kind === "sparse" && { defaultCost: cap(f.defaultCost) }),
  }));
  return { domainSizes: problem.domainSizes, functions, constant: 0, top };
}
