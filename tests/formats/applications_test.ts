// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { solve } from "../../lib/solve/solve.ts";
import { simulatedPedigree } from "../../scripts/bench/pedigree.ts";
import { assignments, optimum } from "../support/brute_force.ts";
import { runs } from "../support/random_problem.ts";
import { costsOf, example, inDirectory, read } from "./support.ts";

/** Tries every paternal and maternal allele from 1 to 3, for every individual. */
function fewestRemovals(rows) {
  let best;
  for (const values of assignments(rows.flatMap(() => [3, 3]))) {
    const own = (i) => [values[2 * i] + 1, values[2 * i + 1] + 1];
    let cost = 0;
    rows.forEach(({ parents, seen, sign }, i) => {
      if (parents.some((parent, side) => parent > 0 && !own(parent - 1).includes(own(i)[side]))) {
        cost = Infinity;
      }
      const fits = (genotype) => seen.every((allele, k) => allele === 0 || allele === genotype[k]);
      if (!fits(own(i)) && !fits(own(i).reverse())) cost += sign < 0 ? Infinity : 1;
    });
    if (cost < (best ?? Infinity)) best = cost;
  }
  return best === undefined ? undefined : BigInt(best);
}

Deno.test("a pedigree costs the fewest removals of brute force", () => {
  const row = (i) =>
    fc.record({
      parents: fc.tuple(fc.nat(i), fc.nat(i)),
      seen: fc.tuple(fc.nat(3), fc.nat(3)).chain(([a, b]) => fc.constantFrom([a, b], [a, a])),
      sign: fc.constantFrom(1, 1, -1),
    });
  return fc.assert(
    fc.asyncProperty(fc.tuple(row(0), row(1), row(2), row(3)), async (rows) => {
      const lines = rows.map(({ parents, seen, sign }, i) =>
        `1 ${i + 1} ${parents.join(" ")} 1 ${seen.map((allele) => sign * allele).join(" ")}`
      );
      assert.equal(optimum(await read("pre", lines.reverse().join("\n"))), fewestRemovals(rows));
    }),
    runs(100),
  );
});

Deno.test("a simulated pedigree needs no more removals than it has errors", async () => {
  for (const errors of [0, 6]) {
    const problem = await read(
      "pre",
      simulatedPedigree({ individuals: 120, generations: 4, errors }),
    );
    const { value } = (await solve(problem)).solution.cost;
    assert.ok(value <= errors && value >= Math.sign(errors));
  }
});

Deno.test("a faulty pedigree is named at its line", async () => {
  for (
    const [text, message] of [
      ["1 1 0 0 1 1 1\n1 2 1 9 1 1 1", /:2: the mother of individual "2", "9", has no line/],
      ["1 1 0 0 1 1 1\n1 2 3 1 1 1 1\n1 3 2 0 1 0 0", /:[23]: the pedigree has a cycle/],
      ["1 1 0 0 1 1 1\n1 1 0 0 1 1 1", /:2: individual "1" is already on line 1/],
      ["1 1 0 0 1 1 1\n2 2 0 0 1 1 1", /:2: .* one locus/],
      ["1 1 0 0 1 1\n1 2 0 0 1 1 1", /:1: the line ends where a second allele/],
      ["1 1 0 0 1 1 1 2 2", /:1: expected the end of the line/],
    ]
  ) await assert.rejects(read("pre", text), message);
});

Deno.test("every schedule of a satellite has the cost of its definition", () => {
  const three = (item) => fc.tuple(item, item, item);
  return fc.assert(
    fc.asyncProperty(
      three(fc.tuple(fc.nat(3), fc.nat(6), fc.nat(9), fc.nat(9))),
      three(three(fc.nat(3))),
      async (rows, delays) => {
        const text = [
          "# title",
          "name",
          3,
          ...rows.map((row, i) => `${i} 0 0 ${row.join(" ")}`),
          ...delays.map((row) => row.join(" ")),
        ];
        const problem = await read("bep", text.join("\n"));
        const sizes = rows.map(([duration, earliest, deadline]) =>
          Math.max(0, deadline - duration - earliest + 1) + 1
        );
        const expected = Array.from(assignments(sizes), (values) => {
          const taken = [0, 1, 2].filter((i) => values[i] < sizes[i] - 1),
            time = (i) => rows[i][1] + values[i];
          const precedes = (i, j) => time(i) + rows[i][0] + delays[i][j] <= time(j);
          if (
            taken.some((i) => taken.some((j) => i < j && !precedes(i, j) && !precedes(j, i)))
          ) return undefined;
          return BigInt(
            rows.reduce((lost, row, i) => taken.includes(i) ? lost : lost + 2 * row[3], 0),
          );
        });
        assert.deepEqual(costsOf(problem), expected);
      },
    ),
    runs(100),
  );
});

Deno.test("the command prints each format's own lines", () =>
  inDirectory(async (cwd) => {
    const run = async (name, ...flags) => {
      const args = ["run", "-A", example("../main.ts").pathname, example(name).pathname, ...flags];
      return new TextDecoder().decode(
        (await new Deno.Command(Deno.execPath(), { args, cwd }).output()).stdout,
      );
    };
    assert.match(
      await run("workshop.xml"),
      /^o 9\n[^]*^s OPTIMUM FOUND\nv <instantiation type="optimum" cost="9"> <list> start\[0\] .* end <\/list>/m,
    );
    assert.match(await run("workshop.xml", "-ub=9"), /^s UNSATISFIABLE$/m);
    assert.match(await run("orbit.bep"), /^Gain = 110\s+NbPhotos = 3\nOptimum: 90 /m);
    assert.match(await run("herd.pre", "-w"), /^Correction: 8 \(1\)$/m);
    assert.equal(
      Deno.readTextFileSync(`${cwd}/pedigree_corrected.pre`),
      Deno.readTextFileSync(example("herd.pre")).replace("1 4 4\n", "1 0 0\n"),
    );
  }));
