// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { scratch, softarc } from "../support/cli.ts";

/** A path of four variables, whose neighbours differ. The first pays its value. */
const PATH = `path 4 3 4 9
3 3 3 3
1 0 0 2 1 1 2 2
${[0, 1, 2].map((x) => `2 ${x} ${x + 1} 0 3 0 0 9 1 1 9 2 2 9`).join("\n")}
`;

const FILES = {
  "path.wcsp": PATH,
  "two.uai": "MARKOV 2 2 2 2 1 0 2 0 1 2 3 7 4 0.5 1.5 2 0",
  "path.order": "3 2 1 0",
  "cover.txt": "0 -1 0 1\n1 0 1 2\n2 1 2 3\n",
  "broken.cov": "0 -1 0 1\n1 0 2 3\n",
};

const run = (folder, line) => softarc(line.split(" "), { cwd: folder.path });

Deno.test("-a counts, and lists to -s and -w", async () => {
  using folder = scratch(FILES);
  const [all, few, rough] = await Promise.all(
    ["-a", "-a=5 -s -w=found", "-a -D"].map((flags) => run(folder, `path.wcsp ${flags}`)),
  );
  assert.match(all.out, /^Number of solutions {4}: = {2}24\n.*\n.*\nend\.\n$/m);
  assert.match(few.out, /^Number of solutions {4}: >= 5$/m);
  const shown = Array.from(
    few.out.matchAll(/^\d solution\(\d\): {2}(.*\n)/gm),
    (match) => match[1],
  );
  assert.equal(new Set(shown).size, 5);
  assert.equal(folder.read("found"), shown.join(""));
  assert.match(
    rough.out,
    /^Upper bound of number of solutions : <= 24\nNumber of solutions {4}: ~= 24$/m,
  );
});

Deno.test("-div announces each search, and keeps one line for each in the file", async () => {
  using folder = scratch(FILES);
  const { out } = await run(folder, "path.wcsp -a=9 -div=4 -w=found");
  const searches = out.match(/^\+{9} Search for solution \d \+{9}$/gm);
  const optima = Array.from(out.matchAll(/^Optimum: (\d)/gm), (match) => match[1]);
  assert.ok(optima.length >= 2 && searches.length === optima.length + 1);
  assert.match(out, /^No solution in .*\nend\.\n$/m);
  assert.deepEqual(folder.read("found").match(/^\d/gm), optima);
});

Deno.test("-logz and -mar print in the forms that scripts read", async () => {
  using folder = scratch(FILES);
  const { out } = await run(folder, "two.uai -logz -mar");
  const [, lower, upper] = /^(\S+) <= Log10\(Z\) <= (\S+) in \d+ backtracks and \d+ nodes and/m
    .exec(out);
  assert.ok(lower <= Math.log10(20) && Math.log10(20) <= upper && upper - lower < 1e-6);
  const numbers = /^MAR\n(.*)\nend\.\n$/m.exec(out)[1].split(" ").map((p) =>
    Number(Number(p).toFixed(5))
  );
  assert.deepEqual(numbers, [2, 2, 0.3, 0.7, 2, 0.775, 0.225]);
});

Deno.test("an order or a cover is read from a file, and a bad one is an error with its line", async () => {
  using folder = scratch(FILES);
  const [order, cover, broken] = await Promise.all(
    ["path.order", "-O=cover.txt", "broken.cov"].map((file) =>
      run(folder, `path.wcsp ${file} -B=1 -nopre -v`)
    ),
  );
  assert.match(order.out, /^Optimum: 0 /m);
  assert.match(cover.out, /^Cluster 2, below 1: proper \{3\} separator \{2\}$[^]*^Optimum: 0 /m);
  assert.deepEqual([broken.code, broken.err], [
    1,
    "broken.cov:2: variables 2 and 1 share a cost function but no cluster\n",
  ]);
});

Deno.test("flags that make no sense together are refused", async () => {
  using folder = scratch(FILES);
  for (
    const { code, err } of await Promise.all(
      ["-div=2", "-a -logz", "-O=-9"].map((flags) => run(folder, `path.wcsp ${flags}`)),
    )
  ) {
    assert.equal(code, 2, err);
  }
});
