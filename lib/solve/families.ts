import { importGlobals } from "../engine/globals.ts";
import type { Family } from "../globals/load.ts";
import type { Problem } from "../model/problem.ts";
import { mayHaveIntervals } from "../preprocess/intervals.ts";
import type { Settings } from "./options.ts";
import { wantsBounds } from "./options/bounds.ts";
import { wantsLocal } from "./options/local.ts";
import { wantsStructure } from "./options/structure.ts";
import { pose } from "./pose.ts";
import { Run } from "./run.ts";
import type { Stages } from "./stages.ts";

/** A run on the problem as the settings pose it, with all the code that it needs loaded. */
export async function openRun(
  given: Problem,
  settings: Settings,
  families?: readonly Stages[],
): Promise<Run> {
  const problem = pose(given, settings);
  await loadPropagators(problem);
  return new Run(problem, settings, families ?? await loadFamilies(settings));
}

/** Loads the propagators of the problem's global functions, and of any that preprocessing may add. */
export async function loadPropagators(
  { domainSizes, functions }: Pick<Problem, "domainSizes" | "functions">,
): Promise<void> {
  const families = new Set<Family>(mayHaveIntervals(domainSizes) ? ["arithmetic"] : []);
  for (const f of functions) if (f.kind === "global") families.add(f.family);
  if (families.size > 0) await importGlobals([...families]);
}

/** The optional techniques. Each family is loaded only if the settings ask for it. */
async function loadFamilies(settings: Settings): Promise<Stages[]> {
  const modules = await Promise.all([
    wantsBounds(settings) && import("./bounds.ts"),
    wantsLocal(settings) && import("./local.ts"),
    wantsStructure(settings) && import("./structure.ts"),
  ]);
  return modules.flatMap((module) => module ? [module.stages] : []);
}
