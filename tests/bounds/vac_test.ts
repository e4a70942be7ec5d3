// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Closure } from "../../lib/bounds/closure.ts";
import { listTables } from "../../lib/bounds/tables.ts";
import { enforceVac } from "../../lib/bounds/vac.ts";
import { maintainVac } from "../../lib/bounds/vac_search.ts";
import { propagateFully } from "../../lib/engine/propagate.ts";
import { keepRange } from "../../lib/engine/unary.ts";
import { verifyFixpoint } from "../../lib/engine/verify.ts";
import { finish, SLICE } from "../../lib/model/task.ts";
import { problems, runs } from "../support/random_problem.ts";
import {
  assertEquivalent,
  frustrated,
  networkOf,
  permutedSubmodular,
  rootOf,
  rootReport,
  scaled,
} from "./support.ts";

Deno.test("VAC keeps the cost of every assignment, and ends at a fixpoint", () => {
  const choices = fc.record({
    threshold: fc.constantFrom(1, 1, 20),
    tables: fc.boolean(),
    warmStart: fc.boolean(),
    ticks: fc.constantFrom(0, 1000, Infinity, Infinity),
  });
  fc.assert(
    fc.property(fc.oneof(problems, frustrated(6)), choices, (problem, options) => {
      const network = networkOf(problem), state = rootOf(network);
      if (!state) return;
      const before = state.lowerBound, consistent = finish(enforceVac(state, options));
      assertEquivalent(state, consistent, network);
      if (!consistent) return;
      verifyFixpoint(state);
      assert.ok(state.lowerBound >= before);
    }),
    runs(300),
  );
});

Deno.test("VAC alone solves permuted submodular problems", async () => {
  let beyondEdac = 0;
  for (let seed = 0; seed < 10; seed++) {
    const problem = permutedSubmodular(seed, 7, 5), { result } = await rootReport(problem, {});
    const state = rootOf(networkOf(scaled(problem, 1000))), best = result.solution.cost.value;
    if (Math.ceil(state.lowerBound / 1000) < best) beyondEdac++;
    assert.ok(finish(enforceVac(state)));
    assert.equal(Math.ceil(state.lowerBound / 1000), best);
  }
  assert.ok(beyondEdac >= 8);
});

Deno.test("after VAC, Bool(P) has no wipe-out under a small threshold", () => {
  const state = rootOf(networkOf(scaled(permutedSubmodular(1, 8, 4), 1e6)));
  const wipesOut = () => {
    const closure = new Closure(state, finish(listTables(state)));
    closure.reset();
    closure.tighten(1000);
    state.takeTicks();
    return closure.propagate() !== 0;
  };
  assert.ok(wipesOut());
  finish(enforceVac(state));
  assert.ok(!wipesOut());
});

Deno.test("VAC pauses, and keeps to its budget of ticks", () => {
  const network = networkOf(scaled(permutedSubmodular(2, 40, 6), 1000));
  const [short, long] = [2 * SLICE, Infinity].map((ticks) => {
    const state = rootOf(network), slices = [...enforceVac(state, { ticks })];
    assert.ok(Math.max(...slices) < 4 * SLICE);
    return { bound: state.lowerBound, work: slices.reduce((a, b) => a + b) };
  });
  assert.ok(short.bound < long.bound && 2 * short.work < long.work);
});

Deno.test("VAC in search acts above its depth only, and is undone by backtracking", () => {
  const network = networkOf(scaled(permutedSubmodular(3, 6, 4), 1000));
  const [without, within] = [1, 2].map((depth) => {
    const state = rootOf(network), before = state.lowerBound;
    finish(maintainVac(state, { depth }));
    state.push();
    assert.ok(keepRange(state, state.variable(0), 0, 0) && finish(propagateFully(state)));
    const bound = state.lowerBound;
    verifyFixpoint(state);
    state.pop();
    verifyFixpoint(state);
    assert.equal(state.lowerBound, before);
    return bound;
  });
  assert.ok(within > without);
});
