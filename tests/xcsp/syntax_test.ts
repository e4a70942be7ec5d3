// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { checkSolution } from "../../lib/formats/xcsp/check.ts";
import { InputError, InternalError, LimitError } from "../../lib/model/errors.ts";
import { byName } from "../../lib/solve/assignment.ts";
import { solve } from "../../lib/solve/solve.ts";
import { costsOf, example, read } from "../formats/support.ts";
import { document, expectFaithful } from "./support.ts";

const array = (size, domain) => `<array id="x" size="${size}">${domain}</array>`;
const FOUR = array("[4]", "0..3"), BITS = array("[5]", "0 1");
const GRID = array("[3][3]", "0..2");
const NO_TWO = "<extension><list>%0 %1</list><conflicts>(1,1)</conflicts></extension>";

// The counts are known from combinatorics, so they also test the evaluator that other tests trust.
for (
  const [name, variables, constraints, count] of [
    ["permutations", FOUR, "<allDifferent>x[]</allDifferent>", 24],
    ["Latin squares", GRID, "<allDifferent><matrix>x[][]</matrix></allDifferent>", 12],
    ["involutions", FOUR, "<channel>x[]</channel>", 10],
    ["cycles of two nodes or more", FOUR, "<circuit>x[]</circuit>", 20],
    ["tours", FOUR, "<circuit><list>x[]</list><size>4</size></circuit>", 6],
    ["multisets", FOUR, "<ordered><list>x[]</list><operator>le</operator></ordered>", 35],
    [
      "ordered pairs",
      FOUR,
      "<lex><list>x[0..1]</list><list>x[2..3]</list><operator>lt</operator></lex>",
      120,
    ],
    ["surjections", FOUR, "<nValues><list>x[]</list><condition>(eq,2)</condition></nValues>", 84],
    [
      "subsets",
      BITS,
      "<sum><list>x[]</list><coeffs>2x5</coeffs><condition>(eq,4)</condition></sum>",
      10,
    ],
    [
      "anagrams",
      FOUR,
      "<cardinality><list>x[]</list><values>0..2</values><occurs>2 1..1x2</occurs></cardinality>",
      12,
    ],
    ["maxima", FOUR, "<maximum><list>x[]</list><condition>(eq,2)</condition></maximum>", 65],
    [
      "packings",
      FOUR,
      "<noOverlap><origins>x[0..1]</origins><lengths>2 3</lengths></noOverlap>",
      64,
    ],
    [
      "only the sums that are defined",
      FOUR,
      "<sum><list>div(6,x[0]) x[1]</list><condition>(notin,0..5)</condition></sum>",
      80,
    ],
    ["Fibonacci words", BITS, `<slide><list>x[]</list>${NO_TWO}</slide>`, 13],
    ["Lucas words", BITS, `<slide circular="true"><list>x[]</list>${NO_TWO}</slide>`, 11],
    ["separate pairs", BITS, `<slide><list offset="2">x[]</list>${NO_TWO}</slide>`, 18],
    ["two tracks", BITS, `<slide><list>x[0..1]</list><list>x[2..3]</list>${NO_TWO}</slide>`, 18],
    [
      "a group in a block",
      FOUR,
      "<block class='a'><group><count><list>%...</list><values>%0</values><condition>(eq,1)</condition></count>" +
      "<args>0 x[]</args><args>1 x[]</args></group></block>",
      48,
    ],
    [
      "symbols",
      '<var id="a" type="symbolic">red green blue</var><var id="b" as="a"/><var id="c" type="symbolic">blue red</var>',
      "<allDifferent>a b c</allDifferent><extension><list>a b</list><conflicts>(green,*)</conflicts></extension>" +
      "<intension><function>ne(c,red)</function></intension>",
      1,
    ],
    [
      "an array with holes",
      array("[2][2]", '<domain for="x[0][]">0..2</domain><domain for="x[1][1]">1 2</domain>'),
      "<allDifferent>x[][]</allDifferent>",
      4,
    ],
    [
      "other cells",
      array("[3]", '<domain for="others">0..4</domain><domain for="x[1]">7</domain>'),
      "<extension><list>x[0]</list><supports>0 2..3</supports></extension>",
      15,
    ],
  ]
) {
  Deno.test(`XCSP3 counts ${name}`, async () => {
    assert.equal((await expectFaithful(document(variables, constraints))).stated.size, count);
  });
}

Deno.test("operators have the values of the specification", async () => {
  const values = {
    "div(-7,2)": -3,
    "mod(-7,2)": -1,
    "pow(-2,3)": -8,
    "dist(2,sqr(3))": 7,
    "if(xor(1,1,1),max(1,5,2),0)": 5,
    "add(ne(1,2,1),iff(0,0,0),imp(1,0),notin(2,set(1)))": 2,
    "eq(div(1,0),div(1,0))": 0,
  };
  for (const [text, value] of Object.entries(values)) {
    const problem = await read(
      "xml",
      document(array("[1]", "0"), "", `<minimize>${text}</minimize>`),
    );
    assert.deepEqual(costsOf(problem), [BigInt(value)], text);
  }
});

Deno.test("a large expression is cut and not enumerated", async () => {
  const products = Array.from({ length: 20 }, (_, i) => `mul(x[${2 * i}],x[${2 * i + 1}])`);
  const text = document(
    array("[40]", "1..9"),
    `<intension>or(lt(max(x[]),1),ge(add(${products}),21))</intension>`,
    '<minimize type="sum">x[]</minimize>',
  );
  const problem = await read("xml", text);
  assert.ok(problem.functions.every(({ costs }) => costs.length < 10_000));
  assert.equal((await solve(problem)).solution.cost.value, 41);
});

Deno.test("wide starred tuples, long channels and long horizons keep their meaning", async () => {
  const stars = "<extension><list>x[]</list><supports>(1,*,*,*)(*,*,2,2)</supports></extension>";
  const wide = await expectFaithful(
    document(
      array("[4]", '<domain for="x[0]">0 1</domain><domain for="others">0..16</domain>'),
      stars,
    ),
  );
  assert.equal(wide.stated.size, 17 ** 3 + 17);
  const tasks = "<origins>x[]</origins><lengths>700x3</lengths><heights>1x3</heights>";
  for (
    const [variables, constraints, objective, optimum] of [
      [
        array("[34]", "0..33"),
        "<channel>x[]</channel><intension>eq(x[0],7)</intension>",
        "<maximize>x[7]</maximize>",
        0,
      ],
      [
        array("[3]", "0..900"),
        `<cumulative>${tasks}<condition>(le,2)</condition></cumulative>`,
        '<minimize type="sum">x[]</minimize>',
        700,
      ],
    ]
  ) {
    const problem = await read("xml", document(variables, constraints, objective));
    const { values, cost } = (await solve(problem)).solution;
    assert.equal(cost.value, optimum);
    checkSolution(problem.dialect.instance, values, cost.text);
  }
});

Deno.test("totals in the objective are replaced without changing a cost", async () => {
  const constraints = "<sum><list>x[0] x[1]</list><condition>(eq,x[3])</condition></sum>" +
    "<sum><list>x[3] x[2] x[4] x[0]</list><coeffs>1 1 -1 -1</coeffs><condition>(eq,1)</condition></sum>";
  const objective = '<maximize type="sum"><list>x[3] x[4]</list><coeffs>2 -3</coeffs></maximize>';
  assert.equal(
    (await expectFaithful(document(array("[5]", "0..2"), constraints, objective))).stated.size,
    14,
  );
});

Deno.test("the check of a solution catches a broken constraint and a wrong cost", async () => {
  const text = document(FOUR, "<allEqual>x[]</allEqual>", "<maximize>x[0]</maximize>");
  const { instance } = (await read("xml", text)).dialect;
  checkSolution(instance, [2, 2, 2, 2], "2");
  assert.throws(() => checkSolution(instance, [2, 2, 1, 2], "2"), /allEqual constraint of line 3/);
  assert.throws(() => checkSolution(instance, [2, 2, 2, 2], "3"), InternalError);
});

Deno.test("XCSP 2.1 has costs that carry over, a constant and a bound", async () => {
  const problem = await read("xml", Deno.readFileSync(example("meeting.xml")));
  const { values, cost } = (await solve(problem)).solution;
  assert.equal(cost.value, 3);
  assert.deepEqual(byName(problem, values), { keynote: "10", tutorial: "9", panel: "14" });
  assert.deepEqual(costsOf(problem).filter(Boolean), [4n, 6n, 3n, 12n, 10n, 12n]);
});

const MEETING = Deno.readTextFileSync(example("meeting.xml"));
const constrained = (text) => document(FOUR, text);
for (
  const [text, message, type = InputError] of [
    [constrained("<stretch/>"), /:3: the constraint <stretch> is not supported/],
    [constrained("<allEqual reifiedBy='b'>x[]</allEqual>"), /:3: the attribute "reifiedBy"/],
    [
      constrained("<allEqual><list>x[]</list>\n<except>0</except></allEqual>"),
      /:4: <except> is not supported/,
    ],
    [constrained("<intension>sqrt(x[0])</intension>"), /:3: the operator "sqrt"/],
    [constrained("<intension>eq(x[0],y)</intension>"), /:3: "y" is not declared/],
    [constrained("<allEqual>x[1..4]</allEqual>"), /:3: .* outside 0\.\.3/],
    [
      constrained("<allEqual>x[]</allEqual>").replace('CSP">', 'WCSP">'),
      /:1: type="WCSP" is not supported/,
    ],
    [constrained("<allEqual>x[]</allDifferent>"), /:3: expected <\/allEqual>/],
    [constrained("").replace("</instance>", ""), /the file ends where <\/instance>/],
    [
      `<!DOCTYPE a [<!ENTITY e SYSTEM "other.xml">]>${constrained("&e;")}`,
      /:1: XML entity declarations/,
    ],
    [MEETING.replace("9 9|", ""), /:13: .*nbTuples="3", but has 2/],
    [
      MEETING.replace('"after"/>', '"global:allDifferent"/>'),
      /:23: "global:allDifferent" is not supported/,
    ],
    [document(array("[2]", "0..infinity"), ""), /:2: past the limit/, LimitError],
    [document(array("[99999][99999]", "0"), ""), /:2: past the limit/, LimitError],
    [constrained("<block>".repeat(100)), /:3: past the limit/, LimitError],
    [
      constrained(`<intension>${"not(".repeat(9999)}</intension>`),
      /:3: past the limit/,
      LimitError,
    ],
    [constrained("<intension>pow(x[0],99)</intension>"), /:3: .* limit of 2\^53/, LimitError],
  ]
) {
  Deno.test(`an XCSP file is refused with ${message.source}`, () =>
    assert.rejects(
      read("xml", text),
      (error) => error instanceof type && message.test(error.message),
    ));
}
