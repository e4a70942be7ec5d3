// When clause learning joins the strategy, and with what share of the work.
import type { Network } from "../model/network.ts";
import type { Goal } from "../search/goal.ts";
import type { Run } from "../solve/run.ts";
import type { Schedule, Strand } from "./schedule.ts";
import type { Traits } from "./traits.ts";

const WORK = {
  /** Its first turn, and more of that for each cost in the tables and each value. */
  first: 2 ** 21,
  perCell: 16,
  perValue: 64,
  /** Its own first turn at finding solutions, and at finding cores. */
  turn: 2 ** 20,
  /** What it gets at a full share before it is judged by its lower bound. */
  trial: 2 ** 22,
  /** If conflicts take more than this each, it learns too little for the time. */
  conflict: 2 ** 17,
};
/** Its share while its bound leads, while bounds say nothing, and otherwise. */
const LEADING = 4, LEVEL = 2, TRAILING = 0.15, TRAILING_LATE = 0.05;
/** It leads while its lower bound has come this share of the way that the best one has. */
const LEAD = 0.95;

/** Whether the problem is made of constraints, so that clause learning comes before other methods. */
export function learnsEarly(traits: Traits, { domainSizes }: Network): boolean {
  if (!traits.onlyTables) return traits.softShare < 0.5;
  const isBoolean = traits.bits <= domainSizes.length;
  return traits.isSatisfaction && (isBoolean || traits.softShare === 0);
}

/** Whether it is worth a try once the problem has proved hard. */
export function learnsLate(traits: Traits): boolean {
  return traits.hasHardCosts || traits.isSatisfaction;
}

/** Adds its strand, unless it cannot state the network. Also gives the work of its first turn. */
export async function addLearning(
  run: Run,
  schedule: Schedule,
  goal: Goal,
  network: Network,
  traits: Traits,
): Promise<[Strand, number] | undefined> {
  const { canEncode, learn } = await import("../learning/learn.ts");
  if (!canEncode(network)) return undefined;
  const scale = run.settings.workScale ?? 1, isEarly = learnsEarly(traits, network);
  let proved = network.constant, conflicts = 0;
  const task = learn(network, goal, {
    memoryBytes: run.memoryBytes / 4,
    firstTurn: scale * WORK.turn,
    betsOnZero: traits.isSatisfaction && traits.softShare > 0.5 && run.lowerBound <= proved,
    onProgress(bound, more) {
      proved = Math.max(proved, bound);
      conflicts += more;
    },
  });
  const values = network.domainSizes.reduce((sum, size) => sum + size, 0);
  const first = WORK.first + WORK.perCell * traits.cells + WORK.perValue * values;
  const strand: Strand = schedule.add(task, 1, () => {
    if (strand.work < scale * (first + WORK.trial)) return isEarly ? 1 : 0.3;
    const leads = proved - network.constant >= LEAD * (run.lowerBound - network.constant);
    const hasRisen = leads && proved > network.constant;
    if (!isEarly) return hasRisen ? 1 : TRAILING_LATE;
    if (hasRisen) return LEADING;
    if (!leads && run.guide) return TRAILING;
    return strand.work < first + WORK.conflict * conflicts ? LEVEL : TRAILING;
  });
  return [strand, first];
}
