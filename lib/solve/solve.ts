import { noteStrategy, open } from "../auto/opening.ts";
import { solveAutomatically } from "../auto/policy.ts";
import type { Problem } from "../model/problem.ts";
import { openRun } from "./families.ts";
import { settingsFrom, type SolveOptions } from "./options.ts";
import { checkAssignment } from "./pose.ts";
import { begin, preprocess, startEngine } from "./prepare.ts";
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
  await run.supervise(begin(run));
  if (!run.isOver()) await optimize(run);
  const result = run.result();
  if (result.solution && "dialect" in problem) {
    (await import("../formats/xcsp/check.ts")).checkAgainstFile(problem, result.solution);
  }
  return result;
}

async function optimize(run: Run): Promise<void> {
  const { auto, vns, decompositionSearch } = run.settings;
  const chooses = auto && !vns && decompositionSearch === 0;
  const opening = chooses ? await open(run) : undefined;
  if (opening && run.isOver()) return noteStrategy(run, [opening.choice]);
  const reduction = await run.supervise(preprocess(run, opening?.reduction));
  if (!reduction) return;
  for (const { probe } of run.families) if (probe) await run.supervise(probe(run, reduction));
  if (chooses) return await solveAutomatically(run, reduction, opening);
  if (auto) run.warn("-vns and -B take the place of -auto");
  for (const { search, delegate } of run.families) {
    if (delegate && !run.isOver() && await delegate(run, reduction)) return;
    if (search && await run.supervise(search(run, reduction))) return;
  }
  const state = await run.supervise(startEngine(run, reduction));
  if (state) await run.supervise(treeSearch(run, reduction, state));
}
