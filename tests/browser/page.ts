// @ts-nocheck: tests have no types
// What the browser runs. It posts what it finds to the page's own server.
import { count, explain, progress, readProblem } from "../../mod.ts";

async function findings() {
  const { body } = await fetch("/random.wcsp.xz");
  const problem = await readProblem(body, { format: "wcsp" });
  let result, solutions = 0;
  for await (const step of progress(problem)) {
    if (step.type === "solution") solutions++;
    if (step.type === "result") result = step.result;
  }
  const { text, value } = result.solution.cost;
  return {
    status: result.status,
    cost: text,
    solutions,
    optima: String((await count(problem, { bound: value + 1 })).count),
    below: (await explain(problem, { bound: 1 })).status,
  };
}

const answer = await findings().catch((error) => ({ error: error.stack }));
await fetch("/answer", { method: "POST", body: JSON.stringify(answer) });
