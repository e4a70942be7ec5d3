// @ts-nocheck: tests have no types
import * as fc from "fast-check";

/** Any subset of the options of propagation and preprocessing. */
export const engineOptions = fc.record({
  consistency: fc.integer({ min: 0, max: 4 }),
  rankedQueue: fc.boolean(),
  deadEnd: fc.integer({ min: 0, max: 4 }),
  eliminationDegree: fc.integer({ min: -1, max: 3 }),
  simd: fc.boolean(),
  costMultiplier: fc.constantFrom(1, 2.5, 10),
  functional: fc.integer({ min: 0, max: 2 }),
  decompose: fc.boolean(),
  projectionArity: fc.constantFrom(0, 3, 10),
  sortValues: fc.boolean(),
  functionOrder: fc.integer({ min: -9, max: 9 }),
}, { requiredKeys: [] });

/** Any subset of the options of a complete tree search. */
export const searchOptions = fc.record({
  bestFirst: fc.constantFrom(0, 1, 2, 100),
  minReplay: fc.constantFrom(0, 50, 100),
  maxReplay: fc.constantFrom(0, 50, 100),
  openLimit: fc.constantFrom(-1, 0, 3),
  discrepancies: fc.integer({ min: 0, max: 3 }),
  restartNodes: fc.constantFrom(0, 5),
  binaryBranching: fc.boolean(),
  dichotomy: fc.integer({ min: 0, max: 2 }),
  staticOrder: fc.boolean(),
  lastConflict: fc.boolean(),
  weightedDegree: fc.constantFrom(0, 1000),
  costWeights: fc.integer({ min: 0, max: 2 }),
  decisionVariables: fc.integer({ min: 0, max: 4 }),
  phaseSaving: fc.boolean(),
  seed: fc.nat(100),
}, { requiredKeys: [] });

export const options = fc.tuple(engineOptions, searchOptions).map((parts) =>
  Object.assign({}, ...parts)
);
