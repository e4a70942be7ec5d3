// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Schedule } from "../../lib/auto/schedule.ts";
import { generateProblem } from "../../lib/generate/generate.ts";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { solve } from "../../mod.ts";
import { chain, grid, pairwise } from "../../scripts/bench/problems.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { engineOptions } from "../support/random_options.ts";
import { problems, randomProblem, runs, shapes } from "../support/random_problem.ts";

const scales = fc.constantFrom(2 ** -24, 2 ** -20, 2 ** -17, 2 ** -14);
/** Keeps propagation from solving everything before any other method has had a turn. */
const WEAK = { auto: true, consistency: 1, eliminationDegree: -1, deadEnd: 0 };

function withPenalties(problem) {
  const functions = problem.functions.map((f) => ({
    ...f,
    costs: f.costs.map((cost) => cost % 4 === 1 ? 1e6 : cost),
  }));
  return { ...problem, functions, bound: undefined };
}

async function strategyOf(problem, options) {
  const lines = [], onEvent = ({ text }) => text?.startsWith("Strategy: ") && lines.push(text);
  const result = await solve(problem, { ...options, onEvent });
  return { lines, result };
}

Deno.test("with budgets so small that methods keep handing over, the optimum is brute force's", () =>
  fc.assert(
    fc.asyncProperty(
      problems,
      fc.oneof(fc.constantFrom(WEAK, { ...WEAK, simd: false }), engineOptions),
      scales,
      async (problem, chosen, workScale) => {
        await expectOptimum(problem, { ...chosen, auto: true, workScale });
      },
    ),
    runs(400),
  ));

Deno.test("every method gets its turn, and the optimum is that of the plain search", async () => {
  const band = (count) =>
    Array.from({ length: 4 * count }, (_, i) => [i >> 2, (i >> 2) + 1 + i % 4]).filter(([, y]) =>
      y < count
    );
  const larger = fc.oneof(
    shapes.map((shape) =>
      randomProblem({ ...shape, variables: 30, maxArity: 2, maxAssignments: 1e7 })
    ),
    fc.nat().map((seed) => withPenalties(generateProblem("bin-14-4-70-60", seed))),
    fc.integer({ min: 24, max: 36 }).map((count) => pairwise("band", count, 3, band(count))),
  );
  let seen = "";
  await fc.assert(
    fc.asyncProperty(
      larger,
      fc.constantFrom(WEAK, { ...WEAK, simd: false }, {}),
      scales,
      async (problem, chosen, workScale) => {
        const { solution } = await solve(problem, { auto: false });
        const onEvent = ({ text = "" }) => seen += text;
        await expectOptimum(
          problem,
          { ...chosen, workScale, onEvent },
          solution ? BigInt(solution.cost.text) : null,
        );
      },
    ),
    runs(120),
  );
  for (
    const method of [
      "message passing",
      "packed search",
      "bucket elimination",
      "mini-buckets",
      "TRW-S",
      "a bet",
      "local search",
      "Russian dolls",
    ]
  ) {
    assert.ok(seen.includes(method), `${method} never ran`);
  }
});

Deno.test("a large soft model is narrowed to its optimum, or handed on to the engine", async () => {
  const strategies = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.constantFrom(1e3, 1e9),
      fc.nat(6),
      async (seed, unit, coupling) => {
        const random = new Random(seed), lattice = grid(5, 4), long = chain(150, 4);
        const shift = (f) => ({ ...f, scope: f.scope.map((x) => x + 25) });
        const functions = [...lattice.functions, ...long.functions.map(shift)].map((f) => ({
          ...f,
          costs: f.costs.map(() => random.below(unit) * (f.scope.length > 1 ? coupling : 3)),
        }));
        const domainSizes = [...lattice.domainSizes, ...long.domainSizes];
        const problem = { ...lattice, domainSizes, functions };
        const { solution } = await solve(problem, { auto: false }), types = [];
        const onEvent = ({ type, text = "" }) => {
          types.push(type);
          if (text.startsWith("Strategy")) strategies.add(text);
        };
        await expectOptimum(problem, { onEvent }, BigInt(solution.cost.text));
        assert.ok(types.indexOf("preprocessed") < types.indexOf("solution"));
      },
    ),
    runs(40),
  );
  assert.ok(strategies.has("Strategy: message passing."));
  assert.ok(strategies.has("Strategy: packed search."));
});

Deno.test("one line names the strategy, unless an option selects an algorithm", async () => {
  const problem = grid(14, 2);
  assert.equal((await strategyOf(problem, {})).lines.length, 1);
  assert.equal((await strategyOf(problem, { seed: 3, simd: false, bound: 1e9 })).lines.length, 1);
  for (const options of [{ auto: false }, { consistency: 4 }, { vacDepth: 1 }, { idWalk: true }]) {
    assert.deepEqual((await strategyOf(grid(4, 2), options)).lines, []);
  }
});

Deno.test("the choices go by work and not by time, so two runs at once agree", async () => {
  const problem = generateProblem("bin-22-6-60-120-1", 1);
  const [first, second] = await Promise.all(
    [1, 2].map(() => strategyOf(problem, { workScale: 2 ** -8 })),
  );
  assert.deepEqual(first, second);
  assert.match(first.lines[0], /local search/);
});

Deno.test("strands get work in proportion to their shares", () => {
  function* forever() {
    for (;;) yield 9;
  }
  const schedule = new Schedule({ lowerBound: 0, cutoff: 1 });
  const strands = [3, 1, 0].map((share) => schedule.add(forever(), 1, () => share));
  finish(schedule.advance(4000));
  assert.deepEqual(strands.map(({ work }) => Math.round(work / 100)), [30, 10, 0]);
});
