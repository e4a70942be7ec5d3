// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { Random } from "../../lib/model/random.ts";
import { byName, readProblem, Session } from "../../mod.ts";
import { solutions } from "../support/brute_force.ts";
import { example } from "../support/cli.ts";
import { problems, runs } from "../support/random_problem.ts";

const frequencies = await readProblem(example("frequencies.cfn"));

Deno.test("each solve of a growing problem, under assumptions or not, finds its optimum", () =>
  fc.assert(
    fc.asyncProperty(problems, fc.nat(), async (problem, seed) => {
      const session = new Session(problem), random = new Random(seed), sizes = problem.domainSizes;
      const onEvent = (event) => assert.notEqual(event.type, "warning");
      for (let round = 0; round < 4; round++) {
        const x = random.below(sizes.length), a = random.below(sizes[x]), assumes = round % 2 === 1;
        if (!assumes) session.addTable([x], () => random.below(8) ? random.below(9) - 3 : Infinity);
        const assume = assumes ? { [`x${x}`]: a } : {};
        const { solution } = await session.solve({ assume, onEvent });
        let best;
        for (const { values, cost } of solutions(session.build())) {
          if ((!assumes || values[x] === a) && !(best <= cost)) best = cost;
        }
        assert.equal(solution?.cost.text, best?.toString());
      }
    }),
    runs(60),
  ));

Deno.test("a solve starts from the last solution, and additions are in the problem's units", async () => {
  const session = new Session(frequencies), { solution } = await session.solve(), heard = [];
  session.addVariable("mast", ["low", "high"]);
  session.addTable(["mast"], [0.5, 2]);
  const result = await session.solve({ onEvent: (event) => heard.push(event) });
  assert.deepEqual(heard[0].solution.values, [...solution.values, 0]);
  assert.equal(result.solution.cost.text, "5.5");
  assert.equal(frequencies.domainSizes.length, 5);
});

Deno.test("assumptions go by name, and last for one solve", async () => {
  const session = new Session({ maximize: true });
  session.addVariable("size", ["small", "large"]);
  session.addTable(["size"], [1, 2]);
  const sizeUnder = async (assume) =>
    byName(session.build(), (await session.solve({ assume })).solution.values).size;
  assert.deepEqual([await sizeUnder({ size: "small" }), await sizeUnder({})], ["small", "large"]);
  for (const assume of [{ size: "huge" }, { size: 2 }, { colour: 0 }]) {
    await assert.rejects(session.solve({ assume }), { name: "OptionError" });
  }
});

Deno.test("ten thousand solves in a row do not grow memory, or starve timers", async () => {
  const program = `
    import { readProblem, Session } from ${JSON.stringify(import.meta.resolve("../../mod.ts"))};
    const session = new Session(await readProblem(${JSON.stringify(example("frequencies.cfn"))}));
    const used = [];
    let ticks = 0;
    const timer = setInterval(() => ticks++, 10);
    for (let i = 1; i <= 10000; i++) {
      await session.solve({ assume: { hill: i % 4 } });
      if (i % 5000 !== 0) continue;
      gc();
      used.push(Deno.memoryUsage());
    }
    clearInterval(timer);
    console.log(JSON.stringify({ used, ticks }));`;
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", "--v8-flags=--expose-gc", program],
    stderr: "inherit",
  }).output();
  const { used: [half, whole], ticks } = JSON.parse(new TextDecoder().decode(stdout));
  assert.ok(whole.heapUsed - half.heapUsed < 2 ** 20, `${half.heapUsed} to ${whole.heapUsed}`);
  // One page of WebAssembly memory kept for each solve would be twice this.
  assert.ok(whole.rss - half.rss < 150 * 2 ** 20, `${half.rss} to ${whole.rss}`);
  assert.ok(whole.external < 2 ** 26 && ticks > 10);
});
