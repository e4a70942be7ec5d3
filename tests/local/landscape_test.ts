// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { Landscape } from "../../lib/local/landscape.ts";
import { Moves } from "../../lib/local/moves.ts";
import { functionCost } from "../../lib/model/globals/global.ts";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { runs } from "../support/random_problem.ts";
import { onTerrains } from "./support.ts";

function penalised({ network: { functions, domainSizes, constant, top } }, values) {
  return functions.reduce(
    (sum, f) => sum + Math.min(functionCost(f, domainSizes, values), top),
    constant,
  );
}

Deno.test("moves and trades cost what they were priced at, and the best is kept", () =>
  onTerrains((terrain, seed) => {
    // With larger penalties the sums may round.
    if (terrain.network.top > 2 ** 44) return;
    const random = new Random(seed), landscape = finish(Landscape.of(terrain));
    const moves = new Moves(landscape, random), { values } = landscape;
    const sizes = terrain.network.domainSizes;
    landscape.reset(terrain.assignment((size) => random.below(size)));
    let least = landscape.cost;
    for (let step = 0; step < 40; step++) {
      const x = random.below(terrain.count), y = random.below(terrain.count), { cost } = landscape;
      const trades = values[x] !== values[y] && values[x] < sizes[y] && values[y] < sizes[x];
      const b = trades ? values[y] : moves.otherValue(x);
      const price = trades ? landscape.swapDelta(x, y, Infinity) : moves.price(x, b, Infinity);
      if (trades) assert.equal(landscape.swapDelta(x, y, 0) > 0, price > 0);
      moves.make(x, b, trades ? y : moves.partner);
      assert.equal(landscape.cost, penalised(terrain, values));
      assert.equal(landscape.cost - cost, price);
      landscape.remember();
      least = Math.min(least, landscape.cost);
    }
    assert.equal(landscape.bestCost, least);
    assert.equal(penalised(terrain, landscape.best), least);
  }, runs(600)));
