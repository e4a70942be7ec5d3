// When clause learning joins the strategy, and with what share of the work.
import type { Network } from "../model/network.ts";
import type { Goal } from "../search/goal.ts";
import type { Run } from "../solve/run.ts";
import type { Schedule, Strand } from "./schedule.ts";
import type { Traits } from "./traits.ts";

/** Before the engine is built, after a short search, if elimination is not quick, or after all else. */
export type Step = "first" | "after probe" | "after order" | "last";

/** A network of tables with fewer bits is cheap to order for elimination. */
const LARGE_BITS = 500;
const WORK = {
  /** Its first turn, and more of that for each function, cost in the tables and value. */
  first: 2 ** 21,
  perFunction: 1024,
  perCell: 16,
  perValue: 64,
  /** Its own first turn at finding solutions, and at finding cores. */
  turn: 2 ** 20,
  /** What it gets at a full share before it is judged by its lower bound. */
  trial: 2 ** 22,
  /** A late start loses its share after this much with no rise of its bound. */
  stall: 2 ** 26,
  /** If conflicts take more than this each, it learns too little for the time. */
  conflict: 2 ** 17,
};
/** Its share while its bound leads, while bounds say nothing, and otherwise. */
const LEADING = 6, LEVEL = 2, TRAILING = 0.15, TRAILING_LATE = 0.05;
/** It leads while its lower bound has come this share of the way that the best one has. */
const LEAD = 0.95;

function isBoolean({ bits }: Traits, { domainSizes }: Network): boolean {
  return bits <= domainSizes.length;
}

/** The step of the strategy at which it joins, if at all. */
export function learningStep(traits: Traits, network: Network): Step | undefined {
  const { isSatisfaction, onlyTables, softShare } = traits, isBinary = isBoolean(traits, network);
  // Weighted 0-1 programs are left to the relaxations of their knapsacks at first.
  const isMadeOfConstraints = isBinary
    ? isSatisfaction
    : onlyTables
    ? isSatisfaction && softShare === 0
    : softShare < 0.5;
  const hasConstraints = isSatisfaction || (traits.hasHardCosts && softShare < 0.9);
  if (!isMadeOfConstraints) return hasConstraints ? "last" : undefined;
  if (!onlyTables) return "after probe";
  return traits.bits < LARGE_BITS ? "after order" : isBinary ? "first" : "after probe";
}

/** Where broken rules are counted, as in a cnf file, it first bets on none, and then on one. */
function ceilingsFor(
  { isSatisfaction, softShare, penalty = 1 }: Traits,
  { constant }: Network,
): number[] {
  return isSatisfaction && softShare > 0.5 ? [constant + 1, constant + penalty + 1] : [];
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
  const scale = run.settings.workScale ?? 1, isEarly = learningStep(traits, network) !== "last";
  let proved = network.constant, conflicts = 0, risenAt = 0;
  const task = learn(network, goal, {
    memoryBytes: run.memoryBytes / 4,
    firstTurn: scale * WORK.turn,
    ceilings: ceilingsFor(traits, network).filter((ceiling) => ceiling > run.lowerBound),
    onProgress(bound, more) {
      if (bound > proved) [proved, risenAt] = [bound, strand.work];
      conflicts += more;
    },
  });
  const values = network.domainSizes.reduce((sum, size) => sum + size, 0);
  // Its solutions may come before any engine has said that preprocessing is over.
  run.announce({
    variables: network.domainSizes.length,
    values,
    functions: network.functions.filter(({ scope }) => scope.length > 1).length,
  }, network.constant);
  const first = WORK.first + WORK.perFunction * network.functions.length +
    WORK.perCell * traits.cells + WORK.perValue * values;
  const strand: Strand = schedule.add(task, 1, () => {
    if (strand.work < scale * (first + WORK.trial)) return isEarly ? 1 : 0.3;
    const leads = proved - network.constant >= LEAD * (run.lowerBound - network.constant);
    const hasRisen = leads && proved > network.constant;
    if (hasRisen && isEarly) return LEADING;
    // Each core is dearer than the last, so a lead that has stopped growing promises little.
    if (hasRisen) return strand.work - risenAt < scale * WORK.stall ? LEVEL : TRAILING;
    if (!isEarly && run.guide) return TRAILING_LATE;
    if (!leads && run.guide) return TRAILING;
    if (strand.work > first + WORK.conflict * conflicts) return TRAILING;
    return isBoolean(traits, network) ? LEADING : LEVEL;
  });
  return [strand, first];
}
