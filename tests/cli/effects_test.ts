// @ts-nocheck: tests have no types
// The flags, as they are typed, whose effect no test of their own area shows.
import assert from "node:assert/strict";
import { parseCommand } from "../../lib/cli/parse.ts";
import { generateProblem } from "../../lib/generate/generate.ts";
import { Random } from "../../lib/model/random.ts";
import { nextTurn } from "../../lib/model/task.ts";
import { work } from "../../lib/solve/worker.ts";
import { diversify, partition, readProblem, solve } from "../../mod.ts";
import { grid, tabulated } from "../bounds/support.ts";

const read = (text, format, options) =>
  readProblem(new TextEncoder().encode(text), { format, ...options });
const typed = (flags) => parseCommand(flags.split(" ").filter(Boolean));

const DENSE = generateProblem("bin-15-6-60-60-1", 1),
  SPARSE = generateProblem("bin-36-4-60-85-1", 1);
const COVER = generateProblem("vertexcover-70-2-25-220-100-1", 1);
const LARGE_ARITY = generateProblem("nary-14-3-50-5-5-6-1", 1);
const TWO_OBJECTIVES = generateProblem("bivertexcover-24-2-25-50-100-900-1", 1);
const random = new Random(2);
/** Strong unary costs, so that VAC fixes more and more variables as its threshold falls. */
const FIELD = tabulated(
  Array(49).fill(3),
  grid(7),
  (tuple) => random.below(tuple.length === 1 ? 3000 : 1000),
);
const FIRST_PAIR = grid(3).findIndex((scope) => scope.length === 2);
/** The first binary table makes its two variables equal. */
const TWINS = tabulated(
  Array(9).fill(3),
  grid(3),
  ([a, b], i) => b === undefined ? a : i === FIRST_PAIR ? a === b ? 0 : Infinity : (a + b * i) % 5,
);
const opb = (objective, ...rows) => {
  const sum = (weights) => weights.map((weight, x) => `${weight} x${x}`).join(" ");
  return read(
    `min: ${sum(objective)}; ${rows.map(([w, end]) => `${sum(w)} ${end};`).join(" ")}`,
    "opb",
  );
};
const UNEVEN = await opb([10, 11, 12, 13, 14], [[2, 2, 2, 2, 2], ">= 5"]);
const EXCLUSIVE = await opb([1, 1, 1, 1, 50, 60, 70], [Array(7).fill(1), ">= 3"], [
  [1, 1, 1, 1],
  "<= 1",
]);

/** What a user sees of a solve, less its notes, which might only repeat a flag. */
async function trace(problem, flags, more = {}) {
  const events = [], onEvent = (event) => event.type !== "note" && events.push(event);
  const result = await solve(problem, { ...typed(`-k=4 ${flags}`).solve, onEvent, ...more });
  assert.deepEqual(events.filter(({ type }) => type === "warning"), []);
  return { ...result, events };
}

const BTD = "-B=1 -O=-3 -e:";

for (
  const [problem, beside, ...flags] of [
    [DENSE, "", "-p=5", "-mst", "-i"],
    [DENSE, "-L", "-seed=2"],
    [DENSE, "-A -rasps", "-raspslds", "-raspsini"],
    [FIELD, "-e: -rasps -raspsdeg=1", "-raspsdeg=89"],
    [TWINS, "-e: -dee:", "-f:"],
    [COVER, "-trws", "--trws-n-iters-compute-ub=1"],
    [LARGE_ARITY, "-pwc -n", "-minqual:"],
    [COVER, BTD, "-minheight"],
    [SPARSE, BTD, "-R=2", "-j=1", "-r=2", "-X=3", "-F=1"],
    [SPARSE, "-B=1 -O=-3", "-E"],
    [DENSE, "-vns", "-vnsini=-2", "-kinc=2", "-ldsmin=3", "-ldsinc=1"],
    [DENSE, "-vns -L=3", "-kmax=5", "-ldsmax=1"],
    [TWO_OBJECTIVES, "", "-bisupport"],
    [UNEVEN, "-e: -dee:", "-kpdp=-1"],
    [EXCLUSIVE, "-e: -dee:", "-amo"],
  ]
) {
  for (const flag of flags) {
    Deno.test(`${flag} changes the search, and not the optimum`, async () => {
      const without = await trace(problem, beside),
        given = await trace(problem, `${beside} ${flag}`);
      assert.notDeepEqual(given, without);
      if (given.status === "optimal") assert.deepEqual(given.solution.cost, without.solution.cost);
    });
  }
}

Deno.test("-best, -rgap, -I and -mem each end a solve early", async () => {
  assert.equal((await trace(DENSE, "-best=500")).stopReason, "target");
  assert.equal((await trace(DENSE, "-rgap=0.5")).stopReason, "gap");
  const whole = await trace(SPARSE, "-B=2 -O=-3"), part = await trace(SPARSE, "-B=2 -O=-3 -I=2");
  assert.ok(part.status !== "optimal" && part.statistics.nodes < whole.statistics.nodes);
  const large = generateProblem("bin-30-40-50-200-1", 1);
  await assert.rejects(trace(large, "-mem=1 -bt=1"), { name: "LimitError" });
});

Deno.test("-qpmult and -sigma change the costs that are read", async () => {
  const optimum = async (text, format, flags) =>
    (await solve(await read(text, format, typed(flags).read))).solution.cost;
  assert.equal((await optimum("2 1 1 2 -1", "qpbo", "-qpmult=5")).text, "-5");
  const energy = async (flags) => (await optimum("MARKOV 1 2 1 1 0 2 1 3", "uai", flags)).energy;
  assert.notEqual(await energy("-sigma=0.5"), await energy(""));
});

Deno.test("-simd: takes the engine off its kernels, and leaves the search as it is", async () => {
  const problem = generateProblem("bin-9-14-70-26-1", 1), used = new Set();
  const onNode = (state) => used.add(state.techniques.simd);
  const plain = await trace(problem, "-simd:", { onNode });
  assert.deepEqual([...used], [false]);
  assert.deepEqual(plain, await trace(problem, "", { onNode }));
  assert.ok(used.has(true));
});

Deno.test("-divm, -mdd and -mddh change the search for diverse solutions", async () => {
  const works = new Set(), lines = ["", "-divm=0", "-mdd=3", "-mdd=3 -mddh=1"];
  for (const flags of lines) {
    const searches = [], { task, solve } = typed(`-a=4 -div=4 -k=4 ${flags}`);
    const problem = generateProblem("bin-9-4-60-20-1", 1);
    for await (const { statistics } of diversify(problem, { ...task, ...solve })) {
      if (searches.push(statistics) === task.solutions) break;
    }
    works.add(JSON.stringify(searches));
  }
  assert.equal(works.size, lines.length);
});

Deno.test("-epsilon stops -logz while its bounds are apart", async () => {
  const scopes = [...Array.from({ length: 40 }, (_, x) => [x]), ...pairs(40)];
  const wide = tabulated(Array(40).fill(2), scopes, ([a, b]) => b === undefined ? 500 * a : a ^ b);
  const problem = { ...wide, scale: { decimals: 2, maximize: false } };
  const { lower, upper, stopReason } = await partition(problem, {
    ...typed("-logz -epsilon=0.5").task,
    timeLimit: 10,
  });
  assert.equal(stopReason, undefined);
  assert.ok(upper - lower > 1e-6 && upper - lower <= Math.log(3), `${lower} ${upper}`);
});

function pairs(count) {
  return Array.from({ length: count }, (_, y) => Array.from({ length: y }, (_, x) => [x, y]))
    .flat();
}

Deno.test("with -burst: no dive is cut short for an idle worker", async () => {
  const hurries = async (flags) => {
    const queues = [[], []], reports = [], sent = [];
    const take = async (queue) => (await nextTurn(), queue.splice(0));
    const working = queues.map((queue, worker) =>
      work({ send: (report) => reports.push([worker, report]), receive: () => take(queue) })
    );
    const crew = {
      size: 2,
      send: (worker, order) => (sent.push(order.type), queues[worker].push(structuredClone(order))),
      receive: () => take(reports),
      dismiss: () => queues.forEach((queue) => queue.push({ type: "stop" })),
    };
    await trace(DENSE, flags, { crew });
    crew.dismiss();
    await Promise.all(working);
    return sent.includes("hurry");
  };
  assert.deepEqual([await hurries("-burst"), await hurries("-burst:")], [true, false]);
});
