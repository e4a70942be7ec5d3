import { solveAutomatically } from "../auto/policy.ts";
import type { Problem } from "../model/problem.ts";
import type { Reduction } from "../preprocess/reduction.ts";
import { openRun } from "./families.ts";
import { settingsFrom, type SolveOptions } from "./options.ts";
import { checkAssignment } from "./pose.ts";
import { reduce, startEngine } from "./prepare.ts";
import type { SolveResult } from "./results.ts";
import type { Run } from "./run.ts";
import { treeSearch } from "./tree_search.ts";

/**
 * Finds an optimal solution and proves it, or proves that there is none. A limit or the signal ends
 * it early, with the best solution and bound so far.
 */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<SolveResult> {
  const settings = settingsFrom(options);
  const run = await openRun(problem, settings);
  if (settings.initialSolution) {
    checkAssignment(problem, settings.initialSolution, "the initial solution");
    if (!run.start(settings.initialSolution) && !settings.isStartAGuess) {
      run.warn(
        "the initial solution is forbidden or does not beat the bound, so it only guides the search",
      );
    }
  }
  const reduction = await run.supervise(reduce(run));
  if (reduction) await optimize(run, reduction);
  const result = run.result();
  if (result.solution && "dialect" in problem) {
    (await import("../formats/xcsp/check.ts")).checkAgainstFile(problem, result.solution);
  }
  return result;
}

async function optimize(run: Run, reduction: Reduction): Promise<void> {
  for (const { probe } of run.families) if (probe) await run.supervise(probe(run, reduction));
  const { auto, vns, decompositionSearch } = run.settings;
  if (auto && (vns || decompositionSearch > 0)) run.warn("-vns and -B take the place of -auto");
  else if (auto && await solveAutomatically(run, reduction)) return;
  for (const { search, delegate } of run.families) {
    if (delegate && !run.isOver() && await delegate(run, reduction)) return;
    if (search && await run.supervise(search(run, reduction))) return;
  }
  const state = await run.supervise(startEngine(run, reduction));
  if (state) await run.supervise(treeSearch(run, reduction, state));
}
