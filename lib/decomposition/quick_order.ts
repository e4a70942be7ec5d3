import { Pace, type Task } from "../model/task.ts";
import { BucketLoad } from "./bucket_load.ts";

/** The neighbours of a vertex that gets this many are no longer tracked, and it goes last. */
const HUB_DEGREE = 256;

/**
 * A rough order, in little enough code to be fast before it is compiled: passes that eliminate
 * whatever is within a rising degree. Its load is an upper bound. It uses up the graph.
 */
export function* orderByDegree(
  graph: number[][],
  sizes: readonly number[],
  maxCells: number,
): Task<{ order: Int32Array; load: BucketLoad } | undefined> {
  const pace = new Pace(), order: number[] = [], load = new BucketLoad();
  const marks = new Int32Array(sizes.length).fill(-1);
  let waiting = Array.from(sizes.keys());
  for (let degree = 1; degree < HUB_DEGREE && waiting.length > 0;) {
    const later: number[] = [];
    for (let i = 0; i < waiting.length; i++) {
      const x = waiting[i];
      if (graph[x].length > degree) {
        later.push(x);
        continue;
      }
      order.push(x);
      load.add(eliminate(graph, x, sizes, marks));
      if (load.cells > maxCells) return;
      if (pace.due(32 + 2 * degree * degree)) yield pace.take();
    }
    if (later.length > 0.98 * waiting.length) degree++;
    if (pace.due(later.length)) yield pace.take();
    waiting = later;
  }
  for (let i = waiting.length - 1, cells = 1; i >= 0; i--) load.add(cells *= sizes[waiting[i]]);
  if (load.cells <= maxCells) return { order: new Int32Array(order.concat(waiting)), load };
}

/** Returns the tuples of the bucket. */
function eliminate(
  graph: number[][],
  x: number,
  sizes: readonly number[],
  marks: Int32Array,
): number {
  const clique = graph[x];
  let cells = sizes[x];
  for (let i = 0; i < clique.length; i++) marks[clique[i]] = x;
  marks[x] = x;
  for (let i = 0; i < clique.length; i++) {
    const y = clique[i], neighbours = graph[y];
    cells *= sizes[y];
    if (neighbours.length >= HUB_DEGREE) continue;
    let kept = 0;
    for (let j = 0; j < neighbours.length; j++) {
      if (marks[neighbours[j]] !== x) neighbours[kept++] = neighbours[j];
    }
    for (let j = 0; j < clique.length; j++) if (j !== i) neighbours[kept++] = clique[j];
    if (kept < neighbours.length) neighbours.pop();
  }
  return cells;
}
