// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { crossover } from "../../lib/local/crossover.ts";
import { fuse } from "../../lib/local/fusion.ts";
import { Regions } from "../../lib/local/regions.ts";
import { draftOf, Repairer } from "../../lib/local/repair.ts";
import { Terrain } from "../../lib/local/terrain.ts";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { assignments } from "../support/brute_force.ts";
import { runs } from "../support/random_problem.ts";
import { chain, onTerrains, somePoint } from "./support.ts";

/** The least cost when each variable takes one of its `choices`. */
function leastAmong(terrain, choices) {
  let least = Infinity;
  for (const picks of assignments(choices.map(({ length }) => length))) {
    least = Math.min(least, terrain.costOf(picks.map((pick, x) => choices[x][pick])));
  }
  return least;
}

function leastWithFree(terrain, { values }, free) {
  const choices = terrain.network.domainSizes.map((size, x) =>
    free.includes(x) ? [...Array(size).keys()] : [values[x]]
  );
  return leastAmong(terrain, choices);
}

Deno.test("a search of a region finds its best values", () =>
  onTerrains((terrain, seed) => {
    const random = new Random(seed), start = somePoint(terrain, random);
    if (!start) return;
    const repairer = new Repairer(terrain), regions = new Regions(terrain, random);
    // Several in turn, since they share a memory.
    for (let i = 0; i < 3; i++) {
      const draft = draftOf(start), free = regions.grow(1 + random.below(terrain.count), i === 0);
      assert.equal(finish(repairer.search(draft, free, { unguided: i === 1 })), true);
      assert.equal(draft.cost, leastWithFree(terrain, start, free));
      assert.equal(terrain.costOf(draft.values), draft.cost);
    }
  }, runs(200)));

Deno.test("elimination of a narrowed region finds its best values", () => {
  let solved = 0;
  return onTerrains((terrain, seed) => {
    const random = new Random(seed), start = somePoint(terrain, random);
    if (!start) return;
    const regions = new Regions(terrain, random), draft = draftOf(start);
    const order = finish(regions.narrow(regions.grow(terrain.count, true), 2 + random.below(7)));
    const isSolved = finish(new Repairer(terrain).eliminate(draft, order, Infinity));
    assert.equal(draft.cost, isSolved ? leastWithFree(terrain, start, order) : start.cost);
    assert.equal(terrain.costOf(draft.values), draft.cost);
    if (isSolved) solved++;
  }, runs(250)).then(() => assert.ok(solved > 50));
});

Deno.test("crossover beats both parents, and fusion finds the best of all their mixtures", () =>
  onTerrains((terrain, seed) => {
    const random = new Random(seed);
    const first = somePoint(terrain, random), second = somePoint(terrain, random);
    if (!first || !second) return;
    const choices = Array.from(first.values, (a, x) => [...new Set([a, second.values[x]])]);
    const crossed = finish(crossover(terrain, first.values, second.values));
    const fused = finish(fuse(terrain, new Repairer(terrain), first, second));
    assert.ok(crossed.cost <= Math.min(first.cost, second.cost));
    assert.ok(fused.cost <= first.cost);
    assert.equal(terrain.costOf(fused.values), fused.cost);
    if (choices.filter(({ length }) => length > 1).length > 5) return;
    assert.equal(fused.cost, leastAmong(terrain, choices));
  }, runs(400)));

Deno.test("a neighbourhood costs the same in a small problem and in a large one", () => {
  const [small, large] = [30, 30_000].map((length) => {
    const terrain = finish(Terrain.of(chain(length)));
    const draft = draftOf(terrain.pointAt(new Int32Array(length)));
    return [...new Repairer(terrain).search(draft, [10, 11, 12, 13, 14], {})];
  });
  assert.deepEqual(large, small);
});
