// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import { Random } from "../../lib/model/random.ts";
import { costAt, indexOfTuple, tupleCount } from "../../lib/model/table.ts";
import { assignments } from "../support/brute_force.ts";
import { asNetwork, randomProblem, shapes } from "../support/random_problem.ts";

/** A random network, a random order of its variables, and a generator for further choices. */
export const orderedNetworks = fc.tuple(shapes, fc.nat(3)).map(([shape, constant]) => {
  const network = { ...asNetwork(randomProblem(shape)), constant };
  const random = new Random(shape.seed + 1);
  return { network, random, order: random.shuffle(Int32Array.from(network.domainSizes.keys())) };
});

/** The cost of an assignment, whatever `top` says. */
export function costOf({ functions, domainSizes, constant }, values) {
  return functions.reduce(
    (sum, f) => sum + costAt(f, indexOfTuple(f, domainSizes, values)),
    constant,
  );
}

/** The least cost below `top`, or `undefined`. */
export function leastCost(network) {
  let least = Infinity;
  for (const values of assignments(network.domainSizes)) {
    least = Math.min(least, costOf(network, values));
  }
  return least < network.top ? least : undefined;
}

/** ln Z and the marginals, by enumeration. */
export function distribution(network, unit) {
  const least = leastCost({ ...network, top: Infinity });
  if (least === undefined) return { logZ: -Infinity };
  const masses = network.domainSizes.map((size) => new Float64Array(size));
  let total = 0;
  for (const values of assignments(network.domainSizes)) {
    const weight = Math.exp((least - costOf(network, values)) / unit);
    total += weight;
    values.forEach((value, x) => masses[x][value] += weight);
  }
  const marginals = masses.map((mass) => mass.map((weight) => weight / total));
  return { logZ: Math.log(total) - least / unit, marginals };
}

/** Random binary tables on the given pairs of variables. */
export function pairwise(domainSizes, pairs, random, maxCost = 100) {
  const functions = pairs.map((scope) => ({
    kind: "dense",
    scope,
    costs: Float64Array.from(
      { length: domainSizes[scope[0]] * domainSizes[scope[1]] },
      () => random.below(maxCost),
    ),
  }));
  return { domainSizes, functions, constant: 0, top: 2 ** 49 };
}

/** A grid of Boolean variables, numbered at random. */
export function shuffledGrid(rows, columns, seed) {
  const random = new Random(seed), names = random.shuffle([...Array(rows * columns).keys()]);
  const pairs = names.flatMap((x, i) => [
    ...((i + 1) % columns > 0 ? [[x, names[i + 1]]] : []),
    ...(i + columns < names.length ? [[x, names[i + columns]]] : []),
  ]);
  return pairwise(names.map(() => 2), pairs, random);
}

/** Too large for brute force, but narrow: each function keeps to a window of variables. */
export const localNetworks = fc.record({
  seed: fc.nat(),
  count: fc.integer({ min: 15, max: 60 }),
  maxCost: fc.constantFrom(2, 10, 1e6, 2 ** 42),
  hardness: fc.constantFrom(0, 0, 0.05, 0.15),
}).map(({ seed, count, maxCost, hardness }) => {
  const random = new Random(seed);
  const domainSizes = Array.from({ length: count }, () => 2 + Number(random.next() < 0.3));
  const functions = Array.from({ length: 2 * count }, () => {
    const first = random.below(count - 8), arity = random.next() < 0.8 ? 2 : 3;
    const scope = random.shuffle([...Array(9).keys()]).slice(0, arity).map((x) => first + x);
    const cost = () => random.next() < hardness ? Infinity : random.below(maxCost);
    return {
      kind: "dense",
      scope,
      costs: Float64Array.from({ length: tupleCount(scope, domainSizes) }, cost),
    };
  });
  return { domainSizes, functions, constant: 0, top: 2 ** 50, maxCost };
});

/** Stands for an order search, and makes elimination look out of reach. */
export const fixedOrder = (order) => ({
  leastSplit: order,
  *improve() {
    yield 0;
    return { order, totalCells: Infinity };
  },
});

/** Rounds so small that every hand-over happens. */
export const efforts = fc.record({
  firstCells: fc.constantFrom(1, 4, 16, 64),
  firstTicks: fc.constantFrom(1, 1e3, 1e5, 1e7),
});
