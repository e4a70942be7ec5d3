// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { clusterTreeFromOrder } from "../../../lib/decomposition/cluster_tree.ts";
import { eliminationOrder } from "../../../lib/decomposition/orders.ts";
import { importGlobals } from "../../../lib/engine/globals.ts";
import { COST_CELL, VARIABLE } from "../../../lib/engine/layout.ts";
import { propagateFully } from "../../../lib/engine/propagate.ts";
import { isLive, keepRange } from "../../../lib/engine/unary.ts";
import { functionCost } from "../../../lib/model/globals/global.ts";
import { Random } from "../../../lib/model/random.ts";
import { finish } from "../../../lib/model/task.ts";
import { normalize } from "../../../lib/preprocess/normalize.ts";
import { establishRoot } from "../../../lib/preprocess/root.ts";
import { tidy } from "../../../lib/preprocess/simplify.ts";
import { Ledger } from "../../../lib/search/btd/ledger.ts";
import { Subtrees } from "../../../lib/search/btd/subtrees.ts";
import { runs } from "../../support/random_problem.ts";
import { smallTrees } from "../../support/random_structure.ts";

await importGlobals();

Deno.test("what has left a subtree, plus what it still gives, is its cost in the network", () => {
  let checked = 0;
  fc.assert(
    fc.property(
      smallTrees,
      fc.integer({ min: 0, max: 4 }),
      fc.nat(),
      ({ problem }, consistency, seed) => {
        const network = finish(tidy(finish(normalize({ ...problem, bound: undefined })).network));
        const random = new Random(seed), sizes = network.domainSizes;
        const tree = finish(
          clusterTreeFromOrder(network, finish(eliminationOrder(network, "minimum-fill"))),
        );
        const techniques = {
          consistency,
          deadEnd: "none",
          eliminationDegree: -1,
          derivesEdges: false,
        };
        const state = finish(
          establishRoot(network, { techniques, order: random.shuffle([...sizes.keys()]) }),
        );
        if (!state) return;
        sizes.forEach((_, x) => state.ints[state.variable(x) + VARIABLE.CEILING] = COST_CELL.NEVER);
        const subtrees = new Subtrees(tree),
          ledger = finish(Ledger.of(state, network, subtrees)),
          values = [];
        const assign = (x) => {
          const handle = state.variable(x);
          values[x] = random.shuffle([...Array(sizes[x]).keys()]).find((a) =>
            isLive(state, handle, a)
          );
          return keepRange(state, handle, values[x], values[x]) && finish(propagateFully(state));
        };

        const c = random.below(tree.clusters.length), inner = [...subtrees.variables(c)];
        if (
          !random.shuffle([...sizes.keys()].filter((x) => !inner.includes(x))).every(assign)
        ) return;
        const moved = ledger.movedOut(c), before = state.lowerBound;
        if (!inner.every(assign)) return;
        const cost = network.functions.filter(({ scope }) => scope.some((x) => inner.includes(x)))
          .reduce((sum, f) => sum + functionCost(f, sizes, values), c === 0 ? network.constant : 0);
        assert.equal(moved + state.lowerBound - before, cost);
        checked++;
      },
    ),
    runs(500),
  );
  assert.ok(checked > 250);
});
