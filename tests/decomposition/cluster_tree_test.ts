// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { clusterTreeFromOrder } from "../../lib/decomposition/cluster_tree.ts";
import { clusterTreeFromCover, restrictCover } from "../../lib/decomposition/cover.ts";
import { readCover, readOrder } from "../../lib/formats/side_files.ts";
import { coverOf } from "../../lib/solve/given_decomposition.ts";
import { ROOT_HEURISTICS } from "../../lib/decomposition/roots.ts";
import { InputError, OptionError } from "../../lib/model/errors.ts";
import { finish } from "../../lib/model/task.ts";
import { runs } from "../support/random_problem.ts";

const structures = fc.integer({ min: 1, max: 14 }).chain((count) => {
  const variables = [...Array(count).keys()];
  return fc.record({
    domainSizes: fc.constant(variables.map(() => 2)),
    functions: fc.array(
      fc.record({
        scope: fc.shuffledSubarray(variables, { minLength: 1, maxLength: Math.min(count, 3) }),
      }),
      { maxLength: 16, size: "max" },
    ),
    order: fc.shuffledSubarray(variables, { minLength: count }),
  });
});

const shapes = fc.record({
  root: fc.constantFrom(...ROOT_HEURISTICS),
  minimizeHeight: fc.boolean(),
  maxSeparator: fc.integer({ min: -1, max: 3 }),
  minProper: fc.nat(3),
  maxProper: fc.nat(3),
  mergeLeavesOfDegree: fc.nat(3),
  maxSeparatorRatio: fc.constantFrom(0.3, 0.7),
  path: fc.boolean(),
}, { requiredKeys: [] });

const membersOf = ({ proper, separator }) => [...separator, ...proper];

function assertValid({ clusters, clusterOf, variableOrder, width }, { domainSizes, functions }) {
  assert.deepEqual([...variableOrder], clusters.flatMap((cluster) => cluster.proper));
  assert.deepEqual([...variableOrder.toSorted()], [...domainSizes.keys()]);
  const visit = (c) => [c, ...clusters[c].children.flatMap(visit)];
  assert.deepEqual(visit(0), [...clusters.keys()]);
  clusters.forEach(({ parent, proper, separator }, c) => {
    assert.ok(
      c === 0 ? parent === -1 && separator.length === 0 : clusters[parent].children.includes(c),
    );
    for (const x of proper) assert.equal(clusterOf[x], c);
    for (const x of separator) assert.ok(membersOf(clusters[parent]).includes(x));
  });
  for (const { scope } of functions) {
    assert.ok(clusters.some((cluster) => scope.every((x) => membersOf(cluster).includes(x))));
  }
  assert.equal(width, Math.max(...clusters.map((cluster) => membersOf(cluster).length)) - 1);
}

const coverText = ({ clusters }) =>
  clusters.map((cluster, c) => [c, cluster.parent, ...membersOf(cluster)].join(" ")).join("\n");

Deno.test("any order and options give a tree decomposition within the limits asked", () => {
  fc.assert(
    fc.property(structures, shapes, (structure, options) => {
      const tree = finish(clusterTreeFromOrder(structure, structure.order, options));
      assertValid(tree, structure);
      for (const { proper, separator, children } of tree.clusters) {
        if (options.path) assert.ok(children.length <= 1);
        if (options.maxProper) assert.ok(proper.length <= options.maxProper);
        else if (options.maxSeparator >= 0) assert.ok(separator.length <= options.maxSeparator);
        else if (options.minProper && separator.length) {
          assert.ok(proper.length >= options.minProper);
        }
      }
      if (options.path && Object.keys(options).length === 1) {
        assert.deepEqual([...tree.variableOrder], structure.order.toReversed());
      }
    }),
    runs(1500),
  );
});

Deno.test("no root gives a lower tree than min-height does, and the default root is the largest", () => {
  fc.assert(
    fc.property(structures, (drawn) => {
      const spokes = drawn.order.map((x) => ({ scope: x > 0 ? [x, x >> 1] : [x] }));
      const structure = { ...drawn, functions: [...drawn.functions.slice(0, 3), ...spokes] };
      const build = (options) => finish(clusterTreeFromOrder(structure, drawn.order, options));
      const { clusters, width } = build({});
      assert.equal(clusters[0].proper.length, width + 1);
      const rooted = clusters.map(({ label }) => build({ rootLabel: label }));
      rooted.forEach((tree, c) => assert.equal(tree.clusters[0].label, clusters[c].label));
      const least = Math.min(...rooted.map((tree) => tree.height));
      assert.equal(build({ root: "min-height" }).height, least);
      assert.equal(build({ root: "max-ratio", minimizeHeight: true }).height, least);
      assert.throws(() => build({ rootLabel: 99 }), OptionError);
    }),
    runs(200),
  );
});

async function coverFrom(text, file, structure) {
  const clusters = await readCover(new TextEncoder().encode(text), structure, { name: file });
  return coverOf(clusters.map((cluster) => ({ ...cluster, place: { file, line: cluster.line } })));
}

Deno.test("a cover is either refused or a true decomposition", async () => {
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(structures, shapes, fc.nat(), async (structure, options, damage) => {
      const text = coverText(finish(clusterTreeFromOrder(structure, structure.order)));
      const build = async (text) =>
        finish(clusterTreeFromCover(structure, await coverFrom(text, "t.cov", structure), options));
      assertValid(await build(text), structure);
      const words = text.split(" ");
      words[damage % words.length] = String(damage % 7);
      try {
        assertValid(await build(words.join(" ")), structure);
      } catch (error) {
        assert.ok(error instanceof InputError, error);
        refused++;
      }
    }),
    runs(500),
  );
  assert.ok(refused > 100);
});

const chain = { domainSizes: [2, 2, 2], functions: [{ scope: [0, 1] }, { scope: [1, 2] }] };

Deno.test("a bad file is refused with its line", async () => {
  for (
    const [file, text, message] of [
      [
        "a.cov",
        "0 -1 0 1\n\n1 0 2",
        "a.cov:3: variables 2 and 1 share a cost function but no cluster",
      ],
      ["a.cov", "0 -1 0 1\n1 -1 1 2", /^a.cov:2: variable 1 is in clusters 0 and 1 but not/],
      ["a.cov", "0 -1 0 1\n1 2 1 2", /^a.cov:2: the parent 2 is not defined before cluster 1/],
      ["a.cov", "0 -1 0 1\n0 0 1 2", "a.cov:2: cluster 0 is defined twice"],
      ["a.cov", "0 -1 0 1", "a.cov: variable 2 is in no cluster"],
      ["a.cov", "0 -1 0 1 2\n1", /^a.cov:2: cluster 1 has no parent/],
      ["a.order", "0 1\n3", /^a.order:2: expected a variable index from 0 to 2/],
      ["a.order", "0 1 1", "a.order:1: variable 1 is listed twice"],
      ["a.order", "0 2", "a.order:1: the file ends where variable 1 should be"],
      ["a.order", "0 x", 'a.order:1: expected a variable index, found "x"'],
    ]
  ) {
    const reading = file === "a.cov"
      ? coverFrom(text, file, chain).then((cover) => finish(clusterTreeFromCover(chain, cover)))
      : readOrder(new TextEncoder().encode(text), chain, { name: file });
    await assert.rejects(reading, { name: "InputError", message });
  }
});

Deno.test("a cover follows its variables", async () => {
  const cover = await coverFrom("4 -1 0 1\n9 4 1 2", "any.txt", chain);
  const smaller = { domainSizes: [2, 2], functions: [{ scope: [0, 1] }] };
  assertValid(finish(clusterTreeFromCover(smaller, restrictCover(cover, [1, 2]))), smaller);
});
