import type { Problem } from "../model/problem.ts";
import { drive, type Task } from "../model/task.ts";
import { extract } from "../preprocess/extract.ts";
import { chain, sameVariables } from "../preprocess/reduction.ts";
import { openRun } from "./families.ts";
import { settingsFrom, type SolveOptions } from "./options.ts";
import { reduce, startEngine } from "./prepare.ts";
import { snapshot } from "./snapshot.ts";

/**
 * The problem as search would start on it, with the same optimum. With `keepDomains` it has all its
 * variables and values still. Rejects with the signal's reason on abort.
 */
export async function preprocessed(
  problem: Problem,
  options: SolveOptions,
  keepDomains: boolean,
): Promise<Problem> {
  const settings = settingsFrom({
    ...options,
    ...(keepDomains && { eliminationDegree: -1, functional: 0 }),
    costMultiplier: 1,
    exportable: true,
    keepsVariables: keepDomains,
  });
  const run = await openRun(problem, settings);
  function* task(): Task<Problem> {
    const reduction = yield* reduce(run), state = yield* startEngine(run, reduction);
    const rest = state
      ? yield* extract(state)
      : sameVariables({ ...reduction.network, functions: [], constant: Infinity });
    return yield* snapshot(problem, run.scale, chain(reduction, rest), keepDomains);
  }
  return drive(task(), settings.signal);
}
