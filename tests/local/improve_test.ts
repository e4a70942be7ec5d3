// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { generateProblem } from "../../lib/generate/generate.ts";
import { idWalk } from "../../lib/local/id_walk.ts";
import { improve } from "../../lib/local/improve.ts";
import { iteratedSearch } from "../../lib/local/iterated.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { Random } from "../../lib/model/random.ts";
import { finish, SLICE } from "../../lib/model/task.ts";
import { normalize } from "../../lib/preprocess/normalize.ts";
import { idWalkParameters, iteratedParameters } from "../../lib/solve/options/walks.ts";
import { read } from "../globals/support.ts";
import { asProblem, optimum } from "../support/brute_force.ts";
import { runs } from "../support/random_problem.ts";
import { chain, checkingGoal, onTerrains, runFor } from "./support.ts";

const SEARCHES = {
  improve: (network, goal, seed) => improve(network, goal, new Random(seed)),
  "ID Walk": (network, goal, seed) =>
    idWalk(network, goal, { ...idWalkParameters(true), seed, enough: 0 }),
  "iterated search": (network, goal, seed) =>
    iteratedSearch(network, goal, new Random(seed), iteratedParameters(true)),
};

function networkOf(problem) {
  return finish(normalize(problem, 1)).network;
}

Deno.test("the improver reaches the optimum of brute force", () =>
  onTerrains(({ network }, seed) => {
    const goal = checkingGoal(network), best = Number(optimum(asProblem(network)) ?? network.top);
    const ticks = best < network.top ? 1e8 : 2e6;
    runFor(SEARCHES.improve(network, goal, seed), ticks, () => goal.cutoff === best);
    assert.equal(goal.cutoff, best);
  }, runs(80)));

/** Twelve variables that must all differ, each pair paying for any gap but that of their indexes. */
function permutation() {
  const all = [...Array(12).keys()], lines = [];
  for (const y of all) {
    for (let x = 0; x < y; x++) {
      const tuples = all.flatMap((a) => all.map((b) => `${a} ${b} ${Math.abs(b - a - (y - x))}`));
      lines.push(`2 ${x} ${y} 0 144 ${tuples.join(" ")}`);
    }
  }
  lines.push(`12 ${all.join(" ")} -1 salldiff var 100000`);
  const head = `order 12 12 ${lines.length} 100000\n${all.map(() => 12).join(" ")}\n`;
  return read(head + lines.join("\n"), "wcsp");
}

for (const [name, search] of Object.entries(SEARCHES)) {
  Deno.test(`${name} sorts a permutation under a global constraint`, async () => {
    const network = networkOf(await permutation()), goal = checkingGoal(network);
    runFor(search(network, goal, 1), 2e8, () => goal.cutoff === 0);
    assert.equal(goal.cutoff, 0);
  });

  Deno.test(`${name} pauses often, and repeats itself for the same seed`, () => {
    const network = networkOf(generateProblem("tern-60-6-60-300-60-1", 1));
    const [first, second] = [1, 2].map(() => {
      const goal = checkingGoal(network);
      assert.ok(runFor(search(network, goal, 7), 1e7) < 8 * SLICE);
      return goal.incumbent;
    });
    assert.ok(first);
    assert.deepEqual(second, first);
  });
}

Deno.test("the improver takes up a solution that appears in its goal", () => {
  const network = networkOf(generateProblem("bin-60-8-60-500-1", 1));
  const expert = checkingGoal(network), goal = checkingGoal(network);
  runFor(SEARCHES.improve(network, expert, 1), 6e7);
  const task = SEARCHES.improve(network, goal, 2), hint = expert.incumbent.slice();
  while (!goal.incumbent) task.next();
  assert.ok(goal.cutoff > expert.cutoff);
  hint[0] = (hint[0] + 1) % 8;
  goal.accept(hint, Number(evaluate(asProblem(network), hint)));
  runFor(task, 3e6);
  assert.ok(goal.cutoff <= expert.cutoff);
});

Deno.test("the improver solves a long chain, where walks alone leave faults", () => {
  const network = chain(3000), goal = checkingGoal(network);
  runFor(SEARCHES.improve(network, goal, 1), 3e8, () => goal.cutoff === 0);
  assert.equal(goal.cutoff, 0);
});
