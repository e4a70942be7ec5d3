// From the problem as posed to an engine that is ready to search, as the settings ask.
import { NODE, VARIABLE } from "../engine/layout.ts";
import type { State, Techniques } from "../engine/state.ts";
import { parseDecimal } from "../model/decimal.ts";
import type { Task } from "../model/task.ts";
import { addExclusions } from "../preprocess/at_most_one.ts";
import { functionOrder } from "../preprocess/function_order.ts";
import { splitIntervals } from "../preprocess/intervals.ts";
import { normalize } from "../preprocess/normalize.ts";
import { chain, type Reduction, sameVariables } from "../preprocess/reduction.ts";
import { establishRoot, type RootOptions } from "../preprocess/root.ts";
import { simplify } from "../preprocess/simplify.ts";
import type { Settings } from "./options.ts";
import type { Run } from "./run.ts";

/** The dominance test for each value of the option `deadEnd`: at the root, and in search. */
const DEAD_END: readonly (readonly Techniques["deadEnd"][])[] = [
  ["none", "none"],
  ["support", "support"],
  ["pairs", "support"],
  ["pairs", "pairs"],
  ["pairs", "none"],
];

export function searchDeadEnd({ deadEnd }: Settings): Techniques["deadEnd"] {
  return DEAD_END[deadEnd][1];
}

export function rootOptions(run: Run): RootOptions {
  const { consistency, rankedQueue, deadEnd, eliminationDegree, simd } = run.settings;
  const kind = run.settings.functionOrder;
  return {
    techniques: {
      consistency,
      // On tables they save nodes, but seldom time.
      existentialArity: run.settings.auto ? 2 : 3,
      ranked: rankedQueue,
      deadEnd: DEAD_END[deadEnd][0],
      eliminationDegree,
      derivesEdges: true,
      simd,
      exportable: run.settings.exportable ?? false,
    },
    globals: run.settings,
    memoryLimit: run.memoryBytes,
    functionOrder: kind === 0 ? undefined : functionOrder(kind, run.random),
  };
}

/** The least whole multiple of a factor, as in 5 for 2.5: scaling by that rounds nothing. */
function wholeMultiple(factor: number): number {
  let numerator = Number(parseDecimal(String(factor), 9)!.value);
  for (const prime of [2, 5]) {
    for (let i = 0; i < 9 && numerator % prime === 0; i++) numerator /= prime;
  }
  return numerator;
}

/** Normalises the run's problem. */
export function* begin(run: Run): Task<void> {
  const { costMultiplier, exportable } = run.settings;
  run.begin(yield* normalize(run.problem, wholeMultiple(costMultiplier), !exportable));
}

/** Normalises and preprocesses the run's problem. */
export function* reduce(run: Run): Task<Reduction> {
  yield* begin(run);
  return yield* preprocess(run);
}

/** Preprocesses the run's normalised network, or what `start` has left of it, under its cutoff. */
export function* preprocess(run: Run, start?: Reduction): Task<Reduction> {
  const { settings } = run, { functional, decompose, projectionArity, sortValues } = settings;
  const network = { ...(start ?? run.scale).network, top: run.cutoff };
  const digits = settings.exportable ? sameVariables(network) : splitIntervals(network);
  const options = { ...rootOptions(run), functional, decompose, projectionArity, sortValues };
  let reduction = yield* simplify(digits.network, options);
  if (digits.network !== network) reduction = chain(digits, reduction);
  if (start) reduction = chain(start, reduction);
  if (settings.atMostOne) {
    reduction = { ...reduction, network: yield* addExclusions(reduction.network) };
  }
  for (const family of run.families) {
    reduction = family.transform ? yield* family.transform(run, reduction) : reduction;
  }
  const { domainSizes, functions, constant } = reduction.network;
  run.note(
    `Simplified to ${domainSizes.length} variables and ${functions.length} cost functions.`,
    1,
  );
  run.raiseLowerBound(constant);
  return reduction;
}

/** An engine at its root fixpoint, or `undefined` if that already closes the run. */
export function* startEngine(
  run: Run,
  reduction: Reduction,
  overrides: Partial<RootOptions> = {},
): Task<State | undefined> {
  const { network } = reduction, options = { ...rootOptions(run), alternate: true, ...overrides };
  for (const family of run.families) {
    options.order ??= family.order && (yield* family.order(run, reduction));
  }
  let state = yield* establishRoot({ ...network, top: Math.min(network.top, run.cutoff) }, options);
  for (const family of run.families) {
    if (state && family.strengthen && !(yield* family.strengthen(run, reduction, state))) {
      state = undefined;
    }
  }
  run.announce(
    state ? sizeOf(state) : { variables: 0, values: 0, functions: 0 },
    state?.lowerBound ?? Infinity,
  );
  if (state && !overrides.techniques) state.techniques.deadEnd = searchDeadEnd(run.settings);
  return state;
}

function sizeOf(state: State): { variables: number; values: number; functions: number } {
  const { ints } = state;
  let values = 0, arcs = 0;
  for (let i = 0; i < state.freeCount; i++) {
    const x = ints[state.free + i];
    values += ints[x + VARIABLE.SIZE];
    arcs += ints[x + VARIABLE.ARCS + NODE.COUNT];
  }
  const functions = arcs / 2 + state.propagators.filter(({ active }) => active).length;
  return { variables: state.freeCount, values, functions };
}
