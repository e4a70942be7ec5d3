// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { formatDecimal, parseDecimal } from "../../lib/model/decimal.ts";
import { runs } from "../support/random_problem.ts";

Deno.test("decimals round to the nearest unit, and say when they do", () => {
  for (
    const [text, decimals, value, exact] of [
      ["1e-05", 5, 1n, true],
      ["-0.25", 1, -3n, false],
      ["0.249", 1, 2n, false],
      [".5", 0, 1n, false],
      ["0.05", 0, 0n, false],
      ["+12.E2", 1, 12000n, true],
      ["9007199254740993", 0, 9007199254740993n, true],
      ["1e-99999999999", 3, 0n, false],
    ]
  ) assert.deepEqual(parseDecimal(text, decimals), { value, exact }, text);
  for (const text of ["", ".", "-", "e5", "1e", "NaN", "0x10", "1,5", "1e999999999"]) {
    assert.equal(parseDecimal(text, 2), undefined, text);
  }
});

Deno.test("a formatted decimal reads back", () => {
  assert.equal(formatDecimal(-5n, 3), "-0.005");
  fc.assert(
    fc.property(fc.bigInt(), fc.nat(30), (value, decimals) => {
      assert.deepEqual(parseDecimal(formatDecimal(value, decimals), decimals), {
        value,
        exact: true,
      });
    }),
    runs(300),
  );
});
