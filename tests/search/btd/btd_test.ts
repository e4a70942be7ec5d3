// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { clusterTreeFromOrder } from "../../../lib/decomposition/cluster_tree.ts";
import { INTEGER_SCALE } from "../../../lib/model/problem.ts";
import { Random } from "../../../lib/model/random.ts";
import { finish } from "../../../lib/model/task.ts";
import { absorbSmallLeaves } from "../../../lib/search/btd/small_leaves.ts";
import { solve } from "../../../lib/solve/solve.ts";
import { expectOptimum } from "../../support/expect_optimum.ts";
import { options } from "../../support/random_options.ts";
import { problems, runs } from "../../support/random_problem.ts";
import { boundOptions } from "../../bounds/support.ts";
import {
  bandedGlobals,
  givenDecomposition,
  smallTrees,
  treeLikeProblem,
  treeOptions,
  treeShapes,
} from "../../support/random_structure.ts";

/** With it, preprocessing leaves the small problems to the search. */
const UNREDUCED = { eliminationDegree: -1, deadEnd: 0, functional: 0 };

const methods = fc.tuple(
  options,
  treeOptions,
  fc.constantFrom({}, {}, UNREDUCED),
  fc.record({
    decompositionSearch: fc.constantFrom(1, 1, 2, 3),
    mergedDives: fc.constantFrom(-1, -1, 1, 3),
    boundedElimination: fc.constantFrom(-1, -1, -1, 2, 3, -4),
  }),
).map((parts) => Object.assign({}, ...parts));

Deno.test("every decomposition search finds the optimum of brute force", () =>
  fc.assert(
    fc.asyncProperty(problems, methods, async (problem, chosen) => {
      await expectOptimum(problem, chosen);
    }),
    runs(120),
  ));

Deno.test("so it does along a given order or cover, from any root", () =>
  fc.assert(
    fc.asyncProperty(smallTrees, methods, fc.nat(), async (tree, chosen, seed) => {
      await expectOptimum(tree.problem, { ...chosen, ...givenDecomposition(tree, seed) });
    }),
    runs(150),
  ));

Deno.test("on trees too large for brute force, it agrees with elimination or plain search", () =>
  fc.assert(
    fc.asyncProperty(treeShapes, methods, fc.nat(), async (shape, chosen, seed) => {
      // Larger costs, times the multiplier, could add up past the limit.
      const maxCost = Math.min(shape.maxCost, 1e11), hardness = shape.hardness / 3;
      const tree = treeLikeProblem({ ...shape, maxCost, hardness }, 5 + shape.variables);
      const { solution } = await solve(
        tree.problem,
        shape.globals ? {} : { ...UNREDUCED, boundedElimination: 30 },
      );
      const given = seed % 3 === 1 ? {} : givenDecomposition(tree, seed);
      await expectOptimum(
        tree.problem,
        { ...chosen, ...given },
        solution ? BigInt(solution.cost.text) : null,
      );
    }),
    runs(120),
  ));

/** Each variable has a random table with each of the `width` before it. */
function band(length, width, size) {
  const random = new Random(7), functions = [];
  for (let x = 1; x < length; x++) {
    for (let y = Math.max(0, x - width); y < x; y++) {
      const costs = Float64Array.from({ length: size * size }, () => random.below(10));
      functions.push({ kind: "dense", scope: [y, x], costs });
    }
  }
  const domainSizes = new Array(length).fill(size);
  return { name: "band", domainSizes, functions, offset: 0n, scale: INTEGER_SCALE };
}

async function optimumOf(problem) {
  return BigInt(
    (await solve(problem, { boundedElimination: 12, orderHeuristic: 7 })).solution.cost.text,
  );
}

Deno.test("a tree far deeper than the call stack is searched", async () => {
  const problem = band(8000, 2, 2), expected = await optimumOf(problem);
  const clusters = problem.domainSizes.map((_, x) => ({
    parent: x - 1,
    variables: [x - 2, x - 1, x].filter((y) => y >= 0),
  }));
  await expectOptimum(problem, { ...UNREDUCED, decompositionSearch: 1, clusters }, expected);
});

Deno.test("small leaves join their parents, which at most double, and the optimum stays", async () => {
  const { functions, ...core } = band(14, 4, 3), random = new Random(3), leaves = 24;
  const hanging = Array.from({ length: 4 * leaves }, (_, i) => ({
    kind: "dense",
    scope: [(i >> 2) % 11 + i % 4, 14 + (i >> 2)],
    costs: Float64Array.from({ length: 9 }, () => random.below(10)),
  }));
  const domainSizes = new Array(14 + leaves).fill(3);
  const problem = { ...core, domainSizes, functions: [...functions, ...hanging] };
  const tree = finish(clusterTreeFromOrder(problem, [...domainSizes.keys()].reverse()));
  const absorbed = finish(absorbSmallLeaves(tree, domainSizes));
  assert.ok(absorbed.clusters.length < tree.clusters.length - leaves / 2);
  assert.ok(absorbed.width + 1 <= 2 * (tree.width + 1));
  const bags = absorbed.clusters.map(({ proper, separator }) => [...proper, ...separator]);
  for (const { scope } of problem.functions) {
    assert.ok(bags.some((bag) => scope.every((x) => bag.includes(x))));
  }
  const expected = await optimumOf(problem);
  for (const bestFirst of [0, 1, 100]) {
    await expectOptimum(
      problem,
      { decompositionSearch: 1, orderHeuristic: 7, bestFirst },
      expected,
    );
  }
});

Deno.test("a cache that overflows its memory limit costs time only", async () => {
  const problem = band(20, 7, 3), expected = await optimumOf(problem);
  const chosen = { decompositionSearch: 1, orderHeuristic: 7, consistency: 1 };
  const ample = await expectOptimum(problem, chosen, expected);
  const tight = await expectOptimum(problem, { ...chosen, memoryLimit: 1 }, expected);
  assert.ok(tight.statistics.nodes !== ample.statistics.nodes);
});

Deno.test("a search that is stopped early has a solution and a bound", async () => {
  const problem = band(60, 6, 3), expected = await optimumOf(problem);
  for (const decompositionSearch of [1, 2, 3]) {
    const { status, solution, dualBound } = await solve(problem, {
      decompositionSearch,
      backtrackLimit: 200,
    });
    assert.equal(status, "feasible");
    assert.ok(dualBound.value <= expected && expected <= solution.cost.value);
  }
});

Deno.test("Russian dolls on one subtree give its optimum as a bound, and claim no more", async () => {
  const problem = band(12, 3, 3), notes = [];
  const clusters = [
    { parent: -1, variables: [0, 1, 2, 3, 4, 5] },
    { parent: 0, variables: [3, 4, 5, 6, 7, 8, 9, 10, 11], id: 9 },
  ];
  const onEvent = (event) => event.type === "note" && notes.push(event.text);
  const result = await solve(problem, {
    ...UNREDUCED,
    decompositionSearch: 2,
    clusters,
    subtree: 9,
    onEvent,
  });
  assert.equal(result.stopReason, "incomplete");
  assert.ok(result.dualBound.value <= await optimumOf(problem));
  assert.ok(notes.some((text) => text.includes("subtree 9")));
  await assert.rejects(
    solve(problem, { decompositionSearch: 2, clusters, subtree: 4 }),
    /no cluster has/,
  );
});

Deno.test("what is no decomposition of the problem is refused", async () => {
  const problem = band(4, 1, 2),
    refuses = (given, message) =>
      assert.rejects(solve(problem, { ...UNREDUCED, decompositionSearch: 1, ...given }), message);
  await refuses(
    { clusters: [{ parent: -1, variables: [0, 1] }, { parent: 0, variables: [2, 3] }] },
    /share a cost function/,
  );
  await refuses(
    { clusters: [{ parent: -1, variables: [0, 1, 2] }] },
    /variable 3 is in no cluster/,
  );
  await refuses({ clusters: [{ parent: 0, variables: [0, 1, 2, 3] }] }, /earlier one/);
  await refuses({ clusters: [{ parent: -1, variables: [0, 1, 2, 3, 4] }] }, /outside 0 to 3/);
  await refuses({ variableOrder: [0, 1, 2, 2] }, /each variable/);
});

Deno.test("a cover need not allow for a variable that preprocessing eliminates", async () => {
  const problem = band(10, 4, 3), all = [...problem.domainSizes.keys()];
  const leaf = { kind: "dense", scope: [9, 10], costs: Float64Array.of(1, 2, 4, 3, 0, 5) };
  const withLeaf = {
    ...problem,
    domainSizes: [...problem.domainSizes, 2],
    functions: [...problem.functions, leaf],
  };
  const clusters = [{ parent: -1, variables: [10] }, { parent: -1, variables: all }];
  await expectOptimum(withLeaf, { decompositionSearch: 1, clusters }, await optimumOf(withLeaf));
});

Deno.test("Russian dolls leave out the costs that a global function moves as it is loaded", async () => {
  const shape = {
    seed: 1568469396,
    maxDomain: 5,
    maxArity: 3,
    density: 5,
    maxCost: 3,
    hardness: 0,
  };
  const { problem } = treeLikeProblem({ ...shape, bounded: true, globals: true }, 15);
  await expectOptimum(problem, { decompositionSearch: 2, maxProper: 2, costMultiplier: 10 }, 116n);
});

Deno.test("it finds the optimum under global functions of every type, and after stronger bounds", () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(bandedGlobals, smallTrees.map(({ problem }) => problem)),
      methods,
      fc.oneof(fc.constant({}), boundOptions),
      async (problem, chosen, bounds) => {
        await expectOptimum(await problem, { ...chosen, ...bounds });
      },
    ),
    runs(150),
  ));
