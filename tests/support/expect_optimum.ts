// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { evaluate } from "../../lib/model/evaluate.ts";
import { solve } from "../../lib/solve/solve.ts";
import { optimum } from "./brute_force.ts";

/**
 * Solves a problem of whole, minimised costs. Checks the result against `expected`, by default from
 * brute force and `null` for no solution, and that no bound on the way was wrong.
 */
export async function expectOptimum(problem, options = {}, expected = optimum(problem) ?? null) {
  const duals = [];
  const onEvent = (event) => {
    if (event.bounds) duals.push(BigInt(event.bounds.dual.text));
    options.onEvent?.(event);
  };
  const result = await solve(problem, { ...options, onEvent });
  assert.equal(result.status, expected === null ? "infeasible" : "optimal");
  if (expected === null) return result;
  assert.equal(result.solution.cost.text, String(expected));
  assert.equal(evaluate(problem, result.solution.values), expected);
  for (const dual of duals) assert.ok(dual <= expected, `the bound ${dual} passes ${expected}`);
  return result;
}
