// @ts-nocheck: tests have no types
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

export function example(name) {
  return `${ROOT}testdata/${name}`;
}

/** A folder that holds `files`, and goes away at the end of the `using` block. */
export function scratch(files = {}) {
  const path = Deno.makeTempDirSync({ prefix: "softarc-test-" });
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(`${path}/${name}`, text);
  return {
    path,
    read: (name) => Deno.readTextFileSync(`${path}/${name}`),
    list: () => Array.from(Deno.readDirSync(path), ({ name }) => name).sort(),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** Starts the command line. */
export function start(args, { cwd, stdin = "null" } = {}) {
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", `${ROOT}main.ts`, ...args],
    cwd,
    stdin,
    stdout: "piped",
    stderr: "piped",
    env: { NO_COLOR: "1" },
  }).spawn();
}

/** Runs the command line to its end. `input` goes to its standard input. */
export async function softarc(args, { cwd, input } = {}) {
  const child = start(args, { cwd, stdin: input === undefined ? "null" : "piped" });
  if (input !== undefined) await new Blob([input]).stream().pipeTo(child.stdin);
  const { code, stdout, stderr } = await child.output(), decoder = new TextDecoder();
  return { code, out: decoder.decode(stdout), err: decoder.decode(stderr) };
}
