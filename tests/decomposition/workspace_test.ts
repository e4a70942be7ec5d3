// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { choiceAt, choicesFor } from "../../lib/decomposition/choices.ts";
import { cellOf, factorAt, roomFor } from "../../lib/decomposition/factor.ts";
import { softMinimum } from "../../lib/decomposition/partition.ts";
import {
  firstFreeCell,
  memoryFor,
  SATURATED,
  Workspace,
} from "../../lib/decomposition/workspace.ts";
import { Random } from "../../lib/model/random.ts";
import { stridesOf, tupleCount } from "../../lib/model/table.ts";
import { finish } from "../../lib/model/task.ts";
import { assignments } from "../support/brute_force.ts";
import { runs } from "../support/random_problem.ts";

/** The kernel's twin: the same job a cell at a time. Every variable is kept or eliminated. */
function contractPlainly(cells, sizes, inputs, output, temperature) {
  const costs = new Float64Array(tupleCount(output.scope, sizes)).fill(Infinity), choices = [];
  for (const values of assignments(sizes)) {
    const sum = inputs.reduce((sum, input) => sum + cells[cellOf(input, values)], 0);
    const cell = cellOf(output, values) - output.start;
    if (sum < costs[cell]) choices[cell] = values[0];
    costs[cell] = temperature
      ? softMinimum(costs[cell], sum, temperature)
      : Math.min(costs[cell], sum);
  }
  return { costs, choices };
}

function randomJob(seed, keep, cellBytes = 8) {
  const random = new Random(seed), sizes = [], largest = [2, 3, 7, 70, 5000][random.below(5)];
  for (let room = 2 ** (2 + random.below(15)); room >= 2; room /= sizes.at(-1)) {
    sizes.push(2 + random.below(Math.floor(Math.min(largest, room)) - 1));
  }
  const workspace = new Workspace(sizes, memoryFor(1 << 21), 8, cellBytes),
    variables = [...sizes.keys()];
  const unit = cellBytes === 4 && seed % 3 > 0 ? 2 ** (21 + 2 * (seed % 3)) : 1;
  const [least, most] = cellBytes === 4 ? [0, SATURATED] : [-10, Infinity];
  let free = firstFreeCell(8, cellBytes);
  const inputs = Array.from({ length: random.below(9) }, () => {
    const share = random.next() * 1.3, scope = variables.filter(() => random.next() < share);
    const stored = random.next() < 0.3 ? random.shuffle([...scope]) : scope;
    const strides = scope.map((x) => stridesOf(stored, sizes)[stored.indexOf(x)]), start = free;
    for (let left = tupleCount(scope, sizes); left > 0; left--) {
      workspace.costs[free++] = random.next() < 0.05 ? most : least + unit * random.below(60);
    }
    return { scope, strides, start };
  });
  const share = random.next(), kept = variables.filter((x) => keep(x, random.next() < share));
  const eliminated = variables.filter((x) => !kept.includes(x));
  return { workspace, sizes, inputs, eliminated, output: factorAt(free, kept, sizes) };
}

Deno.test("the kernel agrees with its twin on minima and soft minima", () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(0, 0, 0.3, 1, 40), (seed, temperature) => {
      const { workspace, sizes, inputs, output, eliminated } = randomJob(seed, (_, drawn) => drawn);
      const { costs } = contractPlainly(workspace.cells, sizes, inputs, output, temperature);
      finish(workspace.contract(inputs, output, eliminated, temperature));
      const tolerance = temperature && 1e-13 * (temperature + 1) * tupleCount(eliminated, sizes);
      costs.forEach((cost, cell) => {
        const found = workspace.cells[output.start + cell];
        assert.ok(found === cost || Math.abs(found - cost) <= tolerance, `${found} for ${cost}`);
      });
    }),
    runs(300),
  );
});

Deno.test("the recorded choice is the first value that gives the minimum", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { workspace, sizes, inputs, output } = randomJob(seed, (x) => x > 0);
      const { choices } = contractPlainly(workspace.cells, sizes, inputs, output, 0);
      const bits = output.start + roomFor(output.scope, sizes);
      finish(workspace.contract(inputs, output, [0], 0, bits));
      const shape = choicesFor(output.scope, sizes[0], sizes, inputs.length);
      choices.forEach((value, cell) => {
        assert.equal(choiceAt(shape, workspace.bytes, bits, cell), value);
      });
    }),
    runs(100),
  );
});

Deno.test("so it is in narrow cells, where sums saturate", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { workspace, sizes, inputs, output } = randomJob(seed, (x) => x > 0, 4);
      const { costs, choices } = contractPlainly(workspace.costs, sizes, inputs, output, 0);
      const bits = output.start + roomFor(output.scope, sizes);
      finish(workspace.contract(inputs, output, [0], 0, bits));
      const shape = choicesFor(output.scope, sizes[0], sizes, inputs.length);
      costs.forEach((cost, cell) => {
        assert.equal(workspace.costs[output.start + cell], Math.min(cost, SATURATED));
        if (cost < SATURATED) {
          assert.equal(choiceAt(shape, workspace.bytes, bits, cell), choices[cell]);
        }
      });
    }),
    runs(300),
  );
});

Deno.test("the soft minimum is within 1e-13 at every distance", () => {
  const count = 60_000, sizes = [2, count], workspace = new Workspace(sizes, memoryFor(1 << 20), 1);
  const input = factorAt(firstFreeCell(1), [0, 1], sizes);
  const output = factorAt(input.start + 2 * count, [1], sizes);
  for (let i = 0; i < count; i++) workspace.cells[input.start + i] = i / 1000;
  finish(workspace.contract([input], output, [0], 1));
  for (let i = 0; i < count; i++) {
    assert.ok(Math.abs(workspace.cells[output.start + i] - softMinimum(0, i / 1000, 1)) < 5e-14);
  }
});
