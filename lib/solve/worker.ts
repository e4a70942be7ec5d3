// What a thread or a rank does for a parallel solve. As a Worker, this module is the entry point.
import type { VnsOptions } from "../local/vns.ts";
import type { Problem } from "../model/problem.ts";
import { Random } from "../model/random.ts";
import type { Line, Size } from "../parallel/messages.ts";
import { lineToParent } from "../parallel/threads.ts";
import { type Post, serve, signatureOf } from "../parallel/worker.ts";
import type { Normalized } from "../preprocess/normalize.ts";
import type { Goal } from "../search/goal.ts";
import { loadPropagators } from "./families.ts";
import type { Settings } from "./options.ts";
import { wantsBounds } from "./options/bounds.ts";
import { startEngine } from "./prepare.ts";
import { Run } from "./run.ts";
import type { Stages } from "./stages.ts";
import { probeTree, startSearch } from "./tree_search.ts";

/** Packaging may rename this file, so it says itself where it is. */
export const WORKER_URL: string = import.meta.url;

/** All that a worker knows of a solve. */
export interface Brief {
  /** For its units and sizes: it has no functions. */
  readonly problem: Problem;
  readonly settings: Settings;
  /** With the network as preprocessing has left it. */
  readonly scale: Normalized;
  readonly kept: Int32Array;
  /** The variables by increasing rank, if the settings have a wish. */
  readonly order?: Int32Array;
  readonly cutoff: number;
  readonly incumbent?: Int32Array;
  /** Absent for best-first search. */
  readonly vns?: VnsOptions;
  /** Dive by packed search, which the coordinator has found able to take the network. */
  readonly packed?: boolean;
}

/** Works for the coordinator at the other end of a line, until it says to stop. */
export function work(line: Line): Promise<void> {
  return serve(line, async (post, sent, index) => {
    const brief = sent as Brief, { settings, vns } = brief;
    post.cutoff = brief.cutoff;
    post.incumbent = brief.incumbent;
    post.burst = settings.burst;
    await loadPropagators(brief.scale.network);
    if (brief.packed) return await searchPacked(post, brief);
    if (!vns) return await searchTree(post, brief, index);
    const { variableNeighbourhoodSearch } = await import("../local/vns.ts");
    const random = new Random(settings.seed + 7919 * index);
    post.heedsOthers = true;
    post.finish(
      await post.run(variableNeighbourhoodSearch(brief.scale.network, post, random, vns)),
    );
  });
}

async function searchPacked(post: Post, { scale: { network } }: Brief): Promise<void> {
  const { PackedSearch, planPacking } = await import("../packed/search.ts");
  post.heedsOthers = true;
  await post.dive(new PackedSearch(network, planPacking(network, Infinity)!, post), "packed");
}

async function searchTree(post: Post, brief: Brief, index: number): Promise<void> {
  const { order, kept, scale: { network } } = brief, families: Stages[] = [];
  if (wantsBounds(brief.settings)) families.push((await import("./bounds.ts")).stages);
  const run = new WorkerRun(brief, families, post, index === 0);
  const reduction = { network, kept, restore: (values: Int32Array) => values };
  const state = await post.run(startEngine(run, reduction, { order }));
  if (!state) return post.finish(true);
  const signature = signatureOf(state);
  post.heedsOthers = true;
  const search = await post.run(startSearch(run, reduction, state, order !== undefined));
  // Only the first makes the incomplete searches that come before the complete one.
  if (index === 0 && await post.run(probeTree(run, search))) return post.finish(true);
  await post.dive(search, signature);
}

/** The books are the coordinator's, so whatever would go into them is sent there. */
class WorkerRun extends Run {
  constructor(
    { problem, settings, scale, cutoff }: Brief,
    families: readonly Stages[],
    private readonly post: Post,
    private readonly speaks: boolean,
  ) {
    super(problem, settings, families);
    this.begin(scale);
    this.cutoff = cutoff;
  }

  override goalFor(): Goal {
    return this.post;
  }

  override note(text: string, level = 0): void {
    if (this.speaks) this.post.report({ type: "note", text, level });
  }

  override warn(text: string): void {
    this.note(text);
  }

  override announce(size: Size, bound: number): void {
    this.post.report({ type: "root", size, bound: Math.max(bound, this.lowerBound) });
  }
}

const parent = lineToParent();
if (parent) work(parent);
