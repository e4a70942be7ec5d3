// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { chainOrder } from "../../lib/bounds/chain_order.ts";
import { diffuse } from "../../lib/bounds/diffusion.ts";
import { trws } from "../../lib/bounds/trws.ts";
import { VARIABLE } from "../../lib/engine/layout.ts";
import { verifyFixpoint } from "../../lib/engine/verify.ts";
import { Random } from "../../lib/model/random.ts";
import { finish, SLICE } from "../../lib/model/task.ts";
import { problems, runs } from "../support/random_problem.ts";
import {
  assertEquivalent,
  costIn,
  frustrated,
  networkOf,
  permutedSubmodular,
  rootOf,
  scaled,
  tabulated,
} from "./support.ts";

const methods = fc.constantFrom(
  (state) => diffuse(state, 7),
  (state) => trws(state, { accuracy: 0, iterations: 20 }),
  (state) => trws(state, { accuracy: 0.1, patience: 1, tables: false }),
);

function unaries(state) {
  return Array.from({ length: state.variableCount }, (_, index) => {
    const x = state.variable(index), unary = state.ints[x + VARIABLE.UNARY];
    return [...state.costs.subarray(unary, unary + state.ints[x + VARIABLE.CAPACITY])];
  });
}

Deno.test("message passing keeps the cost of every assignment, and is undone by backtracking", () =>
  fc.assert(
    fc.property(fc.oneof(problems, frustrated(6)), methods, (problem, method) => {
      const network = networkOf(problem), state = rootOf(network);
      if (!state) return;
      const before = unaries(state);
      state.push();
      const consistent = finish(method(state));
      assertEquivalent(state, consistent, network);
      if (consistent) verifyFixpoint(state);
      state.pop();
      assert.deepEqual(unaries(state), before);
      verifyFixpoint(state);
    }),
    runs(300),
  ));

Deno.test("the SIMD kernels move the same costs as their twins", () =>
  fc.assert(
    fc.property(fc.oneof(problems, frustrated(12)), methods, (problem, method) => {
      const network = networkOf(problem);
      const [fast, plain] = [true, false].map((simd) => {
        const state = rootOf(network, { simd: false });
        if (!state) return undefined;
        // With no consistency to restore, what is compared is what the sweeps have left.
        Object.assign(state.techniques, { simd, consistency: 0 });
        return finish(method(state)) && [state.lowerBound, unaries(state)];
      });
      assert.deepEqual(fast, plain);
    }),
    runs(300),
  ));

Deno.test("TRW-S reads off solutions at their true cost, and proves an easy optimum", () => {
  const network = networkOf(scaled(permutedSubmodular(4, 8, 5), 1e4)), state = rootOf(network);
  const goal = {
    cutoff: network.top,
    accept(values, cost) {
      assert.equal(costIn(network, values), cost);
      this.cutoff = cost - 9999;
    },
  };
  assert.equal(finish(trws(state, { accuracy: 0, goal, solutionPeriod: 2 })), false);
});

Deno.test("TRW-S pauses, and keeps to its budget of ticks", () => {
  const network = networkOf(scaled(permutedSubmodular(2, 40, 6), 1000));
  const [short, long] = [SLICE, Infinity].map((ticks) => {
    const state = rootOf(network);
    const slices = [...trws(state, { accuracy: 0, iterations: 100, ticks })];
    assert.ok(Math.max(...slices) < 4 * SLICE);
    return { bound: state.lowerBound, pauses: slices.length };
  });
  assert.ok(short.bound < long.bound && 2 * short.pauses < long.pauses);
});

Deno.test("the order for TRW-S walks a shuffled path from one end to the other", () => {
  const path = new Random(1).shuffle([...Array(30).keys()]);
  const scopes = path.slice(1).map((x, i) => [path[i], x]);
  const order = finish(chainOrder(tabulated(path.map(() => 2), scopes, () => 0)));
  assert.deepEqual(order[0] === path[0] ? order : order.toReversed(), path);
});
