// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { Frontier } from "../../lib/parallel/frontier.ts";

const OPTIONS = {
  maxBacktracks: 1000,
  minReplay: 0.05,
  maxReplay: 0.1,
  maxOpen: Infinity,
  maxBytes: Infinity,
};
/** Two subtrees under one decision, with the bounds 5 and 7. */
const TWO_OPEN = [0, 3, 5, 0, 0, 0, 0, 3, 7, 0, 1, 0];

Deno.test("a node counts in the bound while it is lent, and comes back when recalled", () => {
  const frontier = new Frontier(2, OPTIONS);
  frontier.lend(0, 100);
  frontier.settle(0, TWO_OPEN);
  assert.deepEqual(frontier.lend(1, 100).prefix, [0, 0, 0]);
  assert.equal(frontier.leastBound, 5);
  frontier.recall(1);
  assert.deepEqual(frontier.lend(0, 100).prefix, [0, 0, 0]);
  assert.equal(frontier.lend(0, 7), undefined);
});

Deno.test("work that is reported in mid-dive keeps dives from growing", () => {
  const frontier = new Frontier(1, OPTIONS);
  for (let dive = 0; dive < 10; dive++) {
    assert.equal(frontier.lend(0, 100).backtracks, 1);
    frontier.count({ nodes: 1000, backtracks: 1, ticks: 1e6 });
    frontier.count({ nodes: 1, backtracks: 0, ticks: 0 });
    frontier.settle(0, TWO_OPEN);
  }
});
