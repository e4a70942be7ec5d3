// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { formatDecimal } from "../../lib/model/decimal.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { LIMITS } from "../../lib/model/limits.ts";
import { Random } from "../../lib/model/random.ts";
import { optimum } from "../support/brute_force.ts";
import { costsOf, read, SAMPLES } from "./support.ts";

const _ = undefined;
const cfn = (functions, variables = "x [a b]", bound = "<100.0") =>
  `{problem {name p mustbe ${bound}}\nvariables {${variables}}\nfunctions {${functions}}}`;

const MEANINGS = [
  ["a reused table keeps its default", "wcsp", "p 2 2 2 99 2 2 -1 0 3 1 0 1 1 1 50 -1", [
    2n,
    4n,
    4n,
    6n,
  ]],
  ["a repeated variable", "wcsp", "p 1 2 1 99 2 2 0 0 1 2 0 1 7 1 1 4", [1n, 4n]],
  ["a repeated variable, sparse", "wcsp", "p 1 3 1 99 3 3 0 0 0 1 2 0 1 0 7 2 2 2 4", [1n, 1n, 4n]],
  [
    "costs around a vast top",
    "wcsp",
    "p 1 2 1 9007199254740993 2 1 0 9007199254740992 1 1 9007199254740993",
    [9007199254740992n, _],
  ],
  ["a name with spaces", "wcsp", "my problem 1 1 1 9 1 0 4 0", [4n]],
  ["odd clauses", "wcnf", "3 0\n5 2 -2 0\n2 -1 -1 0\n0 1 0\nh 2 0", [_, 3n, _, 5n]],
  ["decimal weights", "wcnf", "p wcnf 2 3 9.5\n0.25 1 0\n9 -1 0\n9.5 2 0", [_, 25n, _, 900n]],
  ["a closing percent sign", "cnf", "p cnf 1 2\n1\n0 -1 0\n%\n0\n", [1n, 1n]],
  ["maximised spins", "qpbo", "-2 -2\n1 2 0.25\n1 1 2", [-25n, -15n, 25n, 15n]],
  ["probabilities below doubles", "uai", "MARKOV 1 3 1 1 0 3 1e-400 1E-401 0", [0n, 23025851n, _]],
  ["logarithms", "LG", "MARKOV 1 3 1 1 0 3 2 -1.5 -inf", [0n, 35000000n, _]],
  ["maximisation", "cfn", cfn("f {scope [x] costs [1.5 -Infinity]}", _, ">0.0"), [-15n, _]],
  [
    "fields in any order",
    "cfn",
    '{"functions":{"f":{"costs":["2 b",1e-1],"defaultcost":"3","scope":["é"]},},"variables":{"\\u00e9":["a","2 b"]},"problem":{"mustbe":"<9.0"}}',
    [30n, 1n],
  ],
  ["a default after the costs", "cfn", cfn("f {scope [x] costs [b 1] defaultcost 2}"), [20n, 10n]],
  ["no field names", "cfn", "{{p <9} [2] {f {[0] 1 [0 3]} {[0] [1 2]}}}", [4n, 3n]],
  ["numbers as values", "cfn", cfn("f {scope [x] defaultcost 0 costs [1 5]}", "x [1 2]"), [
    50n,
    0n,
  ]],
  ["no last bracket", "cfn", cfn("f {scope [] costs [1]}").slice(0, -1), [10n, 10n]],
];

for (const [name, format, text, costs] of MEANINGS) {
  Deno.test(`${format} reads ${name}`, async () =>
    assert.deepEqual(costsOf(await read(format, text)), costs));
}

const FAULTS = [
  ["wcsp", "p 1 2 1 9 2 1 0-1 nosuch", /"nosuch"/],
  ["wcsp", "p 1 2 1 9\n2\n1 0 0 2\n0 1\n", /^in:4: the file ends/],
  ["wcsp", "p 1 2 1 9\r2\r1 0 0 1\r2 1", /^in:4: expected a value index from 0 to 1, found 2/],
  ["wcsp", "p 900000000000 2 0 5", /^in:1: .*limit/],
  ["wcsp", "p 1 2 1 9 2 1 0 0.5 0", /not a whole number/],
  ["wcsp", "p 1 2 1 9 2 1 0 0 -1", /shared table 1 is not defined/],
  ["wcsp", "p 1 2\0", /zero byte/],
  ["wcsp", "p".repeat(100000), /limit/],
  ["uai", "MARKOV 1 2 1 1 0\n2 0.5 -0.5", /^in:2: .*negative/],
  ["uai", "MARKOV 1 2 1 1 0\n2 0.5 NaN", /^in:2: .*NaN/],
  ["uai", "MARKOV 1 2 1 1 0\n3 1 1 1", /^in:2: factor 0 has 3 entries/],
  ["uai", "MARKOV 2 30000 30000 1 2 0 1 900000000 1", /the file ends/],
  ["cnf", "p cnf 2 2\n1 0\n", /^in:2: the file ends where clause 2 of 2/],
  ["cnf", "p cnf 2 1\n3 0", /^in:2: literal 3/],
  ["qpbo", "2 1\n1 2 inf", /^in:2: expected a finite/],
  ["cfn", cfn("f {scope [y] costs [0 1]}"), /^in:3: unknown variable "y"/],
  ["cfn", cfn("f {scope [x] costs [0\n NaN]}"), /^in:4: .*NaN/],
  ["cfn", cfn("f {scope [x] costs [0]}"), /^in:3: the table has 1 costs/],
  ["cfn", cfn("f {scope [x] costs g}"), /unknown function "g"/],
  ["cfn", cfn("", "x 2 x 2"), /^in:2: .*twice/],
  ["cfn", "{functions " + "[".repeat(100), /limit of 64/],
];

Deno.test("a fault is named with its line", async () => {
  for (const [format, text, message] of FAULTS) {
    await assert.rejects(read(format, text), { message });
  }
});

Deno.test("rounding and left-over data get one warning each", async () => {
  const warnings = [];
  await read("cfn", cfn("f {scope [x] costs [0.44 0.11]}") + "\nmore", {
    onWarning: (text) => warnings.push(text),
  });
  assert.equal(warnings.length, 2);
  assert.match(warnings[0], /^in:3: the cost 0.44 is rounded to 0.4/);
  assert.match(warnings[1], /^in:4: .*left over/);
});

Deno.test("options change what a file means", async () => {
  assert.deepEqual(costsOf(await read("qpbo", "2 1 1 2 3", { quadraticMultiplier: 0.5 })), [
    0n,
    0n,
    0n,
    15n,
  ]);
  assert.equal((await read("cfn", cfn("", _, "<1.2"), { precision: 0 })).bound, 2n);
  const noisy = async (seed) => costsOf(await read("uai", SAMPLES.uai, { noise: 0.1, seed }));
  assert.deepEqual(await noisy(1), await noisy(1));
  assert.notDeepEqual(await noisy(1), await noisy(2));
});

Deno.test("a long list of tuples may come in any order", async () => {
  const random = new Random(1), costs = new Map(), lines = [];
  for (let k = 0; k < 30000; k++) {
    const tuple = `${random.below(3000)} ${random.below(100)}`;
    costs.set(tuple, BigInt(k));
    lines.push(`${tuple} ${k}`);
  }
  const problem = await read(
    "wcsp",
    `p 2 3000 1 99999 3000 100 2 0 1 0 30000\n${lines.join("\n")}`,
  );
  for (const [tuple, cost] of costs) {
    assert.equal(evaluate(problem, tuple.split(" ").map(Number)), cost);
  }
});

Deno.test("the examples and limits in docs/formats.md are true", async () => {
  const page = Deno.readTextFileSync(new URL("../../docs/formats.md", import.meta.url));
  const examples = [...page.matchAll(/```(\w+) optimum=(\S+)\n([^`]*)```/g)];
  assert.ok(examples.length >= 5);
  for (const [, format, expected, text] of examples) {
    const problem = await read(format, text), { decimals, energyShift } = problem.scale;
    const cost = formatDecimal(optimum(problem), decimals);
    assert.equal(
      energyShift === undefined ? cost : (Number(cost) + energyShift).toFixed(3),
      expected,
    );
  }
  for (const [what, limit] of Object.entries(LIMITS)) {
    assert.ok(
      page.replace(/ +/g, " ").includes(`| ${what} | ${limit.toLocaleString("en")} |`),
      what,
    );
  }
});

Deno.test("uai and LG numbers mean the same in a plain run and among other spellings", async () => {
  for (const [format, sign] of [["uai", ""], ["LG", "-"]]) {
    const plain = ["0.25", "1", "12.", "0.000125", "0", "3.50"].map((word) => sign + word);
    const other = ["2.5e-1", "1", "1.2E1", ".000125", "0", "35e-1"].map((word) => sign + word);
    const costs = async (words, blank) =>
      (await read(format, `MARKOV 1 6 1 1 0 6\n${words.join(blank)}\n`)).functions[0].costs;
    const expected = await costs(plain, "\t");
    assert.deepEqual(await costs(plain, " \n"), expected);
    assert.deepEqual(await costs(other, " "), expected);
  }
  await assert.rejects(read("uai", "MARKOV 1 3 1 1 0 3\n1\n\n2\n-3\n"), /in:5: .*negative number/);
});
