import { action, type FlagGroup, numeric, toggle } from "../flag.ts";

export const PROPAGATION: FlagGroup = {
  title: "Propagation",
  flags: [
    numeric("k", "consistency", "Soft local consistency: 0 NC, 1 AC, 2 DAC, 3 FDAC, 4 EDAC.", {
      off: 0,
    }),
    toggle(
      "o",
      "rankedQueue",
      "Revise directional consistency in order of rank, which has the best worst case.",
    ),
    numeric(
      "dee",
      "deadEnd",
      "Dead-end elimination: 1 from each variable's support; 2 also among all pairs of values in " +
        "preprocessing; 3 among all pairs everywhere; 4 among all pairs in preprocessing only.",
      { bare: 1, off: 0 },
    ),
    numeric(
      "e",
      "eliminationDegree",
      "Eliminate variables of up to this degree on the fly; 3 takes ternary functions along.",
      { bare: 3, off: -1 },
    ),
    toggle("simd", "simd", "Use WebAssembly SIMD, on long rows and in packed search."),
  ],
};

export const PREPROCESSING: FlagGroup = {
  title: "Preprocessing",
  flags: [
    numeric(
      "f",
      "functional",
      "Eliminate variables that another determines (1), or only those in a bijection (2).",
      { bare: 1, off: 0 },
    ),
    toggle(
      "dec",
      "decompose",
      "Split tables that are a sum of smaller ones, and add each table into any that covers its scope.",
    ),
    numeric(
      "n",
      "projectionArity",
      "Project tables of up to this arity on their pairs of variables.",
      { bare: 10, off: 0 },
    ),
    toggle("sortd", "sortValues", "Sort each domain by unary cost."),
    numeric(
      "sortc",
      "functionOrder",
      "Sort functions: 1 by index, 2 and 7 by DAC order, 3 by tightness, 4 by DAC order then tightness, " +
        "5 the converse, 6 at random, 8 by arity, 9 by arity then DAC order. Negative reverses.",
      { bare: 2, off: 0 },
    ),
    action(["nopre"], "Switch all preprocessing off, with -e and -dee.", (command, on) => {
      if (on) Object.assign(command.solve, NO_PREPROCESSING);
    }),
  ],
};

const NO_PREPROCESSING = {
  eliminationDegree: -1,
  deadEnd: 0,
  functional: 0,
  decompose: false,
  projectionArity: 0,
  boundedElimination: -1,
  spanningTree: false,
  triangleMemory: 0,
  trwsAccuracy: -1,
  hiddenValues: 0,
  pairwiseMemory: 0,
};
