import type { Network } from "../model/network.ts";
import type { Task } from "../model/task.ts";
import { BucketRun, type EliminationLimits } from "./bucket_run.ts";
import { choiceAt, choicesFor } from "./choices.ts";
import { cellOf } from "./factor.ts";
import { SATURATED } from "./workspace.ts";

export interface Solution {
  /** The network's constant included. */
  readonly cost: number;
  readonly values: Int32Array;
}

/**
 * The least cost below `network.top` and an assignment that has it, by bucket elimination. If `guess`
 * at that cost fits in 32 bits, it tries such cells first, which take half the time.
 */
export function* minimizeByElimination(
  network: Network,
  order: ArrayLike<number>,
  limits: EliminationLimits,
  guess = Infinity,
): Task<Solution | "no solution" | "too wide"> {
  const { constant, top } = network, isNarrow = guess < Infinity && guess - constant <= SATURATED;
  const run = yield* BucketRun.plan(network, order, "choices", limits, isNarrow ? 4 : 8);
  if (!run) return "too wide";
  const ceiling = isNarrow ? Math.min(top, constant + SATURATED) : top;
  let best: Solution | undefined;
  for (let least: number | undefined; (least = yield* run.next(0)) !== undefined;) {
    const cost = constant + least;
    if (cost < (best?.cost ?? ceiling)) best = { cost, values: followChoices(run) };
  }
  if (best || ceiling === top) return best ?? "no solution";
  return yield* minimizeByElimination(network, order, limits);
}

function followChoices(run: BucketRun): Int32Array {
  const { plan, workspace, layout, values } = run;
  for (let b = plan.buckets.length - 1; b >= 0; b--) {
    const bucket = plan.buckets[b], { variable, message, inputs } = bucket;
    const shape = choicesFor(message.scope, layout.sizes[variable], layout.sizes, inputs.length);
    const cell = cellOf(message, values) - message.start;
    values[variable] = choiceAt(shape, workspace.bytes, run.choicesOf(bucket), cell);
  }
  return layout.byVariable(values);
}
