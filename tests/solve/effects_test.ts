// @ts-nocheck: tests have no types
// No option is accepted and ignored: each changes the search, and none changes the optimum.
import assert from "node:assert/strict";
import { parseCommand } from "../../lib/cli/parse.ts";
import { generateProblem } from "../../lib/generate/generate.ts";
import { solve } from "../../mod.ts";

const PROBLEMS = {
  binary: generateProblem("bin-9-14-70-26-1", 1),
  harder: generateProblem("bin-16-6-70-90-1", 1),
  sparse: generateProblem("vertexcover-70-2-25-220-100-1", 1),
  ternary: generateProblem("tern-22-3-50-12-22-2", 1),
};

async function outcome(problem, flags) {
  const { solve: options } = parseCommand(["-k=4", ...flags.split(" ").filter(Boolean)]);
  let root;
  const onEvent = (event) => root = event.type === "preprocessed" ? event : root;
  const { solution, statistics } = await solve(PROBLEMS[problem], { ...options, onEvent });
  return { optimum: solution.cost.text, search: { statistics, root } };
}

for (
  const [problem, flag, beside = ""] of [
    ...[
      "-k=0",
      "-k=1",
      "-k=2",
      "-k=3",
      "-o:",
      "-hbfs:",
      "-hbfs=1",
      "-hbfsmax=90",
      "-open=2",
      "-l",
      "-L",
      "-b:",
      "-d:",
      "-d=2",
      "-svo",
      "-c:",
      "-q:",
      "-m=1",
      "-var=2",
      "-solr:",
      "-sortd",
      "-sortc=1",
      "-sortc=3",
      "-sortc=6",
      "-sortc=-2",
    ]
      .map((flag) => ["binary", flag]),
    ["binary", "-m=2", "-m=1"],
    ["harder", "-hbfsmin=0", "-hbfsmin=30 -hbfsmax=30"],
    ["binary", "-dee=3", "-dee=2"],
    ["sparse", "-dee:"],
    ["sparse", "-dee=4"],
    ["sparse", "-e:"],
    ["sparse", "-e=1"],
    ["sparse", "-nopre"],
    ["ternary", "-e=2"],
    ["ternary", "-n"],
    ["ternary", "-dec:"],
  ]
) {
  Deno.test(`${flag} changes the search`, async () => {
    const without = await outcome(problem, beside),
      given = await outcome(problem, `${beside} ${flag}`);
    assert.equal(given.optimum, without.optimum);
    assert.notDeepEqual(given.search, without.search);
  });
}
