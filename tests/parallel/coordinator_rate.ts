// @ts-nocheck: tests have no types
// Measures how many dives a second the coordinator can hand out, to threads that answer at once:
//   deno run -A tests/parallel/coordinator_rate.ts
import { Coordinator } from "../../lib/parallel/coordinator.ts";
import { Threads } from "../../lib/parallel/threads.ts";

/** Counts each dive as a node, and leaves two more open, with paths of about 15 decisions. */
function answerAtOnce({ data }) {
  if (data.type === "start") self.postMessage({ type: "ready", signature: "" });
  if (data.type !== "dive") return;
  const bound = data.prefix.length,
    effort = { nodes: 1, backtracks: 0, deadEndRemovals: 0, ticks: 1 };
  self.postMessage({ type: "dived", open: [0, 3, bound, 0, 0, 0, 0, 3, bound, 0, 1, 0], effort });
}

const counters = { nodes: 0, backtracks: 0, deadEndRemovals: 0, backtrackLimit: Infinity };
const source = encodeURIComponent(`self.onmessage = ${answerAtOnce}`), start = performance.now();
const coordinator = new Coordinator(new Threads(`data:text/javascript,${source}`, 8), {
  goal: { cutoff: Infinity, counters, raiseLowerBound() {} },
  tree: { maxBacktracks: 1, minReplay: 0, maxReplay: 1, maxOpen: Infinity, maxBytes: Infinity },
  isOver: () => performance.now() - start > 4000,
  warn: console.error,
});
await coordinator.attend(coordinator.progress());
coordinator.dismiss();
const { user, system } = Deno.cpuUsage(), seconds = (user + system) / 1e6;
console.log(`${Math.round(counters.nodes / seconds)} dives for each CPU second of all threads`);
