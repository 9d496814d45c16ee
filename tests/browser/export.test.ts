// Exported files, opened from disk as their readers open them.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { noticesFor, writeStandalone } from "../../src/scenes/standalone.ts";
import { CLI, execute, scratchFolder } from "../built/processes.ts";
import { choosePreset, downloaded, drop, search, step, test, toasts, useBrowser } from "./page.ts";

const open = useBrowser();

const NASTY = "</title></script><!--<script>window.hacked=1</script> $& $' $` \u2028 &amp; é 🐟";
const SCENE = {
  name: NASTY,
  description: NASTY,
  species: { boid: { behaviors: { cohesion: {}, drift: {} } } },
  spawn: [{ count: 30 }],
};
const PLUGIN = `import { defineBehavior } from "parvi";
// import "./nothing.js"
globalThis.said = ${JSON.stringify(NASTY)};
export default () => defineBehavior({ name: "drift", steer(agent, _, force) { force.steer(1, 0); } });
`;

function inFolder(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const path = (name) => join(folder, name);
  const parvi = (words) => execute(process.execPath, [CLI, ...words.split(" ")], folder);
  const agentsAfter = async (words) => JSON.parse((await parvi(`run ${words} --out -`)).stdout).agents;
  return { path, parvi, agentsAfter, url: (name) => `${pathToFileURL(path(name))}?paused=1` };
}

const agentsOf = async (page) =>
  JSON.parse(await page.evaluate(() => JSON.stringify(window.parvi.simulation.snapshot().agents)));
const exported = (page) => downloaded(page, () => search(page, "Export HTML"));
const block = (html, key) => JSON.parse(String(html).split(`id="parvi-${key}">`)[1].split("</script>")[0]);

test("a file with a plugin plays from disk with Node's bits, asks for nothing, and exports again", async () => {
  const { path, parvi, agentsAfter, url } = inFolder({
    "scene.json": JSON.stringify(SCENE),
    "drift.mjs": PLUGIN.replace(/^import.*/, "").replace("() =>", "({ defineBehavior }) =>"),
  });
  const options = "scene.json --plugin drift.mjs --seed 5 --set spawn.0.count=40";
  const { status, stderr } = await parvi(`export ${options} --out a.html`);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^a.html: It holds plugin code.*drift.mjs.\n$/),
  ]);
  expect(statSync(path("a.html")).size).toBeLessThan(3_000_000);
  const expected = await agentsAfter(`${options} --steps 20`);

  const page = await open(url("a.html"));
  const requests = [];
  page.on("request", (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
  const check = async (name) => {
    await page.goto(url(name));
    await page.waitForFunction(() => window.parvi);
    await step(page, 20);
    expect(await agentsOf(page)).toEqual(expected);
    expect(await toasts(page)).toBe("");
    expect(await page.title()).toContain(NASTY);
    const facts = () => {
      const { simulation } = window.parvi;
      return [
        simulation.snapshot().description,
        window.said,
        window.hacked,
        simulation.kernel,
        simulation.threads,
      ];
    };
    expect(await page.evaluate(facts)).toEqual([NASTY, NASTY, undefined, "simd", 1]);
  };
  await step(page, 3);
  writeFileSync(path("b.html"), await exported(page));
  expect(await toasts(page)).toMatch(/holds plugin code.*drift.mjs/);
  await check("b.html");

  // What the page loads only when it is needed.
  await choosePreset(page, "flock");
  await drop(page, "hall.wkt", "POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0))");
  await expect.poll(() => page.evaluate(() => window.parvi.simulation.snapshot().world.unit)).toBe("m");
  await page.keyboard.press("Control+e");
  await page.locator(".cm-content").waitFor();
  expect(page.url()).toBe(url("b.html"));
  expect(requests).toEqual([url("b.html")]);
});

test("the served page exports its start, and the command the same from a saved moment", async () => {
  const page = await open("?scene=flock&paused=1");
  await step(page, 5);
  const html = await exported(page);
  const { path, parvi, agentsAfter } = inFolder({
    "saved.json": await downloaded(page, () => page.keyboard.press("Control+s")),
    "start.json": JSON.stringify(block(html, "scene")),
  });
  const [{ stderr }, fromPage, fromPreset] = await Promise.all([
    parvi("export saved.json --out a.html"),
    agentsAfter("start.json --steps 2"),
    agentsAfter("flock --steps 2"),
  ]);
  expect(fromPage).toEqual(fromPreset);
  expect(stderr).toBe("");
  expect(block(readFileSync(path("a.html")), "scene")).toEqual(block(html, "scene"));

  await page.evaluate(() => window.parvi.defineBehavior({ name: "typed", steer() {} }));
  await drop(
    page,
    "typed.json",
    '{ "name": "Typed", "species": { "boid": { "behaviors": { "typed": {} } } } }',
  );
  await page.getByRole("heading", { name: "Typed" }).waitFor();
  await search(page, "Export HTML");
  await expect.poll(() => toasts(page)).toMatch(/Nothing was exported.*"typed"/);
});

test("the command writes nothing over an input, or for a bad scene", async () => {
  const text = '{ "species": { "boid": {} } }';
  const { path, parvi } = inFolder({ "scene.json": text });
  const results = await Promise.all([
    parvi("export scene.json --out scene.json"),
    parvi("export scene.json --set species.boid.maxSpeed=-1 --out a.html"),
  ]);
  expect(results).toMatchObject([
    { status: 2, stderr: expect.stringContaining("is an input") },
    { status: 2, stderr: expect.stringContaining("maxSpeed") },
  ]);
  expect([readFileSync(path("scene.json"), "utf8"), existsSync(path("a.html"))]).toEqual([text, false]);
});

test("a plugin that needs another file is refused, and words that only look so are not", () => {
  const template = { shell: "<title></title></body>", program: "" };
  const write = (text, name = "a.js") => writeStandalone({ scene: {}, plugins: [{ name, text }], template });
  for (const text of [
    'import { a } from "./b.js";',
    "import'./b.js'",
    'export * from "./b.js"',
    "const quote = /'/; await import('./b.js')",
  ])
    expect(() => write(text)).toThrow('plugin a.js: imports "./b.js"');
  expect(() => write("await import(name)")).toThrow("imports a file as it runs");
  expect(() => write("module.exports = () => {}")).toThrow("is CommonJS");
  expect(() => write("", "a.ts")).toThrow("is TypeScript");
  for (const text of [PLUGIN, `const summary = 'flees from "hawk"'`, 'Array.from("abc")', '/* import "b" */'])
    expect(block(write(text), "plugins")[0].text).toBe(text);
});

test("a file over 3 MB comes with a notice of its size", () => {
  expect(noticesFor([], 3_000_000)).toEqual([]);
  expect(noticesFor([], 4_180_000)).toEqual([expect.stringContaining("4.2 MB")]);
});
