// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { parseCommand } from "../../lib/cli/parse.ts";
import { Random } from "../../lib/model/random.ts";
import { grid, permutedSubmodular, rootReport, tabulated } from "./support.ts";

/** Solves with flags as they are typed. */
function under(flags, problem, more = {}) {
  return rootReport(problem, { ...parseCommand(flags.split(" ").filter(Boolean)).solve, ...more });
}

/** VAC without the start by TRW-S, which would find a solution. */
const BARE_VAC = "-A -trws --trws-n-iters=0";

const SUBMODULAR = permutedSubmodular(5, 8, 5);

/** Three variables of two values, of which each pair pays for being equal. */
function oddCycle(cost) {
  return tabulated([2, 2, 2], [[0, 1], [1, 2], [0, 2]], ([a, b]) => a === b ? cost : 0);
}

/** One table wants x0 = x1 and another x0 != x1, but only together with a third variable. */
const DISAGREEING = tabulated(
  [2, 2, 2, 2],
  [[0, 1, 2], [0, 1, 3]],
  ([a, b, c], i) => (a === b) === (i === 0) ? 0 : 5 + (a ^ c),
);

function spinGlass(side, seed = 7) {
  const random = new Random(seed), sizes = Array(side * side).fill(3);
  return tabulated(sizes, grid(side), () => random.below(1000));
}

for (const flags of ["-A", "-M=200", "-trws=0.0001", "-trws=0.0001 --trws-order"]) {
  Deno.test(`${flags} raises the bound of a submodular problem`, async () => {
    const plain = await under("-C=1000", SUBMODULAR);
    const stronger = await under(`-C=1000 ${flags}`, SUBMODULAR);
    assert.ok(stronger.bound > plain.bound);
    assert.deepEqual(stronger.result.solution.cost, plain.result.solution.cost);
  });
}

Deno.test("a high -P, or few iterations of TRW-S, give a weaker bound", async () => {
  const bound = async (flags) => (await under(`-C=1000 ${flags}`, SUBMODULAR)).bound;
  assert.ok(await bound("-A -P=1000 -trws --trws-n-iters=0") < await bound("-A"));
  assert.ok(await bound("-trws=0 --trws-n-iters=1") < await bound("-trws=0"));
  assert.ok(await bound("-trws=1") < await bound("-trws=1 --trws-n-iters-no-change=-1"));
});

Deno.test("-A -vacint solves a submodular problem at the root", async () => {
  const { result } = await under("-A -vacint", SUBMODULAR, { costMultiplier: 1e5 });
  assert.equal(result.status, "optimal");
  assert.ok(result.statistics.nodes <= 6);
});

Deno.test("VAC in search, and -vacint, each save nodes", async () => {
  const problem = spinGlass(9);
  const nodes = async (flags) => (await under(flags, problem)).result.statistics.nodes;
  const atRoot = await nodes("-A"), throughout = await nodes("-A=1000");
  assert.ok(throughout < atRoot);
  assert.ok(await nodes("-A=1000 -vacint") < throughout);
  assert.ok(await nodes("-A=1000 -T=100000") > throughout);
});

Deno.test("-rasps finds better first solutions than plain search", async () => {
  const totals = [0, 0];
  for (let seed = 0; seed < 6; seed++) {
    for (const [i, flags] of ["-rasps", ""].entries()) {
      const { result } = await under(`${BARE_VAC} -V: ${flags}`, spinGlass(9, seed), {
        target: 1e9,
      });
      totals[i] += result.solution.cost.value;
    }
  }
  assert.ok(totals[0] < totals[1], String(totals));
});

Deno.test("-S and -t see through an odd cycle, which VAC does not", async () => {
  const bound = async (flags) => (await under(flags, oddCycle(4))).bound;
  assert.deepEqual([await bound("-A"), await bound("-A -S"), await bound("-t=1")], [0, 4, 4]);
});

Deno.test("-S removes a value that only its assignment refutes", async () => {
  const scopes = [[0, 1], [1, 2], [0, 2]];
  const colouring = tabulated([2, 2, 3], scopes, ([a, b]) => a === b ? Infinity : 0);
  const [plain, singleton] = [await under("", colouring), await under("-S", colouring)];
  assert.deepEqual([plain.values, singleton.values], [7, 4]);
});

Deno.test("-pwc finds the cost of tables that disagree on a pair, in either form", async () => {
  const report = (flags) => under(`-n: -dec: ${BARE_VAC} ${flags}`, DISAGREEING);
  const [plain, hidden, kept, restored] = [
    await report(""),
    await report("-hve=8"),
    await report("-pwc=1"),
    await report("-pwc=-1"),
  ];
  assert.deepEqual([plain.bound, hidden.bound, kept.bound, restored.bound], [0, 0, 5, 5]);
  assert.deepEqual([hidden.variables, kept.variables, restored.variables], [6, 6, 4]);
});

Deno.test("what cannot apply is said", async () => {
  const notes = async (flags, problem, more) =>
    (await under(flags, problem, more)).notes.join("\n");
  assert.match(await notes("-t=0.00001", oddCycle(4)), /0 added; 1 skipped for lack of memory/);
  assert.match(
    await notes("-pwc=0.00001 -n: -dec:", DISAGREEING),
    /1 tables or constraints skipped/,
  );
  assert.match(await notes("-vacthr", oddCycle(4)), /no effect unless -A/);
  assert.match(await notes("-P=3", oddCycle(4)), /no effect without -A/);
  const keeping = { keepsVariables: true };
  assert.match(await notes("-hve=8 -n: -dec:", DISAGREEING, keeping), /turned back into tables/);
  assert.match(await notes("-rasps", oddCycle(4), keeping), /-rasps is skipped/);
});

Deno.test("a negative threshold is refused", () => {
  assert.throws(() => parseCommand(["-T=-1"]), /-T takes a number, 0 or more/);
});
