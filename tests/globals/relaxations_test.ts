// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { LINK, VARIABLE } from "../../lib/engine/layout.ts";
import { propagateFully } from "../../lib/engine/propagate.ts";
import { removeValue } from "../../lib/engine/unary.ts";
import { globalCost } from "../../lib/model/globals/global.ts";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { normalize } from "../../lib/preprocess/normalize.ts";
import { importGlobals } from "../../lib/engine/globals.ts";
import { establishRoot } from "../../lib/preprocess/root.ts";
import { tidy } from "../../lib/preprocess/simplify.ts";
import { asProblem, assignments, optimum, solutions } from "../support/brute_force.ts";
import { runs } from "../support/random_problem.ts";
import { filesWith, randomWcsp, read, TYPES } from "./support.ts";

await importGlobals();

const KEEPS_ALL = {
  consistency: 4,
  ranked: true,
  deadEnd: "none",
  eliminationDegree: -1,
  derivesEdges: true,
  simd: false,
  exportable: false,
};

async function networkOf(text) {
  return finish(tidy(finish(normalize(await read(text, "wcsp"))).network));
}

function unary(state, index, a) {
  return state.costs[state.ints[state.variable(index) + VARIABLE.UNARY] + a];
}

function checkResidues(state, sizes) {
  for (const propagator of state.propagators) {
    const { source, first } = propagator, { scope } = source;
    if (!propagator.active || source.kind !== "global") continue;
    const local = { ...source, scope: [...scope.keys()] };
    for (const tuple of assignments(scope.map((x) => sizes[x]))) {
      if (tuple.some((a, i) => unary(state, scope[i], a) === Infinity)) continue;
      const moved = tuple.reduce(
        (sum, a, i) => sum + propagator.movedTo(first + i * LINK.WORDS, a),
        0,
      );
      assert.ok(globalCost(local, tuple) - moved - propagator.movedToBound() >= 0);
    }
  }
}

Deno.test("down a branch, no solution is lost and no residue is negative", async () => {
  const files = fc.constantFrom(...TYPES).chain(filesWith);
  await fc.assert(
    fc.asyncProperty(
      files,
      fc.nat(),
      fc.integer({ min: -2, max: 0 }),
      async (text, seed, period) => {
        const network = await networkOf(text),
          sizes = network.domainSizes,
          random = new Random(seed);
        const globals = { knapsackProgramming: period };
        const state = finish(establishRoot(network, { techniques: KEEPS_ALL, globals }));
        let left = [...solutions(asProblem(network))];
        for (let alive = state !== undefined; alive;) {
          checkResidues(state, sizes);
          for (const { values, cost } of left) {
            assert.ok(
              values.reduce((sum, a, x) => sum + unary(state, x, a), state.lowerBound) <= cost,
            );
          }
          if (state.freeCount === 0) return assert.equal(left[0].cost, BigInt(state.lowerBound));
          const x = state.ints[state.free + random.below(state.freeCount)];
          const a = state.ints[state.ints[x + VARIABLE.VALUES] + random.below(2)];
          left = left.filter(({ values }) => values[state.ints[x + VARIABLE.INDEX]] !== a);
          state.push();
          alive = removeValue(state, x, a) && finish(propagateFully(state));
        }
        assert.deepEqual(left, []);
      },
    ),
    runs(300),
  );
});

const EXACT = "salldiff alldiff sgcc sgccdp gcc ssame sregular wregular sgrammar samong woverlap " +
  "wdiverse clique smaxdp MST";

Deno.test("flows, paths, parses and trees reach the optimum at the root, given unary costs only", async () => {
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...EXACT.split(" ")), fc.nat(), async (type, seed) => {
      const network = await networkOf(randomWcsp({ seed, types: [type], maxCost: 20, tables: 0 }));
      if (network.functions.some((f) => f.kind !== "global" && f.scope.length > 1)) return;
      const state = finish(establishRoot(network, { techniques: KEEPS_ALL }));
      assert.equal(state && BigInt(state.lowerBound), optimum(asProblem(network)));
    }),
    runs(300),
  );
});

Deno.test("an all-different with no costs finds its first matching in work linear in its size", async () => {
  const count = 300, scope = [...Array(count).keys()].join(" "), sizes = `${count} `.repeat(count);
  const text = `free ${count} ${count} 1 1\n${sizes}\n${count} ${scope} -1 salldiff var 1`;
  let ticks = 0;
  for (const more of establishRoot(await networkOf(text), { techniques: KEEPS_ALL })) ticks += more;
  assert.ok(ticks < 20 * count ** 2, `${ticks} ticks`);
});
