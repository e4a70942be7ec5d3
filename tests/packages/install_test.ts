// @ts-nocheck: tests have no types
// Each way of getting softarc, tried in an empty folder.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { readProblem, solve } from "../../mod.ts";
import { example, ROOT, scratch } from "../support/cli.ts";

const DENO = Deno.execPath(), ON_POSIX = { ignore: Deno.build.os === "windows" };
const XCSP = `<instance format="XCSP3" type="CSP"><variables><var id="x">0..2</var></variables>
  <constraints><intension>eq(x,2)</intension></constraints></instance>`;

async function run(cwd, [program, ...args], env = {}) {
  const { code, stdout, stderr } = await new Deno.Command(program, {
    args,
    cwd,
    env: { NO_COLOR: "1", ...env },
  }).output();
  assert.equal(code, 0, `${args.join(" ")}\n${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}

/** Needs the xz decoder, the kernels, Workers, the XML parser and the modules that load late. */
async function expectToWork(root) {
  using folder = scratch({ "p.xml": XCSP });
  Deno.copyFileSync(example("random.wcsp.xz"), `${folder.path}/p.wcsp.xz`);
  const softarc = (...args) => run(folder.path, [`${root}/bin/softarc`, ...args]);
  const { solution } = await solve(await readProblem(example("random.wcsp.xz")));
  const out = await softarc("p.wcsp.xz", "-threads=2", "-hbfs", "-v", "-report=run.html");
  assert.match(out, /\b2 workers\b/);
  assert.match(out, new RegExp(`^Optimum: ${solution.cost.text} `, "m"));
  assert.match(folder.read("run.html"), /<footer>softarc \d/);
  assert.match(await softarc("p.xml"), /^s SATISFIABLE$/m);
}

Deno.test("a clone of a git URL installs with deno task install", ON_POSIX, async () => {
  using folder = scratch();
  const origin = `${folder.path}/origin`, root = `${folder.path}/root`;
  for (const name of ["deno.json", "deno.lock", "main.ts", "mod.ts", "lib"]) {
    cpSync(ROOT + name, `${origin}/${name}`, { recursive: true });
  }
  const settings = ["user.name=test", "user.email=test@example.org", "commit.gpgsign=false"];
  const git = (cwd, ...args) => run(cwd, ["git", ...settings.flatMap((s) => ["-c", s]), ...args]);
  await git(origin, "init");
  await git(origin, "add", ".");
  await git(origin, "commit", "-m", "Copy");
  await git(folder.path, "clone", pathToFileURL(origin).href, "clone");
  await run(`${folder.path}/clone`, [DENO, "task", "install"], { DENO_INSTALL_ROOT: root });
  await expectToWork(root);
});

Deno.test("the tarball installs as a command, and imports with its types", ON_POSIX, async () => {
  using folder = scratch();
  const root = `${folder.path}/root`, unpacked = `${folder.path}/package`;
  await run(ROOT, [DENO, "pack", "--allow-dirty", "--output", `${folder.path}/softarc.tgz`]);
  await run(folder.path, ["tar", "xzf", "softarc.tgz"]);
  await run(unpacked, [DENO, "install"]);
  await run(unpacked, [DENO, "install", "-gA", "--root", root, "--name", "softarc", "main.js"]);
  await expectToWork(root);

  // Where npm would put it.
  const app = `${folder.path}/app`;
  Deno.mkdirSync(`${app}/node_modules/@softarc`, { recursive: true });
  Deno.renameSync(unpacked, `${app}/node_modules/@softarc/softarc`);
  const manifest = { type: "module", dependencies: { "@softarc/softarc": "*" } };
  Deno.writeTextFileSync(`${app}/package.json`, JSON.stringify(manifest));
  Deno.writeTextFileSync(
    `${app}/user.ts`,
    `import { Session } from "@softarc/softarc";
    const session = new Session();
    session.addVariable("x", 2);
    session.addTable(["x"], [4, 3]);
    // @ts-expect-error The types are not just "any".
    const wrong: number = (await session.solve({ timeLimit: 9, deadEnd: 0 })).status;
    console.log(wrong);`,
  );
  assert.equal(await run(app, [DENO, "run", "--check", "user.ts"]), "optimal\n");
});

Deno.test("an executable holds the Worker, the kernels and the decoders", ON_POSIX, async () => {
  using folder = scratch();
  // With Deno itself for a runtime nothing is downloaded, but the result does not start.
  await run(ROOT, [DENO, "task", "compile", `--output=${folder.path}/softarc`], {
    DENORT_BIN: DENO,
  });
  const bytes = Buffer.from(Deno.readFileSync(`${folder.path}/softarc`).buffer);
  const kernels = Array.from(Deno.readDirSync(`${ROOT}lib/kernels`), ({ name }) => name)
    .filter((name) => name.endsWith(".wasm.ts"))
    .map((name) => /[\w+/]{60,}/.exec(Deno.readTextFileSync(`${ROOT}lib/kernels/${name}`))[0]);
  assert.ok(kernels.length > 0);
  const sources = ["const WORKER_URL", "class Report ", "SPIN_TERMS", "XzReadableStream"];
  for (const text of [...kernels, ...sources, "seek-bzip", "fflate", "@lowlighter"]) {
    assert.ok(bytes.includes(text), text);
  }
});
