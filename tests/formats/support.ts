// @ts-nocheck: tests have no types
import { readProblem } from "../../lib/formats/read.ts";
import { evaluate } from "../../lib/model/evaluate.ts";
import { assignments } from "../support/brute_force.ts";

export const bytesOf = (text) => typeof text === "string" ? new TextEncoder().encode(text) : text;

export const read = (format, text, options = {}) =>
  readProblem(bytesOf(text), { format, name: "in", ...options });

/** The cost of every assignment: all that a problem means. */
export const costsOf = (problem) =>
  Array.from(assignments(problem.domainSizes), (values) => evaluate(problem, values));

export const example = (name) => new URL(`../../testdata/${name}`, import.meta.url);

/** The text of an example of each format. */
export const SAMPLES = Object.fromEntries(
  ["frequencies.cfn", "warehouses.wcsp", "server_room.uai", "packages.wcnf", "max_cut.qpbo"]
    .map((name) => [name.split(".")[1], Deno.readTextFileSync(example(name))]),
);

export async function inDirectory(body) {
  const directory = await Deno.makeTempDir();
  try {
    await body(directory);
  } finally {
    await Deno.remove(directory, { recursive: true });
  }
}
