// @ts-nocheck: tests have no types
// The programs in the docs run, type-check, and print what the docs say.
import assert from "node:assert/strict";
import { ROOT, scratch } from "../support/cli.ts";

const pageOf = (name) => Deno.readTextFileSync(`${ROOT}docs/${name}`);

function blocks(markdown, language) {
  const pattern = new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\`$`, "gm");
  return Array.from(markdown.matchAll(pattern), ([, text]) => text).join("");
}

async function outputOf(program, args, env = {}) {
  const { code, stdout, stderr } = await new Deno.Command(program, {
    args,
    cwd: ROOT,
    env: { NO_COLOR: "1", ...env },
  }).output();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

const deno = (task, ...args) => outputOf(Deno.execPath(), [task, "--config=deno.json", ...args]);

const examples = ["tutorial.md", "library.md"].flatMap((page) =>
  pageOf(page).split(/^## /m).map((section) => ({
    title: `${page}, ${section.split("\n")[0]}`,
    program: blocks(section, "ts"),
    output: blocks(section, "text"),
  }))
).filter(({ program }) => program);

for (const { title, program, output } of examples) {
  Deno.test(`${title}: the program prints what is shown`, async () => {
    using folder = scratch({ "example.ts": program });
    assert.equal(await deno("run", "-A", `${folder.path}/example.ts`), output);
  });
}

Deno.test("the programs in the docs type-check", async () => {
  assert.ok(examples.length >= 6);
  using folder = scratch(
    Object.fromEntries(examples.map(({ program }, i) => [`${i}.ts`, program])),
  );
  await deno("check", ...folder.list().map((name) => `${folder.path}/${name}`));
});

const hasPython = await outputOf("python3", ["--version"]).then(() => true, () => false);

Deno.test("the Python caller reads -json", {
  ignore: !hasPython || Deno.build.os === "windows",
}, async () => {
  using folder = scratch({ softarc: `#!/bin/sh\nexec "$DENO" run -A main.ts "$@"\n` });
  Deno.chmodSync(`${folder.path}/softarc`, 0o755);
  const out = await outputOf("python3", ["-c", blocks(pageOf("output.md"), "python")], {
    DENO: Deno.execPath(),
    PATH: `${folder.path}:${Deno.env.get("PATH")}`,
  });
  assert.match(out, /found 5\.0\noptimal \{'airport': 'ch\d', /);
});
