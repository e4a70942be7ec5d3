// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import { allDifferent } from "../../lib/model/globals/cardinality.ts";
import { linear } from "../../lib/model/globals/linear.ts";
import { INTEGER_SCALE } from "../../lib/model/problem.ts";
import { Random } from "../../lib/model/random.ts";
import { sparseTable } from "../../lib/model/table.ts";

export function problemOf(domainSizes, functions) {
  return { name: "random", domainSizes, functions, offset: 0n, scale: INTEGER_SCALE };
}

export function clause(scope, values, cost = Infinity) {
  return sparseTable(scope, 0, Int32Array.from(values), Float64Array.of(cost));
}

/** Each pigeon needs a hole of its own, and one that has none costs `cost`. */
export function pigeons(count, holes, cost = Infinity) {
  const functions = [];
  for (let p = 0; p < count; p++) {
    const own = Array.from({ length: holes }, (_, h) => p * holes + h);
    functions.push(clause(own, own.map(() => 0), cost));
    for (let q = 0; q < p; q++) {
      own.forEach((x, h) => functions.push(clause([q * holes + h, x], [1, 1])));
    }
  }
  return problemOf(Array(count * holes).fill(2), functions);
}

/** Sums, precedences, disjunctions and other relations of integers, around a planted solution. */
export function integerProblem(seed, sizes, count) {
  const random = new Random(seed), below = (n) => random.below(n);
  const planted = sizes.map(below), some = (n) => random.shuffle([...sizes.keys()]).slice(0, n);
  const shape = (size) => {
    const factor = below(9) - 4,
      at = below(size),
      noise = Array.from({ length: size }, () => below(9));
    return [
      (a) => factor * a,
      (a) => factor * a,
      (a) => factor * (a * a >> 3),
      (a) => a === at ? factor : 0,
      (a) => Math.abs(a - at) >> 2,
      (a) => noise[a],
    ][below(6)];
  };
  const sum = () => {
    const scope = some(2 + below(5)), shapes = scope.map((x) => shape(sizes[x]));
    const value = scope.reduce((total, x, i) => total + shapes[i](planted[x]), 0);
    const range = [{ low: value - below(4) }, { high: value + below(4) }, {
      low: value,
      high: value + below(2),
    }];
    return linear(scope, sizes, (i, a) => shapes[i](a), range[below(3)]);
  };
  const pair = () => {
    const [x, y] = some(2), width = sizes[y], gap = planted[x] - planted[y];
    const d = below(4), e = 1 + below(5), modulus = 2 + below(5);
    const allows = [
      (a, b) => a - b <= gap + d,
      (a, b) => a + b >= planted[x] + planted[y] - d,
      (a, b) => a + d <= b || b + e <= a,
      (a, b) => a - b <= gap || a - b > gap + e,
      (a, b) => Math.abs(a - b - gap) <= d,
      (a, b) => (a - b - gap) % modulus === 0 || a === d,
      (a, b) => (a * 7 + b * b) % (modulus + 3) !== 0,
      (a, b) => a !== b,
    ][below(8)];
    const cost = (_, i) => allows(Math.floor(i / width), i % width) ? 0 : Infinity;
    return {
      kind: "dense",
      scope: [x, y],
      costs: Float64Array.from({ length: sizes[x] * width }, cost),
    };
  };
  const functions = Array.from({ length: count }, () => below(2) ? sum() : pair());
  if (below(4) === 0) functions.push(allDifferent(some(3), sizes));
  for (const x of some(1 + below(sizes.length))) {
    const own = shape(sizes[x]),
      cost = (_, a) => a !== planted[x] && below(9) === 0 ? Infinity : own(a);
    functions.push({
      kind: "dense",
      scope: [x],
      costs: Float64Array.from({ length: sizes[x] }, cost),
    });
  }
  return problemOf(sizes, functions);
}

/** Weighted clauses of three literals, some of them hard. */
export function maxSat(seed, variables, ratio, maxCost) {
  const random = new Random(seed), all = [...Array(variables).keys()];
  const functions = Array.from({ length: ratio * variables }, () => {
    const scope = random.shuffle(all).slice(0, 2 + random.below(2));
    const isHard = scope.length === 3 && random.below(3) === 0;
    return clause(
      scope,
      scope.map(() => random.below(2)),
      isHard ? Infinity : 1 + random.below(maxCost),
    );
  });
  return problemOf(all.map(() => 2), functions);
}

export const smallIntegerProblems = fc.tuple(
  fc.nat(),
  fc.constantFrom(
    [150, 70],
    [90, 40, 2],
    [20, 20, 20],
    [9, 8, 7, 6, 2],
    Array(8).fill(3),
    Array(12).fill(2),
  ),
  fc.integer({ min: 1, max: 8 }),
).map((parameters) => integerProblem(...parameters));

/** Too large for brute force, and large enough for restarts, deep reasons and many cores. */
export const largerProblems = fc.oneof(
  fc.tuple(
    fc.nat(),
    fc.constantFrom(Array(10).fill(24), Array(18).fill(7), Array(40).fill(2)),
    fc.integer({ min: 8, max: 24 }),
  )
    .map((parameters) => integerProblem(...parameters)),
  fc.tuple(
    fc.nat(),
    fc.integer({ min: 15, max: 32 }),
    fc.integer({ min: 3, max: 6 }),
    fc.constantFrom(1, 5, 1e9),
  )
    .map((parameters) => maxSat(...parameters)),
);
