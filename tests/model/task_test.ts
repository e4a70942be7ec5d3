// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { drive, nextTurn } from "../../lib/model/task.ts";

Deno.test(
  "a signal is heard within a turn or two",
  { ignore: Deno.build.os === "windows" },
  async () => {
    let heard = 0;
    const listener = () => heard++;
    Deno.addSignalListener("SIGUSR2", listener);
    for (let sent = 1; sent <= 5; sent++) {
      Deno.kill(Deno.pid, "SIGUSR2");
      for (let turn = 0; turn < 3 && heard < sent; turn++) {
        for (const end = performance.now() + 40; performance.now() < end;);
        await nextTurn();
      }
      assert.equal(heard, sent);
    }
    Deno.removeSignalListener("SIGUSR2", listener);
  },
);

Deno.test("a driven task lets a timer abort it", async () => {
  function* forever() {
    for (;;) yield 1;
  }
  await assert.rejects(drive(forever(), AbortSignal.timeout(10)), { name: "TimeoutError" });
});
