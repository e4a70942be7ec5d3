// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { resultLines, spellCost } from "../../lib/cli/lines.ts";
import { example, scratch, softarc } from "../support/cli.ts";

const WORK = String
  .raw`in \d+ backtracks and \d+ nodes \( \d+ removals by DEE\) and \d+\.\d{3} seconds\.`;
const RANDOM = "-random=bin-15-6-60-60-1";
const GAINS = `{problem {name p mustbe >-5.0} variables {x [a b] y [c d]} functions {
  f {scope [x] costs [1.0 0.5]} g {scope [x y] costs [-1.0 0.5 -2.0 5.5]}}}`;

const optimumOf = ({ out }) => /^Optimum: (\S+)/m.exec(out)?.[1];

Deno.test("a solve prints toulbar2's lines, in order", async () => {
  const { code, out, err } = await softarc([RANDOM, "-s", "-hbfs"]);
  assert.deepEqual([code, err], [0, ""]);
  const lines = [
    String
      .raw`Read 15 variables, with 6 values at most, and \d+ cost functions, with maximum arity 2\.`,
    String.raw`Preprocessing time: \d+\.\d{3} seconds\.`,
    String.raw`Initial lower and upper bounds: \[\d+, \d+\] \d+\.\d{3}%`,
    String
      .raw`New solution: \d+ \(\d+ backtracks, \d+ nodes, depth \d+, \d+\.\d{3} seconds\)\n( \d){15}`,
    String
      .raw`Optimality gap: \[\d+, \d+\] \d+\.\d{3} % \(\d+ backtracks, \d+ nodes, \d+\.\d{3} seconds\)`,
    String.raw`Optimum: \d+ ${WORK}\nend\.`,
  ];
  assert.match(out, new RegExp(`^${lines.join("\n(?:.*\n)*?")}\n$`));
});

Deno.test("solutions are shown and written by index or by name, in the problem's units", async () => {
  using folder = scratch({ "p.cfn": GAINS });
  const { out } = await softarc(["p.cfn", "-s=3", "-w=2", "-w=best"], { cwd: folder.path });
  assert.match(out, /^New solution: 6\.0 .*\n x=b y=d\n/m);
  assert.equal(folder.read("best"), "b d\n");
  await softarc(["p.cfn", "-w"], { cwd: folder.path });
  assert.equal(folder.read("sol"), "1 1\n");
  assert.deepEqual(folder.list(), ["best", "p.cfn", "sol"]);
});

Deno.test("probabilistic costs carry the energy and the probability, however small", async () => {
  const { out } = await softarc([example("server_room.uai")]);
  assert.match(out, /^Optimum: \d+ energy: \d+\.\d{3} prob: \d\.\d{3}e-\d\d in /m);
  assert.equal(spellCost({ text: "7", energy: 7.9587625 }), "7 energy: 7.959 prob: 3.496e-04");
  assert.equal(spellCost({ text: "7", energy: 2000 }), "7 energy: 2000.000 prob: 2.577e-869");
  assert.equal(spellCost({ text: "0", energy: 1e-9 }), "0 energy: 0.000 prob: 1.000e+00");
});

Deno.test("only a proof prints Optimum, and every ending exits 0", async () => {
  for (
    const [flags, ending] of [
      [["-ub=1"], `No solution ${WORK}`],
      [["-bt=1", "-hbfs"], String.raw`Dual bound: \d+\nPrimal bound: \d+ ${WORK}`],
      [
        ["-agap=1000", "-hbfs"],
        String.raw`\(1000,0\.000e\+00\)-guaranteed primal bound: \d+ ${WORK}`,
      ],
      [["-l=-1"], String.raw`Primal bound: \d+ ${WORK}`],
    ]
  ) {
    const { code, out } = await softarc([RANDOM, ...flags]);
    assert.equal(code, 0);
    assert.match(out, new RegExp(`^${ending}\nend\\.\n$`, "m"));
  }
});

Deno.test("a problem comes from standard input, or from a file with a suffix of the user's", async () => {
  using folder = scratch({ "p.json": GAINS });
  assert.equal(optimumOf(await softarc(["--stdin=cfn"], { input: GAINS })), "6.0");
  assert.equal(
    optimumOf(await softarc(["p.json", "--cfn_ext=.json"], { cwd: folder.path })),
    "6.0",
  );
});

Deno.test("a .sol file is the first solution, and so is sol with -x", async () => {
  using folder = scratch({ "p.cfn": GAINS, "start.sol": "0 1\n", sol: "0 0\n" });
  const first = async (arg) =>
    /^New solution: (\S+)/m.exec((await softarc(["p.cfn", arg], { cwd: folder.path })).out)[1];
  assert.deepEqual([await first("start.sol"), await first("-x")], ["1.5", "0.0"]);
});

Deno.test("bad input exits 1 and a bad command 2, with one line", async () => {
  using folder = scratch({
    "p.cfn": GAINS,
    "bad.wcsp": "bad 1 2 1 9\n2\n1 0 0 1\n7 1\n",
    sol: "0 0\n",
  });
  for (
    const [args, expected, message] of [
      [["bad.wcsp"], 1, /^bad\.wcsp:4: /],
      [["missing.wcsp"], 1, /^missing\.wcsp: cannot read/],
      [["p.cfn", "-w=nowhere/best"], 1, /^nowhere\/best: cannot write/],
      [["p.cfn", "-x=,2=0"], 2, /variable 2/],
      [["p.cfn", "-w=p.cfn"], 2, /is an input/],
      [["p.cfn", "-z=./p.cfn"], 2, /is an input/],
      [["p.cfn", "-x", "-w"], 2, /is an input/],
      [["-s"], 2, /no problem/],
    ]
  ) {
    const { code, err } = await softarc(args, { cwd: folder.path });
    assert.equal(code, expected, args.join(" "));
    assert.match(err, message);
    assert.equal(err.split("\n").length, 2);
  }
  assert.equal(folder.read("p.cfn"), GAINS);
});

Deno.test("-z saves a problem with the same optimum, in each mode", async () => {
  using folder = scratch();
  const cwd = folder.path, expected = optimumOf(await softarc([RANDOM]));
  for (const [mode, name] of [[1, "a.wcsp"], [2, "b.wcsp.gz"], [-4, "c.cfn"]]) {
    await softarc([RANDOM, `-z=${mode}`, `-z=${name}`], { cwd });
    assert.equal(optimumOf(await softarc([name], { cwd })), expected);
  }
  assert.deepEqual(folder.list().slice(0, 3), ["a.wcsp", "a.wcsp.degree", "a.wcsp.dot"]);
});

Deno.test("-Z=3 with -v saves the node last reached", async () => {
  using folder = scratch();
  const { out } = await softarc([RANDOM, "-Z=3", "-v", "-bt=2"], { cwd: folder.path });
  assert.match(out, /^Simplified to /m);
  assert.match(folder.read("problem.wcsp"), /^\S+ \d+ /);
});

Deno.test("-help and -version answer, and -v=-1 leaves only the result", async () => {
  assert.match((await softarc(["-h"])).out, /^softarc \d.*\n\n {2}softarc problem\.cfn/);
  assert.match((await softarc(["--version"])).out, /^softarc \d+\.\d+\.\d+\n$/);
  assert.match((await softarc([RANDOM, "-v=-1"])).out, /^Optimum: .*\nend\.\n$/);
});

Deno.test("the closing line of a qpbo problem is rounded, unless -precision is given", async () => {
  const ending = async (weight, ...flags) => {
    const { out } = await softarc(["-stdin=qpbo", "-v=-1", ...flags], {
      input: `1 1\n1 1 ${weight}\n`,
    });
    return out.replace(/ in \d+ backtracks[^]*/, "");
  };
  assert.equal(await ending("-7.7275"), "Exact cost: -7.7275\nOptimum: -8");
  assert.equal(await ending("-7.7275", "-precision=4"), "Optimum: -7.7275");
  assert.equal(await ending("-3"), "Optimum: -3");
});

Deno.test("a rounded cost goes to the nearest whole number, and from a half to the even one", () => {
  const statistics = { nodes: 0, backtracks: 0, deadEndRemovals: 0 };
  const cases = { "2.50": "2", "3.5": "4", "2.51": "3", "2.05": "2", "-0.4": "0", "10.0": "10" };
  for (const [text, whole] of Object.entries(cases)) {
    const result = { status: "feasible", solution: { cost: { text } }, statistics };
    const lines = resultLines(result, [0, 0], true);
    assert.ok(lines.at(-1).startsWith(`Primal bound: ${whole} in`), lines.at(-1));
    assert.equal(lines.includes(`Exact cost: ${text}`), text !== "10.0");
  }
});

Deno.test("-explain names the functions that conflict, each on one line", async () => {
  const input = JSON.stringify({
    problem: { name: "p", mustbe: "<10" },
    variables: { x: 2, y: 2 },
    functions: {
      "low\n\x1b[2J": { scope: ["x"], costs: [0, "inf"] },
      other: { scope: ["y"], costs: [1, 2] },
      high: { scope: ["x", "y"], costs: ["inf", "inf", 0, 0] },
    },
  });
  const { out } = await softarc(["-stdin", "-explain"], { input });
  assert.match(out, /^No solution .*\nThese 2 functions leave no solution, /m);
  assert.ok(out.endsWith(":\n  low\\x0a\\x1b[2J (x)\n  high (x, y)\nend.\n"), out);
  const feasible = await softarc(["-stdin", "-explain"], { input: GAINS });
  assert.match(feasible.err, /nothing to explain: there is a solution/);
  assert.equal((await softarc([RANDOM, "-explain", "-a"])).code, 2);
});
