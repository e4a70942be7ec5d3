// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import { Random } from "../../lib/model/random.ts";
import { read as readAs } from "../formats/support.ts";

export function read(text, format, options = {}) {
  return readAs(format, text, { name: `in.${format}`, ...options });
}

const SOFT = ["hard", "lin", "quad"], COMPARATORS = ["==", "!=", "<", "<=", ">", ">="];

/** Draws the parameters of each keyword, as a wcsp file has them. */
function drawers(random, scope, sizes, top, maxCost) {
  const below = (n) => random.below(n), pick = (items) => items[below(items.length)];
  const n = scope.length, d = Math.max(...scope.map((x) => sizes[x]));
  const times = (length, item) => Array.from({ length }, (_, i) => item(i));
  const counted = (items) => [items.length, items], signed = (most) => below(2 * most + 1) - most;
  const soft = () => below(maxCost + 1), cost = () => below(4) === 0 ? top : 1 + below(maxCost);
  const subset = (size) => times(size, (a) => a).filter(() => below(3) > 0);
  const values = () => counted(subset(d)), value = (i) => below(sizes[scope[i]]);
  const range = (low = below(3)) => [low, low + below(3)];
  const bounds = (extra = () => []) =>
    counted(subset(d).map((a) => [a, range(below(5) >> 1), extra()]));
  const states = 1 + below(4), some = () => [...new Set([below(states), below(states)])];
  const moves = (extra) =>
    counted(subset(states * d).map((t) => [Math.floor(t / d), t % d, below(states), extra()]));
  const regular = (
    metric,
  ) => [metric, cost(), states, counted(some()), counted(some()), moves(() => [])];
  const weighted = () => counted(some().map((q) => [q, soft()]));
  const grammar = (kind) => {
    const extra = () => kind === 0 ? [] : soft();
    const terminals = subset(states * d).map((t) => [kind, Math.floor(t / d), t % d, extra()]);
    const rules = times(2 + below(6), () => [kind + 1, times(3, () => below(states)), extra()]);
    return [kind === 0 ? "var" : "weight", cost(), states, d, 0, counted([...terminals, ...rules])];
  };
  const triples = (item) => counted(subset(n).map((i) => [scope[i], value(i), item()]));
  const comparison = () => [signed(2), below(4)];
  const nested = () => {
    const tables = times(
      1 + below(4),
      () => randomTable(random, scope.map((x) => sizes[x]), 100, 6),
    );
    const inner = below(3) === 0
      ? [[n, times(n, (i) => i), -1, "salldiff var", pick([1, 100])]]
      : [];
    const header = ["inner", n, d, tables.length + inner.length, 100, scope.map((x) => sizes[x])];
    return [below(6), 4 + below(12), 0, 0, header, tables, inner];
  };
  return {
    ">=": comparison,
    ">": comparison,
    "<=": comparison,
    "<": comparison,
    "=": comparison,
    disj: () => [below(d), below(d), cost()],
    sdisj: () => [1 + below(d), 1 + below(d), scope.map((x) => sizes[x] - 1), cost(), cost()],
    difference: () => [pick(["lin", "not"]), cost(), range(signed(2)), below(4)],
    salldiff: () => [pick(["var", "dec", "decbi"]), cost()],
    salldiffdp: () => ["var", cost()],
    salldiffkp: () => ["hard", top],
    walldiff: () => [pick(SOFT), cost()],
    alldiff: () => [counted(times(below(2), () => below(d))), 0],
    sgcc: () =>
      below(3)
        ? [pick(["var", "dec"]), cost(), bounds()]
        : ["wdec", 1, bounds(() => [cost(), cost()])],
    sgccdp: () => ["var", cost(), bounds()],
    sgcckp: () => ["hard", top, bounds()],
    wgcc: () => [pick(SOFT), cost(), bounds()],
    gcc: () => [bounds(), 0],
    ssame: () => [cost(), n / 2, n / 2, random.shuffle([...scope])],
    wsame: () => [pick(SOFT), cost()],
    wsamegcc: () => [pick(SOFT), cost(), bounds()],
    sregular: () => regular(pick(["var", "edit"])),
    sregulardp: () => regular("var"),
    wregular: () => [states, weighted(), weighted(), moves(soft)],
    sgrammar: () => grammar(pick([0, 2])),
    samong: () => ["var", cost(), range(), values()],
    wamong: () => [pick(SOFT), cost(), values(), range()],
    wvaramong: () => ["hard", cost(), values()],
    wsum: () => [pick(SOFT), cost(), pick(COMPARATORS), below(n * d)],
    wvarsum: () => [pick(SOFT), cost(), pick(COMPARATORS)],
    woverlap: () => [pick(SOFT), cost(), pick(COMPARATORS), below(3)],
    wdiverse: () => [below(n + 1), times(n, value)],
    clique: () => [1, times(n, () => counted(times(below(2), () => below(d))))],
    knapsack: () => [signed(8), times(n, () => signed(9))],
    knapsackc: () => {
      const members = random.shuffle(scope.map((x) => [x, below(2)])), cut = below(n);
      const groups = [members.slice(0, cut), members.slice(cut + below(2))];
      return [signed(8), times(n, () => signed(9)), counted(groups.map(counted))];
    },
    knapsackp:
      () => [signed(8), scope.map((x) => counted(subset(sizes[x]).map((a) => [a, signed(9)])))],
    knapsackv: () => [signed(8), triples(() => signed(9))],
    linear: () => [pick([...SOFT, "not"]), cost(), range(signed(9)), triples(() => signed(9))],
    smaxdp: () => [soft(), triples(cost)],
    MST: () => [],
    wcsp: nested,
  };
}

export const TYPES = Object.keys(drawers(new Random(1), [0], [1], 1, 1));

function randomTable(random, sizes, top, maxCost, arity = 1 + random.below(3)) {
  const scope = random.shuffle([...sizes.keys()]).slice(0, arity);
  const cost = () => random.below(15) === 0 ? top : random.below(maxCost + 1);
  const tuples = new Set(
    Array.from({ length: 6 }, () => scope.map((x) => random.below(sizes[x])).join(" ")),
  );
  return [
    scope.length,
    scope,
    random.below(2),
    tuples.size,
    [...tuples].map((tuple) => [tuple, cost()]),
  ];
}

/**
 * A wcsp file with tables and global functions of the given types, small enough for brute force.
 * If it is `banded`, the scopes of those are runs of variables, so that it has small separators.
 */
export function randomWcsp({ seed, types, maxCost, tight, tables = 1, banded = false }) {
  const random = new Random(seed), top = maxCost * (tight ? 4 + random.below(20) : 300);
  const d = types.some((type) => /^knapsackc?$/.test(type)) ? 2 : 2 + random.below(banded ? 2 : 4);
  const sizes = Array.from(
    { length: (banded ? [12, 8] : [10, 7, 6, 5])[d - 2] },
    () => d > 2 && random.below(4) === 0 ? 1 + random.below(d) : d,
  );
  const functions = types.map((type) => {
    let arity = /^([<>=]+|s?disj|difference)$/.test(type)
      ? 2
      : 3 + random.below(banded ? 3 : sizes.length - 2);
    if (/same|overlap/.test(type)) arity = Math.max(4, arity & ~1);
    if (/^(alldiff|salldiffkp|MST)$/.test(type)) arity = Math.max(3, d - random.below(2));
    const from = banded ? random.below(sizes.length - arity + 1) : 0;
    const scope = random.shuffle([...sizes.keys()].slice(from, banded ? from + arity : undefined))
      .slice(0, arity);
    return [arity, scope, -1, type, drawers(random, scope, sizes, top, maxCost)[type]()];
  });
  for (const [x, size] of sizes.entries()) {
    functions.push([
      1,
      x,
      0,
      size,
      Array.from({ length: size }, (_, a) => [a, random.below(maxCost + 1)]),
    ]);
  }
  for (let k = tables * random.below(6); k > 0; k--) {
    functions.push(randomTable(random, sizes, top, maxCost));
  }
  const lines = [["random", sizes.length, d, functions.length, top], sizes, ...functions];
  return lines.map((line) => `${line.flat(9).join(" ")}\n`).join("");
}

/** Files with one function of the type, and up to three others. */
export function filesWith(type) {
  return fc.record({
    seed: fc.nat(),
    types: fc.array(fc.constantFrom(type, ...TYPES), { maxLength: 3 }).map((
      rest,
    ) => [type, ...rest]),
    maxCost: fc.constantFrom(1, 5, 100, 1e11),
    tight: fc.boolean(),
  }).map(randomWcsp);
}

export const globalOptions = fc.record({
  atMostOne: fc.boolean(),
  knapsackProgramming: fc.integer({ min: -2, max: 2 }),
  secondObjectiveWeight: fc.constantFrom(0, 0.5, -1, -2, -3, -4),
}, { requiredKeys: [] });
