// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { holds, objectiveValue } from "../../lib/formats/xcsp/check.ts";
import { translate } from "../../lib/formats/xcsp/translate.ts";
import { completeAssignment } from "../../lib/model/auxiliary.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { functionCost } from "../../lib/model/globals/global.ts";
import { MemoryBudget } from "../../lib/model/limits.ts";
import { finish } from "../../lib/model/task.ts";
import { read } from "../formats/support.ts";
import { assignments } from "../support/brute_force.ts";

export function document(variables, constraints, objective = "") {
  return `<instance format="XCSP3" type="${objective ? "COP" : "CSP"}">
<variables>${variables}</variables>
<constraints>${constraints}</constraints>
${objective && `<objectives>${objective}</objectives>`}</instance>`;
}

/** An array `x` with one domain for each text. */
export function arrayOf(domains) {
  const parts = domains.map((domain, i) => `<domain for="x[${i}]">${domain}</domain>`);
  return `<array id="x" size="[${domains.length}]">${parts.join("")}</array>`;
}

/** The solutions that the file states, by brute force: value indexes to the objective's value. */
export function statedSolutions({ domains, constraints, objective }) {
  const found = new Map();
  for (const indexes of assignments(domains.map((domain) => domain.length))) {
    const values = indexes.map((a, x) => domains[x][a]);
    if (!constraints.every(([constraint]) => holds(constraint, values))) continue;
    const cost = objective ? objectiveValue(objective, values) : 0n;
    if (cost !== undefined) found.set(indexes.join(), cost);
  }
  return found;
}

/** The same for the translation, where each must have one completion and no more. */
function translatedSolutions(problem) {
  const { domainSizes, functions, auxiliaryCount } = problem, found = new Map(), values = [];
  const closing = Map.groupBy(functions, ({ scope }) => Math.max(0, ...scope));
  const visit = (x) => {
    if (x === domainSizes.length) {
      const visible = values.slice(0, x - auxiliaryCount), cost = evaluate(problem, values);
      assert.ok(!found.has(visible.join()), "a solution is counted twice");
      assert.deepEqual(completeAssignment(problem, visible), values);
      return found.set(visible.join(), problem.scale.maximize ? -cost : cost);
    }
    const allows = (f) => functionCost(f, domainSizes, values) < Infinity;
    for (let a = 0; a < domainSizes[x]; a++) {
      values[x] = a;
      if (closing.get(x)?.every(allows) ?? true) visit(x + 1);
    }
  };
  visit(0);
  return found;
}

/** Compares a file with its translation, as usual and with expressions cut ever smaller. */
export async function expectFaithful(text) {
  const problem = await read("xml", text), { instance } = problem.dialect;
  const stated = statedSolutions(instance);
  assert.deepEqual(translatedSolutions(problem), stated);
  for (const cells of [0, 8]) {
    const sizes = { binary: cells, wider: cells };
    const cut = finish(translate(instance, new MemoryBudget(), (_, step) => step(), sizes));
    assert.deepEqual(translatedSolutions({ ...problem, ...cut }), stated);
  }
  return { problem, stated };
}
