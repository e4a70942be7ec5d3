// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { verifyFixpoint } from "../../lib/engine/verify.ts";
import { sparseTable } from "../../lib/model/table.ts";
import { finish } from "../../lib/model/task.ts";
import { establishRoot } from "../../lib/preprocess/root.ts";
import { shrink } from "../../lib/preprocess/simplify.ts";
import { asProblem, optimum } from "../support/brute_force.ts";

const dense = (scope, costs) => ({ kind: "dense", scope, costs: Float64Array.from(costs) });
const techniques = (consistency) => ({
  consistency,
  ranked: true,
  deadEnd: "none",
  eliminationDegree: -1,
  derivesEdges: true,
});
const network = (domainSizes, ...functions) => ({
  domainSizes,
  functions,
  constant: 0,
  top: 2 ** 45,
});

function boundAt(consistency, input) {
  const state = finish(establishRoot(input, { techniques: techniques(consistency) }));
  verifyFixpoint(state);
  return state.lowerBound;
}

Deno.test("each consistency proves a bound that the one before cannot", () => {
  const arc = network([2, 2], dense([0, 1], [1, 2, 3, 1]));
  assert.deepEqual([boundAt(0, arc), boundAt(1, arc)], [0, 1]);
  const directional = network(
    [2, 2],
    dense([0], [0, 1]),
    dense([1], [1, 0]),
    dense([0, 1], [0, 1, 1, 0]),
  );
  assert.deepEqual([boundAt(1, directional), boundAt(2, directional)], [0, 1]);
  const existential = network(
    [2, 2, 2],
    dense([0], [1, 0]),
    dense([1], [1, 0]),
    dense([0, 2], [0, 0, 1, 0]),
    dense([1, 2], [0, 0, 0, 1]),
  );
  assert.deepEqual([boundAt(3, existential), boundAt(4, existential)], [0, 1]);
});

Deno.test("a clause moves cost to the bound when each of its literals has a price", () => {
  const clause = sparseTable([0, 1, 2, 3], 0, new Int32Array(4), Float64Array.of(9));
  const input = network(
    [2, 2, 2, 2],
    clause,
    ...[5, 3, 4, 6].map((price, x) => dense([x], [0, price])),
  );
  assert.equal(boundAt(4, input), 3);
});

Deno.test("an existential support takes no cost through a clause that is to be extracted", () => {
  const clause = sparseTable([2, 3, 4], 0, new Int32Array(3), Float64Array.of(9));
  const input = network(
    [2, 2, 2, 2, 2],
    ...[0, 1].map((x) => dense([x], [1, 0])),
    ...[3, 4].map((x) => dense([x], [0, 5])),
    dense([0, 2], [0, 0, 1, 0]),
    dense([1, 2], [0, 0, 0, 1]),
    clause,
  );
  const smaller = finish(shrink(input, { techniques: techniques(4) })).network;
  assert.equal(optimum(asProblem(smaller)), optimum(asProblem(input)));
});
