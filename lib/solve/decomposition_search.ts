import type { ClusterTree } from "../decomposition/cluster_tree.ts";
import { buildState } from "../engine/build.ts";
import { setOrder } from "../engine/ordering.ts";
import type { State } from "../engine/state.ts";
import { OptionError } from "../model/errors.ts";
import type { Task } from "../model/task.ts";
import type { Reduction } from "../preprocess/reduction.ts";
import { Btd } from "../search/btd/btd.ts";
import { solveDolls } from "../search/btd/dolls.ts";
import { Ledger } from "../search/btd/ledger.ts";
import { SeparatorCache } from "../search/btd/separator_cache.ts";
import { absorbSmallLeaves } from "../search/btd/small_leaves.ts";
import type { Subproblem } from "../search/btd/subproblem.ts";
import { Subtrees } from "../search/btd/subtrees.ts";
import { weighByCost } from "../search/weights.ts";
import { clusterTreeFor, directionFor } from "./decomposition.ts";
import { rootOptions, searchDeadEnd, startEngine } from "./prepare.ts";
import type { Run } from "./run.ts";
import { bestFirstOptions, branchingOptions } from "./tree_search.ts";
import { toCost } from "./units.ts";

/** Russian dolls find no solution before the last one, so a dive this short looks for one first. */
const PROBE_BACKTRACKS = 10;

/** BTD or Russian doll search. Gives false, having done nothing, if there is but one cluster. */
export function* decompositionSearch(run: Run, reduction: Reduction): Task<boolean> {
  const { settings } = run, { network } = reduction, withDolls = settings.decompositionSearch > 1;
  if (network.domainSizes.length === 0) return false;
  let tree = yield* clusterTreeFor(run, reduction);
  const top = withDolls ? topCluster(tree, settings.subtree) : 0;
  const eliminates = settings.eliminationDegree >= 3 &&
    network.functions.every(({ kind }) => kind !== "global");
  const isDictated = settings.clusters || settings.maxProper > 0 || settings.mergeRatio > 0;
  if (eliminates && !withDolls && !isDictated) {
    tree = yield* absorbSmallLeaves(tree, network.domainSizes);
  }
  if (tree.clusters.length === 1) return false;

  const options = rootOptions(run), { techniques } = options;
  const order = settings.spanningTree ? (yield* directionFor(run, reduction))! : tree.variableOrder;
  const state = yield* startEngine(run, reduction, {
    order,
    techniques: { ...techniques, eliminationDegree: -1, derivesEdges: false },
  });
  if (!state) return true;
  const steers = settings.raspsBacktracks > 0 || settings.vacIntegrality;
  if (state.strengthen || steers || settings.discrepancies !== 0 || settings.restartNodes > 0) {
    run.warn(
      "a search along a decomposition uses no discrepancies, restarts or probing, and VAC at its root only",
    );
  }
  state.strengthen = undefined;

  const subtrees = new Subtrees(tree), goal = run.goalFor(reduction);
  const cache = new SeparatorCache<Subproblem>(tree, run.memoryBytes / 2, withDolls);
  function* searchOn(state: State): Task<Btd> {
    Object.assign(state.techniques, techniques, {
      deadEnd: searchDeadEnd(settings),
    });
    if (settings.costWeights > 0) {
      yield* weighByCost(state, settings.costWeights === 1 ? "mean" : "median");
    }
    return new Btd(
      yield* Ledger.of(state, network, subtrees),
      cache,
      goal,
      branchingOptions(run, reduction),
    );
  }
  const search = yield* searchOn(state);
  if (!withDolls) {
    if (!settings.staticOrder && !settings.spanningTree) search.reranking = options.functionOrder;
    search.mergedDives = settings.mergedDives;
    yield* search.search(settings.bestFirst > 0 ? bestFirstOptions(run) : undefined);
    return true;
  }

  if (top === 0) yield* search.dive(PROBE_BACKTRACKS);
  cache.clear();
  // Dolls leave functions out, so their engine must be loaded without moving any function's costs.
  const plain =
    (yield* buildState(network, { ...options, techniques: { ...techniques, consistency: 0 } }))!;
  yield* setOrder(plain, order, options.functionOrder);
  yield* solveDolls(yield* searchOn(plain), goal, top, (c, bound) => {
    const { text } = toCost(run.problem.scale, run.total(bound) - run.total(0));
    run.note(
      `--- Solving cluster subtree ${tree.clusters[c].label} ... done, cost ${text}`,
      c === top ? 0 : 1,
    );
  });
  if (top === 0) yield* search.search();
  return true;
}

function topCluster({ clusters }: ClusterTree, label: number): number {
  const top = label < 0 ? 0 : clusters.findIndex((cluster) => cluster.label === label);
  if (top < 0) {
    throw new OptionError(`no cluster has the number ${label}, so it has no subtree to solve`);
  }
  return top;
}
