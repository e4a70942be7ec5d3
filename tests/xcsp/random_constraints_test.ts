// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { solve } from "../../lib/solve/solve.ts";
import { runs } from "../support/random_problem.ts";
import { arrayOf, document, expectFaithful } from "./support.ts";

const VARIABLES = 4;
const tag = (name, text, attributes = "") => `<${name} ${attributes}>${text}</${name}>`;

/** Random pieces of XCSP3 over the array `x`. */
class Writer {
  constructor(seed) {
    this.seed = seed;
  }

  int(low, high) {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return low + (this.seed >>> 12) % (high - low + 1);
  }
  pick = (...choices) => choices[this.int(0, choices.length - 1)];
  many = (count, make, glue = " ") => Array.from({ length: count }, make).join(glue);
  tuples = (count, width, make) => this.many(count, () => `(${this.many(width, make, ",")})`, "");
  maybe = (text) => this.pick(text, "");
  value = () => this.int(-1, 3);
  amount = () => this.int(0, 3);
  variable = () => `x[${this.int(0, VARIABLES - 1)}]`;
  atom = () => this.pick(this.variable(), this.variable(), this.value());
  item = () => this.int(0, 5) > 0 ? this.variable() : this.expression(1);
  order = () => this.pick("lt", "le", "gt", "ge");
  start = (name = "startIndex") => this.maybe(`${name}="${this.int(-1, 1)}"`);
  domain = () => this.pick("0..3", "0..3", "-1..2", "0 1", "-2 0 3", "1..3", this.amount());

  list(count = 4, attributes = "") {
    const items = this.pick(`x[0..${count - 1}]`, this.many(count, this.item));
    return tag("list", items, attributes);
  }

  comparison() {
    return this.pick(
      `(${this.pick(this.order(), "eq", "eq", "ne")},${this.atom()})`,
      `(${this.pick("le", "ge", "eq")},${this.atom()})`,
      `(${this.pick("in", "notin")},${this.pick("1..2", "0..5", "{0,3}")})`,
    );
  }
  condition = () => tag("condition", this.comparison());

  expression(depth) {
    if (depth === 0) return this.atom();
    const part = () => this.expression(this.int(0, depth - 1));
    const [names, count] = this.pick(
      ["neg abs not sqr", 1],
      ["sub div mod dist imp", 2],
      ["lt le gt ge eq ne", 2],
      ["add mul min max", this.int(2, 3)],
      ["eq ne and or xor iff", this.int(2, 3)],
      ["if", 3],
      ["in notin pow", 0],
    );
    const name = this.pick(...names.split(" "));
    if (name === "pow") return `pow(${this.atom()},${this.atom()})`;
    if (count === 0) return `${name}(${part()},set(${this.many(this.int(0, 3), part, ",")}))`;
    return `${name}(${this.many(count, part, ",")})`;
  }
}

const BODIES = {
  intension: (w) => w.expression(3),
  extension(w) {
    const arity = w.int(1, 4), star = () => w.pick("*", w.amount(), w.value());
    return w.list(arity) + tag(w.pick("supports", "conflicts"), w.tuples(w.int(0, 8), arity, star));
  },
  regular: (w) =>
    w.list() + tag("start", "q0") + tag("final", w.pick("q0", "q1 q2")) +
    tag("transitions", w.many(14, () => `(q${w.int(0, 2)},${w.value()},q${w.int(0, 2)})`)),
  mdd(w) {
    const arcs = "r,a r,b a,c a,d b,c b,d c,t d,t".split(" ");
    const labelled = [...arcs, ...arcs].map((arc) => `(${arc.replace(",", `,${w.amount()},`)})`);
    return w.list(3) + tag("transitions", labelled.join(""));
  },
  allDifferent: (w) =>
    w.pick(
      w.list(w.int(2, 4)) + w.maybe(tag("except", w.many(w.int(1, 2), w.value))),
      w.list(2) + w.list(2) + w.list(2) + w.maybe(tag("except", w.tuples(2, 2, w.amount))),
      tag("matrix", w.tuples(2, 2, w.variable)) + w.maybe(tag("except", 0)),
    ),
  allEqual: (w) => w.many(w.int(1, 3), w.item),
  ordered: (w) =>
    w.list(3) + w.maybe(tag("lengths", w.many(2, w.atom))) + tag("operator", w.order()),
  lex: (w) =>
    w.pick(w.list(3) + w.list(3) + w.maybe(w.list(3)), tag("matrix", w.tuples(2, 3, w.variable))) +
    tag("operator", w.order()),
  sum: (w) => w.list() + w.maybe(tag("coeffs", w.many(4, w.pick(w.atom, w.value)))) + w.condition(),
  count: (w) => w.list() + tag("values", w.many(w.int(1, 2), w.atom)) + w.condition(),
  nValues: (w) => w.list() + w.maybe(tag("except", w.value())) + w.condition(),
  cardinality: (w) =>
    w.list() + tag("values", w.many(2, w.pick(w.atom, w.amount)), w.maybe('closed="true"')) +
    tag("occurs", w.many(2, () => w.pick(w.atom(), "0..1", "1..9", 1))),
  minimum: (w) => w.list(w.int(1, 4)) + w.condition(),
  maximum: (w) => w.list(w.int(1, 4)) + w.condition(),
  element: (w) =>
    w.pick(
      w.list(3),
      w.list(3, w.start()) + tag("index", w.item()),
      tag("list", w.many(3, w.atom), w.start()) + tag("index", w.variable()),
      tag("list", w.many(3, w.value), w.start()) + tag("index", w.variable()),
      tag("matrix", w.tuples(2, 3, w.pick(w.atom, w.value)), w.start("startRowIndex")) +
        tag("index", w.many(2, w.variable)),
    ) + w.pick(tag("value", w.atom()), w.condition()),
  channel: (w) =>
    w.pick(
      w.list(4, w.start()),
      w.list(w.int(1, 2), w.start()) + tag("list", "x[2..3]", w.start()),
      w.list(3, w.start()) + tag("value", w.variable()),
    ),
  noOverlap: (w) =>
    w.pick(
      tag("origins", w.many(3, w.variable)) + tag("lengths", w.many(3, w.atom)),
      tag("origins", w.tuples(3, 2, w.variable)) + tag("lengths", w.tuples(3, 2, w.atom)),
    ),
  cumulative: (w) =>
    tag("origins", w.many(3, w.pick(w.variable, () => `add(mul(4,${w.variable()}),${w.atom()})`))) +
    tag("lengths", w.many(3, w.atom)) + w.maybe(tag("ends", w.many(3, w.variable))) +
    tag("heights", w.many(3, () => w.pick(w.amount(), `abs(${w.variable()})`))) +
    tag("condition", `(${w.pick("le", "lt")},${w.pick(w.variable(), 3, 4)})`),
  circuit: (w) => w.list(w.int(2, 4), w.maybe(w.start())) + w.maybe(tag("size", w.atom())),
  instantiation: (w) => w.list(2) + tag("values", w.many(2, w.amount)),
  clause: (w) => w.many(3, () => w.pick(w.variable(), `not(${w.variable()})`)),
  binPacking: (w) =>
    w.list(3) + tag("sizes", w.many(3, w.amount)) + w.pick(
      w.condition(),
      tag("conditions", w.many(2, () => w.comparison(), "")),
      tag(w.pick("limits", "loads"), w.many(3, w.atom)),
    ),
  flow: (w) =>
    w.list() + tag("balance", w.pick("1 0 -1", "0 0 0")) + tag("arcs", "(1,2)(2,3)(1,3)(3,1)") +
    w.maybe(tag("weights", w.many(4, w.value)) + w.condition()),
};

function constraint(w, name) {
  return tag(name, BODIES[name](w), name === "noOverlap" ? w.maybe('zeroIgnored="false"') : "");
}

function objective(w, type) {
  const body = type === "expression"
    ? w.expression(3)
    : type === "lex"
    ? w.many(3, w.variable)
    : w.list() + w.maybe(tag("coeffs", w.many(4, w.value)));
  return tag(w.pick("minimize", "maximize"), body, `type="${type}"`);
}

/** Fails too if no file at all had a solution. */
function forRandomFiles(name, count, write, check = () => {}) {
  Deno.test(name, async () => {
    let solutions = 0;
    await fc.assert(
      fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
        const w = new Writer(seed);
        const text = document(arrayOf(Array.from({ length: VARIABLES }, w.domain)), ...write(w));
        try {
          const { problem, stated } = await expectFaithful(text);
          solutions += stated.size;
          await check(problem, stated);
        } catch (cause) {
          throw new Error(text, { cause });
        }
      }),
      runs(count),
    );
    assert.ok(solutions > 0);
  });
}

for (const name of Object.keys(BODIES)) {
  const count = name === "intension" ? 300 : 50;
  forRandomFiles(`${name} has the solutions of brute force`, count, (w) => [constraint(w, name)]);
}

const TYPES = ["expression", "sum", "product", "minimum", "maximum", "nValues", "lex"];
for (const type of TYPES) {
  forRandomFiles(`an objective of type ${type} has the costs of brute force`, 25, (w) => [
    w.maybe(`<sum><list>x[0..2]</list><condition>(eq,${w.variable()})</condition></sum>`),
    objective(w, type),
  ]);
}

forRandomFiles(
  "constraints together give the optimum of brute force",
  150,
  (
    w,
  ) => [
    w.many(2, () => constraint(w, w.pick(...Object.keys(BODIES)))),
    objective(w, w.pick(...TYPES)),
  ],
  async (problem, stated) => {
    const costs = [...stated.values()].map(Number), { solution } = await solve(problem);
    const best = problem.scale.maximize ? Math.max(...costs) : Math.min(...costs);
    assert.equal(solution?.cost.value, costs.length > 0 ? best : undefined);
  },
);
