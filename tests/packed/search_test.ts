// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { generateProblem } from "../../lib/generate/generate.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { finish } from "../../lib/model/task.ts";
import { planPacking } from "../../lib/packed/plan.ts";
import { PackedSearch } from "../../lib/packed/search.ts";
import { bestFirst } from "../../lib/search/best_first.ts";
import { solve } from "../../mod.ts";
import { asProblem, optimum, solutions } from "../support/brute_force.ts";
import { asNetwork, problems, randomProblem, runs, shapes } from "../support/random_problem.ts";

const DIVES = { maxBacktracks: 4, minReplay: 0.5, maxReplay: 0.9, maxOpen: 1e9, maxBytes: 1e9 };
const drivers = fc.constantFrom((search) => search.explore(), (search) => bestFirst(search, DIVES));

/** Checks every solution and every bound on the way, and that the last solution is the optimum. */
function expectOptimum(network, driver, expected = optimum(asProblem(network))) {
  const problem = asProblem(network);
  let best;
  const goal = {
    cutoff: network.top,
    counters: { nodes: 0, backtracks: 0, deadEndRemovals: 0, backtrackLimit: Infinity },
    accept(values, cost) {
      assert.ok(cost < this.cutoff);
      assert.equal(best = evaluate(problem, values), BigInt(cost));
      this.cutoff = cost;
    },
    raiseLowerBound: (bound) => assert.ok(expected === undefined || bound <= expected),
  };
  finish(driver(new PackedSearch(network, planPacking(network, 2 ** 30), goal)));
  assert.equal(best, expected);
}

Deno.test("packed search finds the optimum of brute force", () =>
  fc.assert(
    fc.property(problems, drivers, fc.constantFrom(0, 7), (problem, driver, constant) => {
      expectOptimum({ ...asNetwork(problem), constant }, driver);
    }),
    runs(1000),
  ));

Deno.test("costs too fine for 32 bits still decide between solutions", () =>
  fc.assert(
    fc.property(
      shapes,
      drivers,
      fc.constantFrom(2 ** 19, 3 ** 17, 2 ** 40),
      (shape, driver, large) => {
        const problem = randomProblem({ ...shape, maxCost: 15, bounded: false });
        const spread = (cost) => cost === Infinity ? cost : (cost % 3) * large + (cost >> 1);
        const functions = problem.functions.map((f) => ({ ...f, costs: f.costs.map(spread) }));
        expectOptimum(asNetwork({ ...problem, functions }), driver);
      },
    ),
    runs(400),
  ));

Deno.test("tables of the largest arity, full of forbidden tuples, do not overflow", () =>
  fc.assert(
    fc.property(shapes, drivers, (shape, driver) => {
      const wide = { variables: 12, maxDomain: 2, maxArity: 8, density: 5, hardness: 0.1 };
      expectOptimum(asNetwork(randomProblem({ ...shape, ...wide })), driver);
    }),
    runs(60),
  ));

Deno.test("on problems past brute force it agrees with the engine", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(
        "bin-14-5-70-60",
        "bin-7-37-90-18",
        "tern-14-4-60-20-20",
        "nary-12-3-60-9-9-9",
      ),
      fc.nat(1e6),
      drivers,
      async (profile, seed, driver) => {
        const problem = generateProblem(profile, seed);
        const { solution } = await solve(problem, { auto: false });
        expectOptimum(asNetwork(problem), driver, BigInt(solution.cost.text));
      },
    ),
    runs(24),
  ));

Deno.test("a narrowed network keeps every solution under the cutoff, at its cost", () => {
  let narrowings = 0;
  fc.assert(
    fc.property(
      problems,
      fc.constantFrom(1, 3, 2 ** 24 + 1),
      fc.nat(40),
      (problem, factor, slack) => {
        const scaled = problem.functions.map((f) => ({
          ...f,
          costs: f.costs.map((cost) => cost > 1e6 ? cost : cost * factor),
        }));
        const network = asNetwork({ ...problem, functions: scaled, bound: undefined });
        const best = optimum(asProblem(network)), cutoff = Number(best ?? 0) + 1 + slack * factor;
        const goal = { cutoff, accept() {}, raiseLowerBound() {} };
        const search = new PackedSearch(network, planPacking(network, 2 ** 30), goal);
        const reduction = finish(search.narrowed(2));
        if (!reduction) return;
        narrowings++;
        const spell = ({ values, cost }) => `${values}: ${cost}`;
        const restored = solutions(asProblem(reduction.network))
          .map(({ values, cost }) => ({ values: reduction.restore(values), cost }));
        assert.deepEqual(
          [...restored].map(spell),
          [...solutions(asProblem({ ...network, top: cutoff }))].map(spell),
        );
        for (const { costs } of reduction.network.functions) {
          assert.ok(
            costs.every((cost) => cost === Infinity || Number.isInteger(cost) && cost >= 0),
          );
        }
      },
    ),
    runs(400),
  );
  assert.ok(narrowings > 200);
});

Deno.test("a network is declined for a global function, a wide table or want of memory", () => {
  const network = asNetwork(generateProblem("bin-14-5-70-60", 1));
  const adding = (f) => ({ ...network, functions: [...network.functions, f] });
  assert.ok(planPacking(network, 2 ** 20));
  assert.equal(planPacking(network, 2 ** 16).isSearchable, false);
  assert.equal(planPacking(network, 2 ** 12), undefined);
  assert.equal(planPacking(adding({ kind: "global", scope: [0, 1, 2] }), 2 ** 30), undefined);
  const scope = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  assert.equal(planPacking(adding({ kind: "sparse", scope }), 2 ** 30), undefined);
});
