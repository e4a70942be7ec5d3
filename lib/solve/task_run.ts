// What the tasks that need every solution have in common.
import type { Network } from "../model/network.ts";
import type { CostFunction, Problem } from "../model/problem.ts";
import { costRange } from "../model/globals/global.ts";
import { largestFiniteCost } from "../decomposition/tables.ts";
import type { Task } from "../model/task.ts";
import type { Reduction } from "../preprocess/reduction.ts";
import { directionFor } from "./decomposition.ts";
import { openRun } from "./families.ts";
import { checkDecomposition, remaining } from "./given_decomposition.ts";
import { type InternalOptions, settingsFrom } from "./options.ts";
import { wantsBounds } from "./options/bounds.ts";
import { wantsLocal } from "./options/local.ts";
import type { Controls } from "./options/controls.ts";
import type { DecompositionOptions } from "./options/structure.ts";
import { reduce } from "./prepare.ts";
import type { StopReason } from "./results.ts";
import type { Run } from "./run.ts";

/** The options of `enumerate`, `count`, `partition` and `marginals`. They mean the same as for `solve`. */
export interface TaskOptions extends
  Pick<
    Controls,
    | "bound"
    | "restrictions"
    | "timeLimit"
    | "backtrackLimit"
    | "memoryLimit"
    | "seed"
    | "signal"
    | "onEvent"
  >,
  DecompositionOptions {}

/** Switches off whatever keeps an optimum but not every solution, and leaves nothing to round. */
const EVERY_SOLUTION = {
  deadEnd: 0,
  eliminationDegree: -1,
  functional: 0,
  costMultiplier: 1,
  keepsVariables: true,
};

/** A run whose cutoff never drops. The command line passes the tuning of the engine along. */
export async function taskRun(problem: Problem, options: InternalOptions): Promise<Run> {
  const settings = { ...settingsFrom(options), ...EVERY_SOLUTION };
  const bounds = wantsBounds(settings) ? [(await import("./bounds.ts")).stages] : [];
  const run = await openRun(problem, settings, [...bounds, { order: directionFor }]);
  if (wantsLocal(settings)) {
    run.warn("local search and workers serve the search for one optimum only");
  }
  return run;
}

/** A reduction whose solutions and the problem's correspond one to one, at the same costs. */
export function* reduceFaithfully(run: Run): Task<Reduction> {
  const reduction = yield* reduce(run);
  yield* checkDecomposition(run.problem, run.settings, remaining(reduction));
  return reduction;
}

/** Why a task did not come to its end, unless the run has proved that there is no solution. */
export function stopReasonOf(run: Run): StopReason | undefined {
  return run.result().stopReason;
}

/** Whether the bound may rule out an assignment that no function of the reduced network forbids. */
export function isBoundBinding(run: Run, reduced: Network): boolean {
  const { bound } = run.problem, { network } = run.scale;
  if (bound === undefined || run.total(network.top) < bound) return false;
  return largestTotal(network) >= network.top && largestTotal(reduced) >= reduced.top;
}

function largestTotal({ constant, functions, domainSizes }: Network): number {
  const largest = (f: CostFunction): number =>
    f.kind === "global" ? costRange(f, domainSizes)[1] : largestFiniteCost(f);
  return functions.reduce((sum, f) => sum + largest(f), constant);
}
