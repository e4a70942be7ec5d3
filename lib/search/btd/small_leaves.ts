import { type ClusterTree, shapeTree } from "../../decomposition/cluster_tree.ts";
import type { Task } from "../../model/task.ts";
import { tupleCount } from "../../model/table.ts";
import { Subtrees } from "./subtrees.ts";

/** On-the-fly elimination makes short work of a subtree within these, once it is cut off. */
const MAX_VARIABLES = 3, MAX_TUPLES = 64;

/**
 * The tree with its smallest subtrees inside their parents. As children they would save no search,
 * and keep their separators from being eliminated or dominated. A cluster at most doubles in size.
 */
export function* absorbSmallLeaves(
  tree: ClusterTree,
  domainSizes: readonly number[],
): Task<ClusterTree> {
  const { clusters } = tree, subtrees = new Subtrees(tree);
  const bags: { parent: number; variables: number[]; label: number }[] = [];
  const bagOf = new Int32Array(clusters.length), room = new Int32Array(clusters.length);
  for (let c = 0; c < clusters.length;) {
    const { parent, proper, separator, label } = clusters[c], size = subtrees.size(c);
    const isSmall = c > 0 && size <= Math.min(MAX_VARIABLES, room[parent]);
    const inside = isSmall ? Array.from(subtrees.variables(c)) : [];
    if (isSmall && tupleCount(inside, domainSizes) <= MAX_TUPLES) {
      bags[bagOf[parent]].variables.push(...inside);
      room[parent] -= size;
      c = subtrees.end[c];
    } else {
      const variables = separator.concat(proper);
      bagOf[c] = bags.push({ parent: c === 0 ? -1 : bagOf[parent], variables, label }) - 1;
      room[c++] = variables.length;
    }
  }
  yield 64 * clusters.length;
  return bags.length < clusters.length ? yield* shapeTree(domainSizes.length, bags, {}) : tree;
}
