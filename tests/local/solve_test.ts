// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { generateProblem } from "../../lib/generate/generate.ts";
import { Clusters } from "../../lib/local/clusters.ts";
import { Random } from "../../lib/model/random.ts";
import { OptionError, solve } from "../../mod.ts";
import { scratch, softarc } from "../support/cli.ts";
import { expectOptimum } from "../support/expect_optimum.ts";
import { engineOptions } from "../support/random_options.ts";
import { runs } from "../support/random_problem.ts";
import { anyProblems } from "./support.ts";

const vnsOptions = fc.record({
  vnsStart: fc.integer({ min: -4, max: 2 }),
  minNeighbourhood: fc.integer({ min: 1, max: 5 }),
  neighbourhoodGrowth: fc.integer({ min: 1, max: 4 }),
  minDiscrepancies: fc.integer({ min: 0, max: 3 }),
  discrepancyGrowth: fc.integer({ min: 1, max: 3 }),
  orderHeuristic: fc.integer({ min: 0, max: 7 }),
  mergeRatio: fc.constantFrom(0, 0.7),
  vnsClusters: fc.constant([[0], []]),
  seed: fc.nat(100),
}, { requiredKeys: [] });

Deno.test("neighbourhood search proves the optimum of brute force", () =>
  fc.assert(
    fc.asyncProperty(anyProblems, vnsOptions, engineOptions, async (load, chosen, engine) => {
      await expectOptimum(await load(), { ...engine, ...chosen, vns: true });
    }),
    runs(300),
  ));

const walks = fc.record({
  idWalk: fc.constantFrom(
    "0 1 2 idwa 200",
    "0 5 3 idwb 100 av mc 3 10 1 1",
    "0 1 1 idw 100 cv v 0 5 0",
  ),
  iteratedSearch: fc.constantFrom("1 0 0.3 3 20 30", "2 1 0 2 5 20", "1 2 0.2 5 9 40 0 1 0.5 0.5"),
}, { requiredKeys: [] });

Deno.test("a local search first does not change the optimum", () =>
  fc.assert(
    fc.asyncProperty(anyProblems, walks, async (load, chosen) => {
      await expectOptimum(await load(), chosen);
    }),
    runs(120),
  ));

const PROFILE = "bin-25-5-60-120-1";

Deno.test("a neighbourhood search that is kept from being complete claims no proof", async () => {
  const problem = generateProblem(PROFILE, 1);
  for (const limit of [{ maxNeighbourhood: 6 }, { maxDiscrepancies: 1 }, { restartNodes: 1 }]) {
    const { status, stopReason } = await solve(problem, { vns: true, ...limit });
    assert.deepEqual([status, stopReason], ["feasible", "incomplete"]);
  }
});

Deno.test("a neighbourhood comes from its own cluster first, then from those that overlap it", () => {
  const clusters = new Clusters([[0, 1, 2], [6, 7], [2, 3, 4]], 9, new Random(1));
  const drawn = (size) => clusters.neighbourhood(0, size).sort();
  assert.deepEqual(drawn(3), [0, 1, 2]);
  assert.deepEqual(drawn(5), [0, 1, 2, 3, 4]);
  assert.deepEqual(drawn(9), [0, 1, 2, 3, 4, 5, 6, 7, 8]);
});

Deno.test("bad parameters are named", async () => {
  const problem = generateProblem(PROFILE, 1);
  for (
    const [options, message] of [
      [{ idWalk: "0 1 3 tabu" }, /parameter 4 of ID Walk \(the method\) must be one of idwa/],
      [{ iteratedSearch: "3 0 1.5" }, /\(the strength\) must be a number from 0 to 1, not "1.5"/],
      [{ iteratedSearch: "1 ".repeat(11) }, /has 10 parameters, not 11/],
      [{ vns: true, vnsClusters: [[25]] }, /names variable 25/],
    ]
  ) {
    await assert.rejects(
      solve(problem, options),
      (error) => error instanceof OptionError && message.test(error.message),
    );
  }
});

Deno.test("the command line takes a .dec file, and warns when nothing uses it", async () => {
  using folder = scratch({ "parts.dec": "0 1 2 3 4 5\n5 6 7 8 9\n" });
  const run = (...flags) =>
    softarc(["-random=bin-12-4-60-40-1", "parts.dec", ...flags], { cwd: folder.path });
  const [searched, plain] = await Promise.all([
    run("-vns", "-kmin=2", "-pils=1 0 0.3 2 9 9"),
    run(),
  ]);
  assert.equal(/^Optimum: \d+/m.exec(searched.out)[0], /^Optimum: \d+/m.exec(plain.out)[0]);
  assert.equal(searched.err, "");
  assert.match(plain.err, /no effect without -vns/);
});
