// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { statusParts } from "../../lib/cli/status.ts";
import { ROOT, softarc } from "../support/cli.ts";

const HARD = ["-random=bin-60-10-60-700-1", "-timer=1.5"];

Deno.test("the status names the phase, the bounds, the gap, the nodes and the time", () => {
  const cost = (value) => ({ value, text: String(value) });
  const sight = {
    isPreprocessed: true,
    dualBound: cost(21),
    solution: { cost: cost(28) },
    statistics: { nodes: 1234567 },
  };
  assert.deepEqual(
    statusParts(undefined, sight, 2.04),
    ["searching", "bound 21", "best 28", "gap 25.00%", "1,234,567 nodes", "2.0 s"],
  );
  assert.deepEqual(statusParts("reading", undefined, 0.1), ["reading", "0.1 s"]);
});

Deno.test("nothing of the status reaches a pipe", async () => {
  const { out, err } = await softarc(HARD);
  assert.ok(err === "" && !out.includes("\x1b") && !out.includes("\r"));
});

// util-linux's `script` lends a terminal.
Deno.test("on a terminal the status is drawn over itself, and leaves no trace", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  const { stdout } = await new Deno.Command("script", {
    args: ["-qec", `"$DENO" run -A main.ts ${HARD.join(" ")}`, "/dev/null"],
    cwd: ROOT,
    env: { DENO: Deno.execPath(), TERM: "xterm", SHELL: "/bin/sh" },
  }).output();
  const written = new TextDecoder().decode(stdout);
  assert.ok(new Set(written.match(/searching .*?gap .*?([\d,]+) nodes/g)).size > 1, written);
  const screen = written.split("\r\n").map((line) => line.split("\x1b[K").at(-1)).join("\n");
  assert.doesNotMatch(screen, /\|/);
  assert.match(screen, /^Primal bound: .*\nend\.\n$/m);
});
