// Builds lib/kernels/NAME.wasm.ts from NAME.wat, or from the AssemblyScript in the folder NAME. With
// --check, only says which are stale.
import asc from "assemblyscript/asc";
import loadWabt from "wabt";

const folder = new URL("../lib/kernels/", import.meta.url);
const wabt = await loadWabt();

function assemble(name: string): Uint8Array {
  const module = wabt.parseWat(name, Deno.readTextFileSync(new URL(name, folder)), { simd: true });
  module.validate();
  return module.toBinary({}).buffer;
}

/** The sources end in .as, so that Deno does not take them for TypeScript. */
async function compile(name: string): Promise<Uint8Array> {
  const flags = "-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory";
  let bytes: Uint8Array | undefined;
  const { error, stderr } = await asc.main(["index.ts", "-o", "out.wasm", ...flags.split(" ")], {
    readFile: (file) =>
      Deno.readTextFile(new URL(`${name}/${file.replace(/ts$/, "as")}`, folder)).catch(() => null),
    writeFile: (_, contents) => void (bytes = contents as Uint8Array),
    listFiles: () => [],
  });
  if (error) throw new Error(stderr.toString());
  return bytes!;
}

function moduleText(source: string, bytes: Uint8Array): string {
  const base64 = btoa(String.fromCharCode(...bytes));
  const lines = base64.match(/.{1,92}/g)!.map((line) => `  "${line}"`).join(" +\n");
  return `// Generated from ${source} by \`deno task generate\`.\nexport const base64: string =\n${lines};\n`;
}

for (const { name, isDirectory } of Deno.readDirSync(folder)) {
  if (!isDirectory && !name.endsWith(".wat")) continue;
  const target = new URL(name.replace(/(\.wat)?$/, ".wasm.ts"), folder);
  const text = isDirectory
    ? moduleText(`${name}/`, await compile(name))
    : moduleText(name, assemble(name));
  if (!Deno.args.includes("--check")) Deno.writeTextFileSync(target, text);
  else if (Deno.readTextFileSync(target) !== text) {
    console.error(`lib/kernels/${name} has changed: run \`deno task generate\``);
    Deno.exitCode = 1;
  }
}
