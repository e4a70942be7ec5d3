// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Annealer } from "../../lib/decomposition/annealing.ts";
import { clusterTreeFromOrder } from "../../lib/decomposition/cluster_tree.ts";
import { primalGraph, scopesOf } from "../../lib/decomposition/graph.ts";
import { measureOrder, OrderSearch } from "../../lib/decomposition/order_search.ts";
import { eliminationOrder, ORDER_HEURISTICS } from "../../lib/decomposition/orders.ts";
import { orderByDegree } from "../../lib/decomposition/quick_order.ts";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { runs } from "../support/random_problem.ts";
import { orderedNetworks, pairwise, shuffledGrid } from "./support.ts";

const widthOf = (network, heuristic) =>
  finish(clusterTreeFromOrder(network, finish(eliminationOrder(network, heuristic)))).width;

function randomGraph(count, edges, seed) {
  const random = new Random(seed);
  const pairs = Array.from({ length: edges }, () => [random.below(count), random.below(count)]);
  return pairwise(Array(count).fill(2), pairs.filter(([a, b]) => a !== b), random);
}

Deno.test("every heuristic lists each variable once", () => {
  fc.assert(
    fc.property(orderedNetworks, fc.constantFrom(...ORDER_HEURISTICS), ({ network }, heuristic) => {
      const order = finish(eliminationOrder(network, heuristic));
      assert.deepEqual([...order.toSorted()], [...network.domainSizes.keys()]);
    }),
    runs(300),
  );
});

Deno.test("the greedy orders always take a vertex of least fill, or of least degree", () => {
  fc.assert(
    fc.property(fc.nat(), fc.boolean(), (seed, byFill) => {
      const network = randomGraph(25, 60, seed);
      const graph = new Map(network.domainSizes.map((_, x) => [x, new Set()]));
      const join = (a, b) => a !== b && graph.get(a).add(b) && graph.get(b).add(a);
      for (const { scope } of network.functions) join(...scope);
      const pairs = (x) => [...graph.get(x)].flatMap((a) => [...graph.get(x)].map((b) => [a, b]));
      const fill = (x) => pairs(x).filter(([a, b]) => a < b && !graph.get(a).has(b)).length;
      const score = byFill ? fill : (x) => graph.get(x).size;
      for (
        const x of finish(eliminationOrder(network, byFill ? "minimum-fill" : "minimum-degree"))
      ) {
        assert.equal(score(x), Math.min(...graph.keys().map(score)));
        for (const pair of pairs(x)) join(...pair);
        for (const y of graph.get(x)) graph.get(y).delete(x);
        graph.delete(x);
      }
    }),
    runs(40),
  );
});

Deno.test("the structural heuristics find that a large tree with a hub has width 1", () => {
  const random = new Random(3), count = 10_000;
  const pairs = Array.from(
    { length: count - 1 },
    (_, x) => [x + 1, x % 2 ? 0 : random.below(x + 1)],
  );
  const network = pairwise(Array(count).fill(2), pairs, random);
  for (const heuristic of ORDER_HEURISTICS.slice(0, 5)) {
    assert.equal(widthOf(network, heuristic), 1);
  }
  assert.ok(widthOf(network, "approximate-degree") <= 2);
});

Deno.test("approximate degrees give about the width that exact ones do", () => {
  const network = randomGraph(300, 600, 1);
  assert.ok(widthOf(network, "approximate-degree") <= 1.2 * widthOf(network, "minimum-degree"));
});

Deno.test("the file order and the order of names are eliminated backwards", () => {
  const network = pairwise([2, 2, 2], [], new Random(0));
  assert.deepEqual([...finish(eliminationOrder(network, "file"))], [2, 1, 0]);
  assert.deepEqual([...finish(eliminationOrder(network, "names", ["b", "c", "a"]))], [1, 0, 2]);
});

Deno.test("the spanning tree leaves out the loosest function of a cycle", () => {
  const network = pairwise([2, 2, 2, 2], [[0, 1], [1, 2], [2, 3], [3, 0]], new Random(0));
  network.functions[0].costs.fill(0);
  assert.deepEqual([...finish(eliminationOrder(network, "spanning-tree"))], [1, 2, 3, 0]);
});

Deno.test("the search finds width 20 on a shuffled 20 by 20 grid", () => {
  for (const seed of [1, 2, 3]) {
    const network = shuffledGrid(20, 20, seed);
    const { order, totalCells } = finish(new OrderSearch(network, seed).improve(1e8, 4));
    const measure = finish(measureOrder(network, order));
    assert.equal(measure.width, 20);
    assert.equal(measure.largestTable, 2 ** 20);
    assert.equal(measure.totalCells, totalCells);
    assert.ok(measure.peakBytes < 8 * 8 * 2 ** 20);
  }
});

Deno.test("its first order is good on a long grid, of which annealing moves only a piece", () => {
  for (const length of [150, 500]) {
    const { totalCells } = finish(new OrderSearch(shuffledGrid(12, length, 1)).improve(0));
    assert.ok(totalCells < 12 * length * 2 ** 15);
  }
});

Deno.test("the search is repeatable, and gives up at once on a wide graph", () => {
  const orders = [0, 0].map(() => finish(new OrderSearch(randomGraph(80, 250, 2), 7).improve(3e6)));
  assert.deepEqual(orders[0], orders[1]);
  const search = new OrderSearch(randomGraph(2000, 80_000, 2), 0, 2 ** 30);
  assert.equal(finish(search.improve(0)), undefined);
});

Deno.test("annealing keeps count of the tuples of its order, on a whole tree or on a piece", () => {
  const shapes = fc.constantFrom([30, 60], [300, 420], [511, 700], [512, 700], [1500, 1500]);
  fc.assert(
    fc.property(fc.nat(), shapes, fc.boolean(), (seed, [count, edges], isBanded) => {
      const random = new Random(seed), { functions } = randomGraph(count, edges, seed);
      const domainSizes = Array.from({ length: count }, () => 2 + random.below(2));
      const near = ([a, b]) => [a, (a + 1 + b % 9) % count];
      const structure = {
        domainSizes,
        functions: isBanded ? functions.map(({ scope }) => ({ scope: near(scope) })) : functions,
      };
      const annealer = new Annealer(structure, random);
      let order = finish(eliminationOrder(structure, isBanded ? "file" : "minimum-degree"));
      for (const coldness of [1, 3, 8]) {
        assert.ok(finish(annealer.take(order)) > 0);
        annealer.shake(coldness, 1e5);
        order = annealer.order();
        assert.deepEqual([...order.toSorted()], [...domainSizes.keys()]);
        const measured = finish(measureOrder(structure, order)).totalCells;
        assert.ok(Math.abs(annealer.load().cells / measured - 1) < 1e-9);
      }
    }),
    runs(25),
  );
});

Deno.test("the search does far better than minimum fill on an irregular graph", () => {
  const network = randomGraph(600, 680, 5);
  const greedy = finish(measureOrder(network, finish(eliminationOrder(network, "minimum-fill"))));
  assert.ok(finish(new OrderSearch(network).improve(1 << 23)).totalCells < greedy.totalCells / 4);
});

Deno.test("the quick estimate is never below the cost of its order, hubs or not", () => {
  fc.assert(
    fc.property(fc.nat(), fc.nat(3), (seed, hubs) => {
      const { domainSizes, functions } = randomGraph(400, 450, seed);
      const spokes = Array.from(
        { length: 300 * hubs },
        (_, i) => ({ scope: [i % hubs, 3 + i % 397] }),
      );
      const structure = { domainSizes, functions: [...functions, ...spokes] };
      const roughly = (maxCells) =>
        finish(orderByDegree(finish(primalGraph(400, scopesOf(structure))), domainSizes, maxCells));
      const { order, load: { cells: totalCells } } = roughly(Infinity);
      assert.deepEqual([...order.toSorted()], [...domainSizes.keys()]);
      const measured = finish(measureOrder(structure, order)).totalCells;
      assert.ok(measured <= totalCells && totalCells <= measured + 500);
      assert.equal(roughly(totalCells - 1), undefined);
    }),
    runs(20),
  );
});

Deno.test("a scope too long to join in pairs still lies in one cluster", () => {
  const scope = [...Array(6000).keys()];
  const network = { domainSizes: scope.map(() => 2), functions: [{ scope }] };
  assert.equal(widthOf(network, "minimum-fill"), 5999);
});
