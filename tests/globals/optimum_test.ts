// @ts-nocheck: tests have no types
import * as fc from "fast-check";
import { expectOptimum } from "../support/expect_optimum.ts";
import { options } from "../support/random_options.ts";
import { runs } from "../support/random_problem.ts";
import { filesWith, globalOptions, read, TYPES } from "./support.ts";

for (const [index, type] of TYPES.entries()) {
  Deno.test(`${type} has the optimum of brute force, under any options`, async () => {
    const settings = runs(20);
    await fc.assert(
      fc.asyncProperty(filesWith(type), options, globalOptions, async (text, some, more) => {
        await expectOptimum(await read(text, "wcsp"), { ...some, ...more });
      }),
      { ...settings, seed: settings.seed && settings.seed + index },
    );
  });
}
