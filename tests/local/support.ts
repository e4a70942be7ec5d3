// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { importGlobals } from "../../lib/engine/globals.ts";
import { Terrain } from "../../lib/local/terrain.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { finish } from "../../lib/model/task.ts";
import { normalize } from "../../lib/preprocess/normalize.ts";
import { filesWith, read, TYPES } from "../globals/support.ts";
import { asProblem } from "../support/brute_force.ts";
import { problems } from "../support/random_problem.ts";

await importGlobals();

/** Functions that load small problems, of tables only or with global functions. */
export const anyProblems = fc.oneof(
  problems.map((problem) => () => problem),
  fc.constantFrom(...TYPES).chain(filesWith).map((text) => () => read(text, "wcsp")),
);

/** Checks `property` on the terrains of random problems, with a seed for its own draws. */
export function onTerrains(property, settings) {
  return fc.assert(
    fc.asyncProperty(anyProblems, fc.nat(), async (load, seed) => {
      const { network } = finish(normalize(await load(), 1));
      if (network.constant < network.top) property(finish(Terrain.of(network)), seed);
    }),
    settings,
  );
}

/** A goal that checks each solution, and keeps the best. */
export function checkingGoal(network) {
  return {
    cutoff: network.top,
    incumbent: undefined,
    counters: { nodes: 0, backtracks: 0, deadEndRemovals: 0, backtrackLimit: Infinity },
    accept(values, cost) {
      assert.ok(cost < this.cutoff);
      assert.equal(evaluate(asProblem(network), values), BigInt(cost));
      this.cutoff = cost;
      this.incumbent = values;
    },
    raiseLowerBound: () => assert.fail("a local search proves no bound"),
  };
}

/** Runs a task until `isDone` or for about `ticks`. Gives the most ticks between two pauses. */
export function runFor(task, ticks, isDone = () => false) {
  let longest = 0;
  for (const step of task) {
    longest = Math.max(longest, step);
    if (isDone() || (ticks -= step) < 0) break;
  }
  return longest;
}

/** A random assignment that is a solution, if a few draws find one. */
export function somePoint(terrain, random) {
  for (let tries = 0; tries < 30; tries++) {
    const point = terrain.pointAt(terrain.assignment((size) => random.below(size)));
    if (point.cost < terrain.network.top) return point;
  }
}

/** A chain of variables in which neighbours pay for differing by anything but one, modulo 3. */
export function chain(length) {
  const costs = Float64Array.of(2, 0, 1, 1, 2, 0, 0, 1, 2);
  const functions = Array.from(
    { length: length - 1 },
    (_, x) => ({ kind: "dense", scope: [x, x + 1], costs }),
  );
  return { domainSizes: Array(length).fill(3), functions, constant: 0, top: 2 * length };
}
