// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { plot } from "../../lib/cli/report/plot.ts";
import { example, scratch, softarc } from "../support/cli.ts";

async function reportOn(args, input) {
  using folder = scratch();
  const { code, err } = await softarc([...args, "-report=run.html"], { cwd: folder.path, input });
  assert.equal(code, 0, err);
  assert.deepEqual(folder.list(), ["run.html"]);
  return folder.read("run.html");
}

Deno.test("the report has the plot, the strategy and the solution, and loads nothing", async () => {
  const page = await reportOn([example("frequencies.cfn")]);
  assert.match(page, /proved optimal[^]*<path class="dual"[^]*<path class="primal"/);
  assert.match(page, /<h2>Strategy<\/h2>\n<p>(Packed search|Message passing)/);
  assert.match(page, /<li>hill = <b>ch\d<\/b>/);
  assert.doesNotMatch(page, /<script|src=|href=|NaN|undefined|Infinity/);
});

Deno.test("names stay text, and the costliest function comes first", async () => {
  const name = `<i>"R&D"</i>`, escaped = "&#60;i&#62;&#34;R&#38;D&#34;&#60;/i&#62;";
  const page = await reportOn(
    ["-stdin"],
    JSON.stringify({
      problem: { name, mustbe: ">-100.0" },
      variables: { [name]: [name, "b"] },
      functions: {
        small: { scope: [name], costs: [1, 1.5] },
        [name]: { scope: [name], costs: [-3, 0] },
        large: { scope: [name], costs: [9, 0] },
      },
    }),
  );
  assert.ok(!page.includes("<i>") && page.includes(`<h1>${escaped}</h1>`));
  const rows = [...page.matchAll(/<tr><td>([^<]*)<\/td><td>[^<]*<\/td>(.*)/g)]
    .map(([, f, numbers]) => [f, ...numbers.match(/-?\d+\.\d/g)]);
  assert.deepEqual(rows, [[escaped, "-3.0", "3.0"], ["small", "1.0", "0.5"]]);
});

Deno.test("a run that stops early or finds no solution has a report too", async () => {
  const stopped = await reportOn(["-random=bin-15-6-60-60-1", "-hbfs", "-bt=1"]);
  assert.match(stopped, /not proved optimal: the search reached its limit of backtracks/);
  const refuted = await reportOn([example("frequencies.cfn"), "-ub=2", "-explain"]);
  assert.match(refuted, /there is no solution[^]*<h2>Conflict<\/h2>[^]*<td>retune_/);
});

Deno.test("a report that would overwrite something, or cannot be written, fails before the search", async () => {
  using folder = scratch({ "p.wcsp": "p 1 2 0 1\n2\n" });
  const cases = [[["-report=p.wcsp"], 2], [["-report=a", "-w=a"], 2], [["-report=no/run.html"], 1]];
  for (const [flags, expected] of cases) {
    const { code, out } = await softarc(["p.wcsp", ...flags], { cwd: folder.path });
    assert.deepEqual([code, out], [expected, ""]);
  }
});

Deno.test("the plot takes flat, huge and far-off bounds", () => {
  const at = (...values) => values.map((value, i) => ({ seconds: i / 10, value }));
  for (const [primal, dual] of [[at(0), at(0)], [at(1e40), at(1e40)], [[], at(-3)], [at(7), []]]) {
    assert.doesNotMatch(plot(primal, dual, 1, "Cost").text, /NaN|Infinity/);
  }
  assert.match(plot(at(1e9, 12), at(10, 11), 1, "Cost").text, /off the scale/);
});
