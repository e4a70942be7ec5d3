import { measure, SOFTARC } from "./measure.ts";

/** Each takes 10 s or more on one thread: the first five by packed search, the others by the engine. */
const PROOFS = [
  "-random=bin-33-8-60-222-1",
  "-random=bin-27-10-60-195-1",
  "-random=tern-44-5-50-115-93-1",
  "-random=nary-41-4-50-82-56-41-1",
  "-random=wcolor-58-3-0-305-1",
  "-random=bin-26-8-60-160-1 -auto:",
  "-random=bin-21-10-60-135-1 -auto:",
  "-random=tern-35-5-50-93-72-1 -auto:",
];
const LIMIT = 120;

/** Prints how much sooner two threads end a proof than one. */
export async function compareThreads(): Promise<void> {
  const row = (name: string, ...cells: string[]): void =>
    console.log(name.padEnd(36) + cells.map((cell) => cell.padStart(11)).join(""));
  let product = 1;
  row("Threads", "one s", "two s", "speed-up");
  for (const flags of PROOFS) {
    const command = [...SOFTARC, ...flags.split(" ")];
    const one = await measure(command, LIMIT),
      two = await measure([...command, "-threads=2"], LIMIT);
    if (one.answer === undefined || one.answer !== two.answer) {
      throw new Error(`${flags}: the answers are ${one.answer} and ${two.answer}`);
    }
    const speedUp = one.seconds / two.seconds;
    product *= speedUp;
    row(flags, ...[one.seconds, two.seconds, speedUp].map((figure) => figure.toFixed(2)));
  }
  console.log(`geometric mean of the speed-ups: ${(product ** (1 / PROOFS.length)).toFixed(2)}\n`);
}
