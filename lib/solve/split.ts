import { visibleCount } from "../model/auxiliary.ts";
import { OptionError } from "../model/errors.ts";
import type { Problem } from "../model/problem.ts";
import { drive, type Task } from "../model/task.ts";
import { partition } from "../parallel/partition.ts";
import type { Reduction } from "../preprocess/reduction.ts";
import { RELATION } from "../search/decision.ts";
import { openRun } from "./families.ts";
import { settingsFrom, type SolveOptions } from "./options.ts";
import type { Restriction } from "./options/controls.ts";
import { reduce, startEngine } from "./prepare.ts";
import type { Cost } from "./results.ts";
import { branchingOptions } from "./tree_search.ts";
import { toCost } from "./units.ts";

/** A part of a problem, as options for `solve`. */
export interface Subproblem {
  /** Those given to `split`, and then its own. */
  readonly restrictions: readonly Restriction[];
  /** Its solve may stop at this cost without harm to the best over all the parts. */
  readonly target?: Cost;
}

/**
 * Splits a problem into `count` parts, or fewer if it is that easy, the most promising first. Each
 * assignment lies in exactly one. Rejects with the signal's reason on abort.
 */
export async function split(
  problem: Problem,
  count: number,
  options: SolveOptions = {},
): Promise<Subproblem[]> {
  if (!Number.isInteger(count) || count < 1) {
    throw new OptionError(
      `the number of subproblems must be a whole number, 1 or more, not ${count}`,
    );
  }
  // An exportable engine looks for no solution on the side, which would lower its cutoff.
  const settings = settingsFrom({ ...options, exportable: true }), { restrictions = [] } = settings;
  const run = await openRun(problem, settings);
  function* task(): Task<Subproblem[]> {
    const reduction = yield* reduce(run), state = yield* startEngine(run, reduction);
    if (!state) return [{ restrictions }];
    const { kept } = reduction, visible = visibleCount(problem);
    const decisionCount = kept.filter((x) => x >= 0 && x < visible).length;
    const branching = branchingOptions(run, reduction);
    const parts = yield* partition(
      state,
      count,
      { ...branching, decisionCount: Math.min(decisionCount, branching.decisionCount) },
      (index) => index < decisionCount,
    );
    return parts.map(({ decisions, bound }) => ({
      restrictions: restrictions.concat(spell(decisions, reduction, problem)),
      target: bound < Infinity ? toCost(problem.scale, run.total(bound)) : undefined,
    }));
  }
  return drive(task(), settings.signal);
}

/** Decisions in the problem's own terms. A value that preprocessing has removed goes to one side. */
function spell(
  decisions: readonly number[],
  { kept, values }: Reduction,
  { domainSizes }: Problem,
): Restriction[] {
  const restrictions: Restriction[] = [];
  for (let at = 0; at < decisions.length; at += 3) {
    const [index, relation, a] = decisions.slice(at, at + 3), own = values?.[index];
    const variable = kept[index], value = own?.[a] ?? a;
    if (relation < RELATION.AT_MOST) {
      restrictions.push({ variable, relation: relation === RELATION.EQUAL ? "=" : "!=", value });
    } else if (!own || own.every((b, i) => i === 0 || own[i - 1] < b)) {
      restrictions.push(
        relation === RELATION.AT_MOST
          ? { variable, relation: "<=", value }
          : { variable, relation: ">=", value: value + 1 },
      );
    } else {
      const low = new Set(own.slice(0, a + 1));
      for (let b = 0; b < domainSizes[variable]; b++) {
        if (low.has(b) === (relation === RELATION.AT_MOST)) continue;
        restrictions.push({ variable, relation: "!=", value: b });
      }
    }
  }
  return restrictions;
}
