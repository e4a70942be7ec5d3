// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { canEncode, learn } from "../../lib/learning/learn.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { normalize } from "../../lib/preprocess/normalize.ts";
import { asProblem, optimum } from "../support/brute_force.ts";

export const learningOptions = fc.record({
  firstTurn: fc.constantFrom(1, 100, 3000, 1e9),
  ceilings: fc.constantFrom([], [], [1], [1, 2], [4, 30, 500]),
  /** Seeds a rival that lowers the cutoff in the pauses. */
  rival: fc.option(fc.nat(), { nil: undefined, freq: 2 }),
});

export function networkOf(problem) {
  return finish(normalize(problem)).network;
}

/** A goal that checks each solution, and keeps the highest bound that was claimed. */
export function checkingGoal(network, backtrackLimit = Infinity) {
  const problem = asProblem(network);
  return {
    cutoff: network.top,
    incumbent: undefined,
    lowerBound: -Infinity,
    counters: { nodes: 0, backtracks: 0, deadEndRemovals: 0, backtrackLimit },
    accept(values, cost) {
      assert.equal(evaluate(problem, values), BigInt(cost));
      assert.ok(cost < this.cutoff);
      this.cutoff = cost;
      this.incumbent = values;
    },
    raiseLowerBound(bound) {
      this.lowerBound = Math.max(this.lowerBound, Math.min(bound, this.cutoff));
    },
  };
}

/** Clause learning alone must prove `expected`, by default the optimum of brute force. */
export function expectLearned(network, options = {}, expected = optimum(asProblem(network))) {
  assert.ok(canEncode(network));
  const goal = checkingGoal(network), problem = asProblem(network);
  const random = options.rival === undefined ? undefined : new Random(options.rival);
  for (const _ of learn(network, goal, { memoryBytes: 2 ** 30, firstTurn: 1000, ...options })) {
    if (!random) continue;
    const values = Int32Array.from(network.domainSizes, (size) => random.below(size));
    const cost = evaluate(problem, values);
    if (cost < goal.cutoff) goal.accept(values, Number(cost));
  }
  assert.equal(goal.cutoff, Number(expected ?? network.top));
  assert.equal(goal.lowerBound, goal.cutoff);
  return goal;
}
