// @ts-nocheck: tests have no types
// `deno task test:browser`. It needs `chromium` on PATH, or its path in CHROMIUM.
import assert from "node:assert/strict";
import { count, readProblem, solve } from "../../mod.ts";
import { example, ROOT, scratch } from "../support/cli.ts";

const PATIENCE = 50_000;

Deno.test("the library, bundled for the browser, solves an xz file in Chromium", async () => {
  using folder = scratch();
  const bundled = await new Deno.Command(Deno.execPath(), {
    args: [
      "bundle",
      "--platform=browser",
      `--output=${folder.path}/page.js`,
      "tests/browser/page.ts",
    ],
    cwd: ROOT,
  }).output();
  assert.equal(bundled.code, 0, new TextDecoder().decode(bundled.stderr));

  const files = {
    "/": ["text/html", `<!doctype html><script type="module" src="page.js"></script>`],
    "/page.js": ["text/javascript", folder.read("page.js")],
    "/random.wcsp.xz": ["application/x-xz", Deno.readFileSync(example("random.wcsp.xz"))],
  };
  const { promise, resolve } = Promise.withResolvers();
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      if (request.method === "POST") resolve(await request.json());
      const [type, content] = files[new URL(request.url).pathname] ?? ["text/plain", ""];
      return new Response(content, { headers: { "content-type": type } });
    },
  );
  const browser = new Deno.Command(Deno.env.get("CHROMIUM") ?? "chromium", {
    args: [
      "--headless",
      // Containers have no user namespaces, and the page is our own.
      "--no-sandbox",
      "--disable-gpu",
      "--disable-background-networking",
      "--disable-component-update",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      `--user-data-dir=${folder.path}/profile`,
      `http://127.0.0.1:${server.addr.port}/`,
    ],
    stdout: "null",
    stderr: "piped",
  }).spawn();
  const timer = setTimeout(() => resolve({ error: "the page gave no answer" }), PATIENCE);
  const { solutions, ...answer } = await promise;
  clearTimeout(timer);
  browser.kill();
  // The pipe closes once the browser's helpers have gone too, and let go of the profile.
  await browser.output();

  const problem = await readProblem(example("random.wcsp.xz"));
  const { text, value } = (await solve(problem)).solution.cost;
  const optima = String((await count(problem, { bound: value + 1 })).count);
  assert.deepEqual(answer, { status: "optimal", cost: text, optima, below: "infeasible" });
  assert.ok(solutions > 0);
});
