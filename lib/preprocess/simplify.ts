import type { Network } from "../model/network.ts";
import type { Task } from "../model/task.ts";
import { absorbTables } from "./absorb.ts";
import { decompose } from "./decompose.ts";
import { extract, extractedCells } from "./extract.ts";
import { chooseForms } from "./forms.ts";
import { eliminateFunctional } from "./functional.ts";
import { mergeScopes } from "./merge.ts";
import { projectOnPairs } from "./project_pairs.ts";
import { chain, type Reduction, sameVariables } from "./reduction.ts";
import { establishRoot, type RootOptions } from "./root.ts";

export interface SimplifyOptions extends RootOptions {
  /** Eliminate 0: no variable, 1: those that another determines, 2: those in a bijection. */
  readonly functional: number;
  /** Split separable tables, and add tables into those that cover them. */
  readonly decompose: boolean;
  /** Project tables of up to this arity on their pairs. */
  readonly projectionArity: number;
  /** Renumber values by increasing unary cost. */
  readonly sortValues: boolean;
}

/** Past this many cells, copying the tables, and unsharing the shared ones, costs more than it saves. */
const MAX_UNSHARED = 1 << 25;

/** The default preprocessing. Its network is ready for the engine. */
export function* simplify(input: Network, options: SimplifyOptions): Task<Reduction> {
  let reduction = yield* shrink(yield* tidy(input), options);
  const split = function* (network: Network): Task<Network> {
    return yield* mergeScopes(options.decompose ? yield* decompose(network) : network);
  };
  let network = yield* split(reduction.network);
  if (options.functional > 0) {
    const pinned = options.pinned && Uint8Array.from(reduction.kept, (x) => options.pinned![x]);
    const smaller = yield* eliminateFunctional(network, options.functional === 2, pinned);
    if (smaller.network !== network) {
      reduction = chain(reduction, smaller);
      network = yield* split(yield* mergeScopes(smaller.network));
    }
  }
  if (options.decompose) network = yield* absorbTables(network);
  if (options.projectionArity >= 3) {
    network = yield* mergeScopes(yield* projectOnPairs(network, options.projectionArity));
  }
  return { ...reduction, network: yield* chooseForms(network) };
}

/** What the engine needs of a network: one table for each scope, each in its best form. */
export function* tidy(network: Network): Task<Network> {
  return yield* chooseForms(yield* mergeScopes(network));
}

/** Propagates a tidy network, and keeps only the variables and values that are left. */
export function* shrink(
  network: Network,
  options: RootOptions & { sortValues?: boolean },
): Task<Reduction> {
  const techniques = { ...options.techniques, exportable: true };
  const state = yield* establishRoot(network, {
    ...options,
    techniques,
    alternate: false,
    functionOrder: undefined,
  });
  if (!state) return sameVariables({ ...network, functions: [], constant: Infinity });
  if (extractedCells(state) > MAX_UNSHARED) return sameVariables(network);
  return yield* extract(state, options.sortValues);
}
