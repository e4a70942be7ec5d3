// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { generateProblem } from "../../lib/generate/generate.ts";
import { costOf } from "../../mod.ts";
import { scratch, softarc, start } from "../support/cli.ts";

const HARD = "bin-80-10-60-1500-1";
const ignore = Deno.build.os === "windows";

/** Reads the child's output to its end, calling `act` once it has printed `trigger`. */
async function watch(child, trigger, act) {
  let out = "", acted = false;
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    if ((out += text).includes(trigger) && !acted) {
      acted = true;
      if (act() === "leave") break;
    }
  }
  return { out, err: await new Response(child.stderr).text(), code: (await child.status).code };
}

for (const signal of ["SIGINT", "SIGTERM"]) {
  Deno.test(`${signal} prints the bounds and leaves the best solution`, { ignore }, async () => {
    using folder = scratch();
    const child = start([`-random=${HARD}`, "-w"], { cwd: folder.path });
    const { out, err, code } = await watch(child, "New solution", () => child.kill(signal));
    assert.deepEqual([code, err], [0, ""]);
    const [, primal] =
      /\n\nTime limit expired\.\.\. Aborting\.\.\.\nDual bound: \d+\nPrimal bound: (\d+) in .*\nend\.\n$/
        .exec(out);
    const values = folder.read("sol").trim().split(" ").map(Number);
    assert.equal(costOf(generateProblem(HARD, 1), values).text, primal);
    assert.deepEqual(folder.list(), ["sol"]);
  });
}

Deno.test("-timer stops a search", async () => {
  const { code, out } = await softarc([`-random=${HARD}`, "-timer=0.6"]);
  assert.equal(code, 0);
  assert.match(out, /^Time limit expired/m);
});

Deno.test("-timer stops the reading of an endless input", async () => {
  const child = start(["--stdin=wcnf", "-timer=0.3"], { stdin: "piped" });
  const clauses = new TextEncoder().encode("1 1 -2 3 0\n".repeat(1000));
  const endless = new ReadableStream({ pull: (controller) => controller.enqueue(clauses) });
  const feeding = endless.pipeTo(child.stdin).catch(() => {});
  const { out, code } = await watch(child, "end.", () => {});
  await feeding;
  assert.equal(code, 0);
  assert.match(out, /^Time limit expired.*\nNo solution found in 0 backtracks/m);
});

Deno.test("a closed pipe ends the run quietly", { ignore }, async () => {
  const { err, code } = await watch(
    start([`-random=${HARD}`, "-v", "-timer=20"]),
    "Read",
    () => "leave",
  );
  assert.deepEqual([code, err], [0, ""]);
});
