// @ts-nocheck: tests have no types
import { evaluate } from "../../lib/model/evaluate.ts";
import { INTEGER_SCALE } from "../../lib/model/problem.ts";

/** Every assignment in turn, in one array that is overwritten. */
export function* assignments(domainSizes) {
  const values = domainSizes.map(() => 0);
  for (;;) {
    yield values;
    let i = values.length - 1;
    while (i >= 0 && ++values[i] === domainSizes[i]) values[i--] = 0;
    if (i < 0) return;
  }
}

/** Every solution with its cost. */
export function* solutions(problem) {
  for (const values of assignments(problem.domainSizes)) {
    const cost = evaluate(problem, values);
    if (cost !== undefined) yield { values: [...values], cost };
  }
}

/** The least cost as a bigint, or `undefined` if there is no solution. */
export function optimum(problem) {
  let best;
  for (const values of assignments(problem.domainSizes)) {
    const cost = evaluate(problem, values);
    if (cost !== undefined && (best === undefined || cost < best)) best = cost;
  }
  return best;
}

/** A `Network` as a `Problem`, so that it can be evaluated. */
export function asProblem({ domainSizes, functions, constant, top }) {
  const offset = BigInt(Math.min(constant, top));
  return {
    name: "network",
    domainSizes,
    functions,
    offset,
    bound: BigInt(top),
    scale: INTEGER_SCALE,
  };
}
