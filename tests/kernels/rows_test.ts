// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ARC, NODE, VARIABLE } from "../../lib/engine/layout.ts";
import {
  columnMinima,
  columnMinimaSimd,
  rowMinima,
  rowMinimaSimd,
} from "../../lib/engine/row_scans.ts";
import { removeValue } from "../../lib/engine/unary.ts";
import { Random } from "../../lib/model/random.ts";
import { finish } from "../../lib/model/task.ts";
import { establishRoot } from "../../lib/preprocess/root.ts";
import { runs } from "../support/random_problem.ts";

const TECHNIQUES = {
  consistency: 4,
  ranked: true,
  deadEnd: "none",
  eliminationDegree: -1,
  simd: false,
};

/** An edge after cost moves and removals, with some of its rows listed. */
const edges = fc.record({
  seed: fc.nat(),
  height: fc.integer({ min: 2, max: 20 }),
  width: fc.integer({ min: 2, max: 45 }),
})
  .map(({ seed, height, width }) => {
    const random = new Random(seed),
      draw = (length, hard) =>
        Float64Array.from({ length }, () => random.next() < hard ? Infinity : random.below(1e12));
    const functions = [
      { kind: "dense", scope: [0, 1], costs: draw(height * width, 0.2) },
      { kind: "dense", scope: [1], costs: draw(width, 0) },
    ];
    const network = { domainSizes: [height, width], functions, constant: 0, top: 1e14 };
    const state = finish(establishRoot(network, { techniques: TECHNIQUES }));
    if (state?.freeCount !== 2) return undefined;
    const { ints } = state, x = state.variable(0), y = state.variable(1);
    for (let b = 0; b < width && ints[y + VARIABLE.SIZE] > 1; b++) {
      if (random.next() < 0.3) removeValue(state, y, b);
    }
    const live = (
      v,
    ) => [
      ...ints.subarray(
        ints[v + VARIABLE.VALUES],
        ints[v + VARIABLE.VALUES] + ints[v + VARIABLE.SIZE],
      ),
    ];
    const rows = random.shuffle(live(x)).slice(random.below(ints[x + VARIABLE.SIZE]));
    ints.set(rows, state.rows);
    return { state, arc: ints[x + VARIABLE.ARCS + NODE.NEXT], rows, columns: live(y), random };
  }).filter(Boolean);

Deno.test("the SIMD row minima are those of the TypeScript twin, with hints that reach them", () =>
  fc.assert(
    fc.property(edges, fc.boolean(), ({ state, arc, rows }, full) => {
      const { ints, costs } = state, y = ints[arc + ARC.TO];
      const minima = () => rows.map((_, k) => costs[state.minima + k]);
      rowMinima(state, arc, rows.length, full);
      const expected = minima();
      costs.fill(-1, state.minima, state.minima + rows.length);
      for (const a of rows) ints[ints[arc + ARC.HINTS] + a] = -1;
      rowMinimaSimd(state, arc, rows.length, full);
      assert.deepEqual(minima(), expected);
      rows.forEach((a, k) => {
        const b = ints[ints[arc + ARC.HINTS] + a], unary = costs[ints[y + VARIABLE.UNARY] + b];
        const cost = costs[ints[arc + ARC.TABLE] + a * ints[y + VARIABLE.CAPACITY] + b] -
          costs[ints[ints[arc + NODE.TWIN] + ARC.DELTA] + b];
        assert.equal(cost + (full || unary === Infinity ? unary : 0), expected[k]);
      });
    }),
    runs(300),
  ));

Deno.test("the SIMD column minima are those of the TypeScript twin", () =>
  fc.assert(
    fc.property(edges, ({ state, arc, rows, columns, random }) => {
      const results = () => columns.map((b) => state.costs[state.weights + b]);
      rows.forEach((_, k) => state.costs[state.minima + k] = random.below(2e12) - 1e12);
      columnMinima(state, arc, rows.length);
      const expected = results();
      for (const b of columns) state.costs[state.weights + b] = -1;
      columnMinimaSimd(state, arc, rows.length);
      assert.deepEqual(results(), expected);
    }),
    runs(300),
  ));
