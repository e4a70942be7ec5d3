import type { Task } from "../model/task.ts";
import { Coordinator } from "../parallel/coordinator.ts";
import { Threads } from "../parallel/threads.ts";
import type { Reduction } from "../preprocess/reduction.ts";
import { defaultOf } from "./options.ts";
import type { Run } from "./run.ts";
import { bestFirstOptions } from "./tree_search.ts";
import { announceVns, plainData, vnsOptions } from "./vns.ts";
import { type Brief, WORKER_URL } from "./worker.ts";

/** Leaves the search to threads or ranks. Gives false if it is still to be done in this thread. */
export async function searchInParallel(run: Run, reduction: Reduction): Promise<boolean> {
  const coordinator = await startWorkers(run, reduction);
  if (!coordinator) return run.isOver();
  try {
    await coordinator.attend(searchOfWorkers(run, coordinator));
  } finally {
    coordinator.dismiss();
  }
  return run.isOver() || !coordinator.isDeserted;
}

export function* searchOfWorkers(run: Run, coordinator: Coordinator): Task<void> {
  yield* coordinator.progress();
  if (coordinator.isDeserted) {
    run.warn("no worker is left, so the search starts again without them");
  }
}

/**
 * Sets threads or ranks to search, with `packed` by packed search. The caller attends to them and
 * dismisses them. Gives `undefined` if there are none, or nothing for them to do.
 */
export async function startWorkers(
  run: Run,
  reduction: Reduction,
  packed = false,
): Promise<Coordinator | undefined> {
  const { settings } = run, threads = settings.threads || navigator.hardwareConcurrency;
  if (!settings.crew && threads === 1) return;
  if (!settings.vns && (settings.decompositionSearch > 0 || settings.discrepancies < 0)) {
    run.warn("a search along a decomposition (-B) or by discrepancies alone (-l) is not parallel");
    return;
  }
  if (settings.crew && threads > 1) run.warn("under mpirun each rank has one thread, not -threads");
  if (settings.onNode) run.warn("the nodes that workers search are not checked or shown");
  const brief = await run.supervise(briefFor(run, reduction, settings.crew ? 1 : threads));
  if (!brief) return;
  if (brief.vns) announceVns(run, reduction);
  else if (settings.bestFirst === 0) run.warn("parallel search is always best-first");

  const crew = settings.crew ?? new Threads(WORKER_URL, threads);
  run.note(`Searching with ${crew.size} ${crew.size === 1 ? "worker" : "workers"}.`);
  const maxBacktracks = settings.bestFirst || defaultOf("bestFirst");
  return new Coordinator(crew, {
    goal: run.goalFor(reduction),
    brief: { ...brief, packed },
    tree: brief.vns ? undefined : { ...bestFirstOptions(run), maxBacktracks },
    burst: settings.burst,
    sharesCores: !settings.crew,
    isOver: () => run.isOver(),
    announce: (size, bound) => run.announce(size, bound),
    note: (text, level) => run.note(text, level),
    warn: (text) => run.warn(text),
  });
}

/** `sharers` workers live in the memory of one process. */
function* briefFor(run: Run, reduction: Reduction, sharers: number): Task<Brief> {
  const { problem, settings } = run, { network, kept } = reduction;
  const vns = settings.vns ? yield* vnsOptions(run, reduction) : undefined;
  let order: Iterable<number> | undefined;
  for (const family of vns ? [] : run.families) {
    order ??= family.order && (yield* family.order(run, reduction));
  }
  const learnsWeights = problem.functions.length < Math.abs(settings.weightedDegree);
  const { name, domainSizes, offset, scale } = problem;
  return {
    problem: { name, domainSizes, offset, scale, functions: [] },
    settings: {
      ...plainData(settings),
      memoryLimit: settings.memoryLimit / sharers,
      weightedDegree: learnsWeights ? Infinity : 0,
    },
    scale: { ...run.scale, network },
    kept,
    order: order && Int32Array.from(order),
    cutoff: run.cutoff,
    incumbent: run.goalFor(reduction).incumbent,
    vns,
  };
}
