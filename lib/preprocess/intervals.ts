// A large domain that only arithmetic functions use is never laid out: its variable becomes a few
// digits, on which search branches from the most significant one down.
import type { Arithmetic } from "../model/globals/arithmetic.ts";
import { arithmetic } from "../model/globals/arithmetic.ts";
import type { Network } from "../model/network.ts";
import type { CostFunction } from "../model/problem.ts";
import { type Reduction, sameVariables } from "./reduction.ts";

/** Smaller domains stay whole. */
const MAX_WHOLE = 128;
/** From the least significant digit up. Search takes small domains first, so they get smaller. */
const RADIXES = [64, 32, 16, 8, 7, 6, 5, 4, 3];

interface Digits {
  readonly variables: number[];
  readonly places: number[];
}

export function mayHaveIntervals(domainSizes: readonly number[]): boolean {
  return domainSizes.some((size) => size > MAX_WHOLE);
}

/** Each split variable keeps its index for its first digit, and the other digits are added at the end. */
export function splitIntervals(network: Network): Reduction {
  const { domainSizes: sizes } = network, split = new Map<number, Digits>();
  sizes.forEach((size, x) => size > MAX_WHOLE && split.set(x, { variables: [x], places: [] }));
  for (const f of split.size > 0 ? network.functions : []) {
    if (f.kind !== "global" || f.family !== "arithmetic") f.scope.forEach((x) => split.delete(x));
  }
  if (split.size === 0) return sameVariables(network);

  const domainSizes = sizes.slice(), functions: CostFunction[] = [], values: number[][] = [];
  const overDigits = (f: Arithmetic): Arithmetic => {
    const [x, y] = f.scope.map((x) => split.get(x) ?? { variables: [x], places: [1] });
    return {
      ...f,
      scope: [...x.variables, ...y?.variables ?? []],
      places: [x.places, y?.places ?? []],
    };
  };
  for (const [x, { variables, places }] of split) {
    for (let place = 1; place < sizes[x]; place *= RADIXES[places.length - 1]) {
      places.unshift(place);
    }
    domainSizes[x] = Math.ceil(sizes[x] / places[0]);
    values[x] = Array.from({ length: domainSizes[x] }, (_, a) => a * places[0]);
    for (let k = 1; k < places.length; k++) {
      variables.push(domainSizes.push(places[k - 1] / places[k]) - 1);
    }
    functions.push(overDigits(arithmetic([x], "within", [0, sizes[x] - 1], [Infinity])));
  }
  for (const f of network.functions) {
    functions.push(f.kind === "global" && f.family === "arithmetic" ? overDigits(f) : f);
  }
  return {
    network: { ...network, domainSizes, functions },
    kept: Int32Array.from(domainSizes, (_, x) => x < sizes.length ? x : -1),
    values,
    restore: wayBack(sizes.length, split),
  };
}

function wayBack(count: number, split: Map<number, Digits>): Reduction["restore"] {
  return (digits) => {
    const assignment = digits.slice(0, count);
    for (const [x, { variables, places }] of split) {
      assignment[x] = variables.reduce((sum, digit, k) => sum + digits[digit] * places[k], 0);
    }
    return assignment;
  };
}
