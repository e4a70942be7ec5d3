// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { generateProblem } from "../../lib/generate/generate.ts";
import { World } from "../../lib/parallel/open_mpi.ts";
import { costOf, solve } from "../../mod.ts";
import { ROOT, scratch } from "../support/cli.ts";

const MEDIUM = "bin-18-5-70-80-1", HARD = "bin-80-10-60-1500-1";
const THIS_MACHINE_ONLY =
  "--oversubscribe --allow-run-as-root --mca btl self,vader --mca oob_tcp_if_include lo".split(" ");

function hasOpenMpi() {
  try {
    const { stdout } = new Deno.Command("mpirun", { args: ["--version"] }).outputSync();
    return new TextDecoder().decode(stdout).includes("Open MPI");
  } catch {
    return false;
  }
}

const ignore = !hasOpenMpi();

/** Runs three ranks, and calls `act` with the launcher once they have printed a solution. */
async function mpirun(flags, cwd, act) {
  const child = new Deno.Command("mpirun", {
    args: [
      "-n",
      "3",
      ...THIS_MACHINE_ONLY,
      Deno.execPath(),
      "run",
      "-A",
      `${ROOT}main.ts`,
      ...flags,
    ],
    cwd,
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const errors = new Response(child.stderr).text();
  let out = "";
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    if (!(out += text).includes("New solution")) continue;
    act?.(child);
    act = undefined;
  }
  return { out, err: await errors, code: (await child.status).code };
}

function writtenCost(profile, folder) {
  return costOf(generateProblem(profile, 1), folder.read("sol").trim().split(" ").map(Number)).text;
}

for (const method of ["-hbfs", "-vns"]) {
  Deno.test(
    `three ranks prove the optimum with ${method}, and one prints`,
    { ignore },
    async () => {
      using folder = scratch();
      const { text } = (await solve(generateProblem(MEDIUM, 1))).solution.cost;
      const { out, code } = await mpirun([`-random=${MEDIUM}`, method, "-w"], folder.path);
      assert.equal(code, 0);
      assert.deepEqual(out.match(/^(Read|Searching with \d+|Optimum: \d+|end\.)/gm), [
        "Read",
        "Searching with 2",
        `Optimum: ${text}`,
        "end.",
      ]);
      assert.equal(writtenCost(MEDIUM, folder), text);
    },
  );
}

Deno.test("a rank that is killed ends the job with honest bounds", {
  ignore: ignore || Deno.build.os !== "linux",
}, async () => {
  using folder = scratch();
  const { out } = await mpirun([`-random=${HARD}`, "-w", "-timer=30"], folder.path, ({ pid }) => {
    const ranks = Deno.readTextFileSync(`/proc/${pid}/task/${pid}/children`).trim().split(" ");
    Deno.kill(Number(ranks.at(-1)), "SIGKILL");
  });
  assert.doesNotMatch(out, /^Optimum/m);
  const last = [...out.matchAll(/^(?:New solution|Primal bound): (\d+)/gm)].at(-1)[1];
  assert.ok(Number(writtenCost(HARD, folder)) <= Number(last));
});

Deno.test("without the library, the message says what to install", () => {
  assert.throws(() => new World(["libsoftarc-absent.so"]), /install Open MPI .*openmpi-bin/);
});
