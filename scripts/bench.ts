// Times softarc beside toulbar2, where that is installed. Run it on an idle machine.
//
//   deno task bench                     every suite, on generated problems
//   deno task bench SUITE               search, globals, threads, chain, pedigree or read
//   deno task bench FILE... [-FLAG...]  these problems, with these flags on both sides
import { saveProblem } from "../lib/formats/write.ts";
import { generateProblem } from "../lib/generate/generate.ts";
import type { Problem } from "../lib/model/problem.ts";
import { globalProblems } from "./bench/globals.ts";
import { fastest, hasToulbar2, type Measurement, SOFTARC } from "./bench/measure.ts";
import { simulatedPedigree } from "./bench/pedigree.ts";
import { chain, grid, uaiText } from "./bench/problems.ts";
import { compareThreads } from "./bench/threads.ts";

/** The seconds that a run may take. */
const LIMIT = 60;
/** Added to both times, so that start-up does not decide a ratio. */
const SHIFT = 0.1;
const PROFILES = [
  "bin-20-10-60-100-1",
  "bin-11-24-90-50-2",
  "tern-24-5-50-45-50-3",
  "nary-26-4-50-50-35-25-4",
  "wcolor-45-3-0-200-5",
  "vertexcover-150-2-25-600-100-6",
];

const flags = Deno.args.filter((word) => word.startsWith("-"));
const words = Deno.args.filter((word) => !word.startsWith("-"));
const folder = await Deno.makeTempDir({ prefix: "softarc-bench-" });
const hasPeer = hasToulbar2();

function columns(name: string, ...cells: string[]): void {
  console.log(name.slice(-36).padEnd(36) + cells.map((cell) => cell.padStart(11)).join(""));
}

/** Prints a row for each file and the mean ratio. Gives our times. */
async function race(title: string, files: string[], until?: string): Promise<number[]> {
  const times: number[] = [], logRatios: number[] = [];
  const cells = ({ seconds, megabytes, answer }: Measurement): string[] => [
    (answer === undefined && !until ? ">" : "") + seconds.toFixed(2),
    megabytes.toFixed(0),
  ];
  columns(title, "softarc s", "MB", ...hasPeer ? ["toulbar2 s", "MB", "ratio"] : []);
  for (const file of files) {
    const name = file.replace(`${folder}/`, ""),
      ours = await fastest([...SOFTARC, file, ...flags], LIMIT, until);
    times.push(ours.seconds);
    if (!hasPeer) {
      columns(name, ...cells(ours));
      continue;
    }
    // Each version of toulbar2 has functions that it cannot read.
    const peer = await fastest(["toulbar2", file, ...flags], LIMIT, until).catch(() => undefined);
    if (!peer) {
      columns(name, ...cells(ours), "fails");
      continue;
    }
    const ratio = (ours.seconds + SHIFT) / (peer.seconds + SHIFT);
    logRatios.push(Math.log(ratio));
    columns(name, ...cells(ours), ...cells(peer), ratio.toFixed(2));
    // Energies are printed to three decimals, each solver rounding in its own way.
    if (
      !until && ours.answer && peer.answer && ours.answer !== peer.answer &&
      !(Math.abs(Number(ours.answer) - Number(peer.answer)) < 0.002)
    ) {
      console.log(`  the answers differ: ${ours.answer} and ${peer.answer}`);
      Deno.exitCode = 1;
    }
  }
  const mean = Math.exp(logRatios.reduce((sum, log) => sum + log, 0) / logRatios.length);
  if (logRatios.length > 0) console.log(`geometric mean of the ratios: ${mean.toFixed(2)}`);
  return times;
}

async function saved(name: string, problem: Problem): Promise<string> {
  const path = `${folder}/${name}`;
  if (name.endsWith(".uai")) await Deno.writeTextFile(path, uaiText(problem));
  else await saveProblem(path, problem, "wcsp");
  return path;
}

async function growth(title: string, files: string[], until?: string): Promise<void> {
  const [small, large] = await race(title, files, until);
  console.log(`ten times the size takes ${(large / small).toFixed(1)} times as long\n`);
}

const SUITES: Record<string, () => Promise<void>> = {
  async search(): Promise<void> {
    const files = [await saved("grid-12x12x4.wcsp", grid(12, 4))];
    for (const profile of PROFILES) {
      files.push(await saved(`${profile}.wcsp`, generateProblem(profile, 1)));
    }
    await race("Search", files);
    console.log();
  },
  async globals(): Promise<void> {
    const files = globalProblems().map(([keyword, text]) => {
      Deno.writeTextFileSync(`${folder}/${keyword}.wcsp`, text);
      return `${folder}/${keyword}.wcsp`;
    });
    await race("Global functions", files);
    console.log();
  },
  threads: compareThreads,
  async chain(): Promise<void> {
    const files = [];
    for (const count of [50_000, 500_000]) {
      files.push(await saved(`chain-${count}.wcsp`, chain(count, 4)));
    }
    await growth("Chains of 4 values", files);
  },
  async pedigree(): Promise<void> {
    const file = `${folder}/herd-10000.pre`;
    await Deno.writeTextFile(file, simulatedPedigree({ errors: 5 }));
    await race("Pedigree", [file]);
    console.log();
  },
  async read(): Promise<void> {
    for (const [format, perMegabyte] of [["wcsp", 74], ["uai", 68]] as const) {
      const files = [];
      for (const size of [5, 50]) {
        files.push(await saved(`${size}MB.${format}`, chain(size * perMegabyte, 40)));
      }
      await growth(`Reading ${format}, to the Read line`, files, "Read ");
    }
  },
};

try {
  const files = words.filter((word) => !Object.hasOwn(SUITES, word));
  if (files.length > 0) await race("Problem", files);
  for (const [name, suite] of Object.entries(SUITES)) {
    if (words.length === 0 || words.includes(name)) await suite();
  }
} finally {
  await Deno.remove(folder, { recursive: true });
}
