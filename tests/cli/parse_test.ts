// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import manifest from "../../deno.json" with { type: "json" };
import { FLAG_GROUPS } from "../../lib/cli/flags.ts";
import { helpText, VERSION } from "../../lib/cli/help.ts";
import { parseCommand } from "../../lib/cli/parse.ts";

const parse = (line) => parseCommand(line.split(" "));

Deno.test("flags take one dash or two, a value, or a colon, in any order with files", () => {
  const { files, solve } = parse("-k=2 a.wcsp --dee: -l b.sol -hbfs: -svo -c:");
  assert.deepEqual(files, ["a.wcsp", "b.sol"]);
  assert.deepEqual(solve, {
    consistency: 2,
    deadEnd: 0,
    discrepancies: 4,
    bestFirst: 0,
    staticOrder: true,
    lastConflict: false,
  });
});

Deno.test("-w and -z each take a number and a file, in either order", () => {
  assert.deepEqual(parse("-w=3 -w=out").write, { path: "out", style: 3 });
  assert.deepEqual(parse("-w").write, { path: "sol", style: 1 });
  assert.deepEqual(parse("-z=out.cfn -z=-4").save, { path: "out.cfn", mode: -4 });
});

Deno.test("a cost keeps every digit", () => {
  assert.equal(parse("-ub=12345678901234567890.5").solve.bound, "12345678901234567890.5");
});

Deno.test("-x takes strict comparisons, with or without quotes", () => {
  const expected = [
    { variable: 0, relation: "=", value: 1 },
    { variable: 3, relation: "!=", value: 2 },
    { variable: 5, relation: "<=", value: 2 },
    { variable: 7, relation: ">=", value: 2 },
  ];
  assert.deepEqual(parse("-x=,0=1,3#2,5<3,7>1").solve.restrictions, expected);
  assert.deepEqual(parse('-x=",0=1,3#2,5<3,7>1"').solve.restrictions, expected);
});

Deno.test("a stray number is ignored, with a warning that shows the right form", () => {
  const { files, show, warnings } = parse("-s 2 a.wcsp");
  assert.deepEqual([files, show], [["a.wcsp"], 1]);
  assert.match(warnings[0], /-s=2/);
});

Deno.test("a faulty flag is named, with the nearest known one or what it takes", () => {
  for (
    const [line, message] of [
      ["-hbfss", /unknown flag -hbfss; did you mean -hbfs\?/],
      ["--precison=3", /did you mean -precision\?/],
      ["-NOPRE", /did you mean -nopre\?/],
      ["-ub=abc", /-ub takes a number, not "abc"/],
      ["-ub", /-ub takes a number$/],
      ["-k=5", /-k takes a whole number from 0 to 4/],
      ["-bt=1.5", /-bt takes a whole number/],
      ["-x=0", /-x takes a list/],
      ["-stdin=doc", /-stdin takes one of cfn/],
      ["-precision:", /cannot be switched off/],
    ]
  ) assert.throws(() => parse(line), { name: "OptionError", message });
});

Deno.test("no two flags share a name, and the help has them all", () => {
  const names = FLAG_GROUPS.flatMap(({ flags }) => flags.flatMap((flag) => flag.names)),
    help = helpText("all");
  assert.equal(new Set(names).size, names.length);
  for (const name of names) assert.match(help, new RegExp(` -${name}\\b`));
});

Deno.test("the short help fits two screens, and names only flags that exist", () => {
  const lines = helpText().split("\n");
  assert.ok(lines.length <= 40 && lines.every((line) => line.length <= 100));
  const names = FLAG_GROUPS.flatMap(({ flags }) => flags.flatMap((flag) => flag.names));
  for (const [, name] of helpText().matchAll(/ -(\w+)/g)) {
    assert.ok(name === "name" || name === "1" || names.includes(name), name);
  }
});

Deno.test("the help on a topic has one flag, or those that mention a word", () => {
  assert.match(helpText("-k"), /^Propagation\n {2}-k=N [^\n]*$/);
  assert.match(helpText("branching"), / -svo /);
  assert.doesNotMatch(helpText("branching"), / -timer/);
  assert.throws(() => helpText("knitting"), { name: "OptionError", message: /-help=all/ });
});

Deno.test("the version is that of deno.json", () => {
  assert.equal(VERSION, `softarc ${manifest.version}`);
});
