// @ts-nocheck: tests have no types
// Code that loads on demand stays loaded, so only a fresh process shows that some was forgotten.
import assert from "node:assert/strict";
import { scratch, softarc } from "../support/cli.ts";

const PROBLEMS = {
  "a global function": "p 4 4 2 99\n4 4 4 4\n4 0 1 2 3 -1 salldiff var 5\n1 0 1 0\n",
  "a large domain that no function uses": "p 2 500 1 99\n500 2\n1 1 1 0\n",
};

for (const [name, text] of Object.entries(PROBLEMS)) {
  Deno.test(`each kind of run loads the propagators for ${name}`, async () => {
    using folder = scratch({ "p.wcsp": text });
    for (const flags of [[], ["-a=2"], ["-z=2"], ["-threads=2", "-hbfs"]]) {
      const { code, err } = await softarc(["p.wcsp", ...flags], { cwd: folder.path });
      assert.deepEqual({ flags, code, err }, { flags, code: 0, err: "" });
    }
  });
}
