// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { ProblemBuilder } from "../../lib/model/builder.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { KEYWORDS } from "../../lib/model/keywords/keywords.ts";
import { solve } from "../../lib/solve/solve.ts";
import { read } from "./support.ts";

const TUPLES = ["0000", "0001", "0011", "0123", "1111", "3333", "1001", "2233"];
const BOUNDS = "2 0 0 1 1 2 3", ALTERNATING = "2 1 0 1 0 2 0 0 1 1 1 0";

/** What each of `TUPLES` costs, with x for forbidden. toulbar2 1.1.1 agrees on the types that it has. */
const MEANINGS = {
  "salldiff var 1": "3 2 2 0 3 3 2 2",
  "salldiff dec 1": "6 3 2 0 6 6 2 2",
  "walldiff hard 1": "1 1 2 0 1 1 2 2",
  "walldiff quad 1": "9 4 2 0 9 9 2 2",
  [`wgcc hard 1 ${BOUNDS}`]: "2 2 1 1 1 1 1 1",
  [`wgcc quad 1 ${BOUNDS}`]: "13 5 1 1 1 4 1 4",
  [`sgcc var 1 ${BOUNDS}`]: "3 2 1 1 1 2 1 2",
  [`sgccdp var 1 ${BOUNDS}`]: "5 3 1 1 1 2 1 2",
  "sgcc wdec 7 2 0 0 1 1 10 1 2 3 100 1000": "230 120 10 100 1000 200 10 200",
  "ssame 1 2 2 0 1 2 3": "0 1 2 2 0 0 0 2",
  "wsame hard 1": "0 2 2 4 0 0 0 2",
  "wsame quad 1": "0 2 8 4 0 0 0 8",
  [`wsamegcc lin 1 ${BOUNDS}`]: "6 6 7 7 0 4 2 8",
  "wsum lin 1 < 4": "0 0 0 3 1 9 0 7",
  "wsum lin 1 != 4": "0 0 0 0 1 0 0 0",
  "wvarsum lin 1 >": "1 2 1 1 0 0 1 0",
  "woverlap lin 1 < 1": "0 0 0 0 2 2 0 0",
  "samong var 1 2 3 1 0": "1 0 0 1 2 2 0 2",
  "MST": "0 0 0 x 0 0 x 0",
  "smaxdp 5 2 0 0 9 1 0 1": "9 9 9 9 5 5 5 5",
  [`sregular var 1 ${ALTERNATING}`]: "2 1 2 2 2 4 2 4",
  "sregular edit 1 5 1 0 1 4 4 0 1 1 1 2 2 2 3 3 3 0 4": "3 4 4 2 3 3 3 2",
  "sgrammar weight 7 2 2 0 3 2 0 0 1 2 0 1 10 3 0 0 0 100": "304 313 322 x 340 x 322 x",
  "wvaramong hard 5 1 1": "0 5 0 5 5 5 0 5",
  "wdiverse 3 0 0 1 1": "x x x 0 x 0 x 0",
  "alldiff 1 0 0": "0 0 x 0 x x x x",
  "alldiff 0": "x x x 0 x x x x",
  "gcc 2 0 1 2 3 0 0 0": "x x 0 x x x 0 x",
  "clique 1 1 1 1 1 1 3 1 3": "0 0 0 x x x 0 x",
  "knapsackv 3 3 0 0 2 3 1 1 3 3 4": "x 0 0 0 x 0 x 0",
  "knapsackp 3 1 0 2 0 0 2 1 1 3 4": "x 0 0 0 x 0 x 0",
  "linear quad 2 -inf 1 2 0 0 2 3 3 4": "2 2 2 50 0 18 0 18",
  "wcsp 2 4 0 0 inner 4 4 2 9 4 4 4 4 1 0 0 1 0 2 1 3 0 2 1 1 3 2": "0 0 0 x x 0 x 0",
};

function wcspWith(text) {
  return `p 4 4 1 9999\n4 4 4 4\n4 0 1 2 3 -1 ${text}\n`;
}

Deno.test("each keyword has its documented meaning", async () => {
  for (const [text, expected] of Object.entries(MEANINGS)) {
    const problem = await read(wcspWith(text), "wcsp");
    const costs = TUPLES.map((tuple) => evaluate(problem, [...tuple].map(Number)) ?? "x");
    assert.equal(costs.join(" "), expected, text);
  }
});

Deno.test("a transition to a state past the last one carries into its value, with a warning", async () => {
  const warnings = [], onWarning = (text) => warnings.push(text);
  const problem = await read(wcspWith("wregular 2 1 0 0 1 0 0 1 0 0 4 1"), "wcsp", { onWarning });
  assert.deepEqual([evaluate(problem, [2, 2, 2, 2]), evaluate(problem, [0, 0, 0, 0])], [
    4n,
    undefined,
  ]);
  assert.match(warnings.join(), /in\.wcsp:3: wregular has no state 4/);
});

Deno.test("knapsackc enforces its at-most-one constraints", async () => {
  const problem = await read(
    "p 3 2 1 9\n2 2 2\n3 0 1 2 -1 knapsackc 2 1 1 1 1 2 0 1 2 1\n",
    "wcsp",
  );
  const costs = [[1, 1, 0], [1, 0, 1], [0, 1, 0]].map((values) => evaluate(problem, values));
  assert.deepEqual(costs, [0n, undefined, undefined]);
});

Deno.test("docs/functions.md names every keyword and parameter", () => {
  const text = Deno.readTextFileSync(new URL("../../docs/functions.md", import.meta.url));
  for (const [type, { fields }] of KEYWORDS) {
    const row = text.split("\n").find((line) => line.split("|")[1]?.includes(`\`${type}\``));
    for (const [name] of [[type], ...fields]) assert.ok(row?.includes(name), `${type} ${name}`);
  }
});

Deno.test("bad parameters in a wcsp file get a line and a cause", async () => {
  const CAUSES = {
    "nothing 1": /unknown type of global cost function "nothing"/,
    "constructor": /unknown type/,
    "salldiff best 1": /salldiff: expected var or dec or decbi in "metric", found "best"/,
    "salldiff var -1": /cannot be negative/,
    "salldiff var": /the file ends where "cost" of salldiff should be/,
    "sgcc var 1 1 0 3 2": /lower bound above its upper bound/,
    "sgcc var 1 2 0 0 1 0 0 1": /bounds twice/,
    "ssame 1 1 2 0 1 2": /same length/,
    "wregular 1 1 5 0 0 0": /from 0 to 0 in "starts", found "5"/,
    "knapsack 1 1 1 1 1": /two values at most/,
    "knapsackv 1 1 7 0 1": /a variable of the scope/,
    "knapsackv 1 1 0 0 1e17": /limit of 2\^52/,
    "knapsackv 1 99999999 0 0 1": /the file ends/,
    ">= 0 0": /must have two variables/,
    "alldiff 0 1 0 5": /"deltacosts" other than 0/,
    "wcsp 0 1 0 0 inner 1 2 0 9 2": /the variables of the scope/,
  };
  for (const [text, cause] of Object.entries(CAUSES)) {
    await assert.rejects(read(wcspWith(text), "wcsp"), ({ message }) => {
      assert.match(message, /^in\.wcsp:3: /);
      assert.match(message, cause);
      return true;
    });
  }
});

function cfnWith(fields, mustbe = "<100.0") {
  return `{problem: {name: p, mustbe: "${mustbe}"}, variables: {a: [u, v], b: [u, v], c: 2},
    functions: {f: {scope: [a, b, c], ${fields}}}}`;
}

Deno.test("cfn parameters come by name in any order, or bare in order", async () => {
  for (
    const params of ["{metric: var, cost: 1.5}", '{"cost": 1.5, "metric": "var"}', "[var 1.5]"]
  ) {
    const problem = await read(cfnWith(`params: ${params}, type: salldiff`), "cfn");
    assert.equal(evaluate(problem, [0, 0, 0]), 30n);
  }
  const named = "type: knapsackv, params: {capacity: 2, weightedvalues: [[a v 1] [2 0 1]]}";
  assert.equal(evaluate(await read(cfnWith(named), "cfn"), [1, 0, 0]), 0n);
});

Deno.test("in cfn, a cost that reaches a huge bound forbids", async () => {
  const fields = "type: salldiff, params: {metric: dec, cost: 1e17}";
  assert.equal((await solve(await read(cfnWith(fields, "<1e17"), "cfn"))).status, "infeasible");
  await assert.rejects(read(cfnWith(fields, "<1e18"), "cfn"), /in\.cfn:2: .*limit/);
});

Deno.test("bad parameters in a cfn file get a line and a cause", async () => {
  const CAUSES = {
    "type: salldiff": /"metric" is missing/,
    "type: salldiff, params: {metric: var, price: 1}":
      /unexpected "price": the parameters are metric, cost/,
    "type: salldiff, params: {metric: var, cost: [1]}": /expected a cost in "cost", found a list/,
    "type: salldiff, params: {metric: var, cost: -1}": /a cost of 0 or more/,
    "type: wsame, params: {metric: lin, cost: 1}": /two lists of the same length/,
    "type: MST, costs: [1]": /both a type and costs/,
  };
  for (const [fields, cause] of Object.entries(CAUSES)) {
    await assert.rejects(read(cfnWith(fields), "cfn"), new RegExp(`in\\.cfn:2: .*${cause.source}`));
  }
});

Deno.test("in a maximised problem, violations are negative gains and automata take their best path", async () => {
  const builder = new ProblemBuilder({ maximize: true, decimals: 1 }), scope = [..."abcde"];
  for (const name of scope) builder.addVariable(name, ["off", "on"]);
  builder.addGlobal("wregular", scope, {
    starts: [[0, 0.5]],
    ends: [[0, 0]],
    transitions: [[0, 0, 0, -1], [0, 1, 0, 2], [0, 1, 0, 1]],
  });
  builder.addGlobal("samong", scope, { metric: "var", cost: -2.5, min: 0, max: 1, values: [1] });
  builder.addLinear(scope.map((name) => [name, 1]), { max: 4 });
  builder.addLinear([["a", [1, 0]], ["b", [1, 0]], ["a", -3]], { min: 2, cost: -0.1 });
  const { solution } = await solve(builder.build());
  assert.equal(solution.cost.text, "-0.1");
  assert.throws(
    () => builder.addGlobal("salldiff", scope, { metric: "var", cost: 1 }),
    /a gain of 0 or less/,
  );
  assert.throws(() => builder.addGlobal("MST", ["a", "a"]), /a variable twice/);
  assert.throws(() => builder.addLinear([["a", 0.5]], { min: 0 }), /whole numbers/);
});
