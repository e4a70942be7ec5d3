// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { readClusters, readCover, readOrder, readSolution } from "../../lib/formats/side_files.ts";
import { InputError } from "../../lib/model/errors.ts";
import { tupleCount } from "../../lib/model/table.ts";
import { example } from "../support/cli.ts";
import { runs } from "../support/random_problem.ts";
import { bytesOf, read, SAMPLES } from "./support.ts";

const WORDS = [
  "",
  "0",
  "1",
  "2",
  "-1",
  "-2",
  "7",
  "0.5",
  "1e400",
  "-inf",
  "inf",
  "NaN",
  "99999999999999999999",
  "4294967296",
  "[",
  "}",
  '"',
  "\\",
  "#",
  "\n",
  "\0",
  "h",
  "é",
  "defaultcost",
];

const edits = fc.array(
  fc.tuple(
    fc.nat(),
    fc.constantFrom("replace", "insert", "copy", "cut"),
    fc.constantFrom(...WORDS),
  ),
  { minLength: 1, maxLength: 3 },
);

function mutate(text, changes) {
  const words = text.split(/(\s+|[,:[\]{}"])/).filter(Boolean);
  for (const [place, kind, word] of changes) {
    const at = place % (words.length || 1);
    if (kind === "cut") words.length = at;
    else {words.splice(
        at,
        kind === "insert" ? 0 : 1,
        kind === "copy" ? words[(place >> 8) % words.length] : word,
      );}
  }
  return bytesOf(words.join(""));
}

function checkProblem({ domainSizes, functions }) {
  for (const table of functions) {
    const { scope, costs, tuples } = table;
    assert.equal(new Set(scope).size, scope.length);
    assert.ok(scope.every((x) => domainSizes[x] >= 1));
    if (table.kind === "global") continue;
    assert.ok(
      [...costs, table.defaultCost ?? 0].every((cost) =>
        Number.isInteger(cost) || cost === Infinity
      ),
    );
    if (table.kind === "dense") assert.equal(costs.length, tupleCount(scope, domainSizes));
    else {
      assert.equal(tuples.length, costs.length * scope.length);
      assert.ok(
        tuples.every((value, k) => value >= 0 && value < domainSizes[scope[k % scope.length]]),
      );
    }
  }
}

function fuzz(name, text, run) {
  Deno.test(`a mutated ${name} file gives an answer or a clean error`, () =>
    fc.assert(
      fc.asyncProperty(edits, (changes) =>
        run(mutate(text, changes)).catch((error) => {
          if (!(error instanceof InputError)) throw error;
          assert.match(error.message, /^\w+:[1-9]\d*: .+$/);
        })),
      runs(600),
    ));
}

const MORE = [
  ...["workshop.xml", "meeting.xml", "herd.pre", "orbit.bep"].map((
    name,
  ) => [name.split(".")[1], Deno.readTextFileSync(example(name))]),
  ["LG", SAMPLES.uai],
  ["cnf", "p cnf 3 2\n1 -2 0\n2 3 0\n"],
  ["wcnf", "h 1 2 0\n0.5 -1 0\n3 2 -2 0\n"],
  ["wcsp", "p 2 2 3 9\n2 2\n-2 0 1 0 1\n1 1 3\n2 1 0 0 -1\n0 1 0\n"],
  [
    "cfn",
    "{functions {f {costs g scope [1 0]} g {costs [a 1 2.5] defaultcost 1 scope [x y]}} problem {p >-9.0} variables {x [a b] y 2}}",
  ],
];
for (const [format, text] of [...Object.entries(SAMPLES), ...MORE]) {
  fuzz(format, text, (bytes) => read(format, bytes).then(checkProblem));
}

const problem = await read("uai", SAMPLES.uai);
fuzz("evid", "2 3 1 4 1", (evidence) => read("uai", SAMPLES.uai, { evidence }).then(checkProblem));
for (
  const [name, reader, text] of [
    ["sol", readSolution, "0 1 2 0 1\nx0=1 x1=0 x2=2 x3=0 x4=1"],
    ["order", readOrder, "4 3 2 1 0"],
    ["cov", readCover, "0 -1 0 1 2\n1 0 2 3 4"],
    ["dec", readClusters, "0 1 2\n2 3 4"],
  ]
) fuzz(name, text, (bytes) => reader(bytes, problem).then((items) => assert.ok(items.length > 0)));
